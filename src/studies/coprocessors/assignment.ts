import { cached, largest } from '../../search/collections';
import type { LinearSolver, Row } from '../../search/linear-program';
import { type Instance, jobsOf, type Option, type Plan } from './instance';

/** The paper's x_ijh. */
interface Share {
  processor: number;
  option: Option;
  amount: number;
}

export interface Relaxation {
  /** The least T for which LP_EXT(T, C) has a solution. No design within the budget is faster. */
  makespan: number;
  shares: Share[];
}

const EPSILON = 1e-9;

/** Figure 4: the options, from the smallest up, that no blend of two others beats. */
function convexParetoSet(options: readonly Option[]): Option[] {
  const hull: Option[] = [];
  for (const next of options) {
    while (hull.length >= 2) {
      const [before, middle] = hull.slice(-2);
      if (
        (before.time - middle.time) * (next.area - middle.area) >
        (middle.time - next.time) * (middle.area - before.area)
      )
        break;
      hull.pop();
    }
    hull.push(next);
  }
  return hull;
}

/** LP_EXT without the options that take longer than `longest`, for the least makespan. */
function solveRelaxation(
  instance: Instance,
  budget: number,
  longest: number,
  solveLinear: LinearSolver,
): Relaxation | null {
  const columns = instance.flatMap((byJob, processor) =>
    byJob.flatMap((options) =>
      convexParetoSet(options.filter(({ time }) => time <= longest)).map((option) => ({ processor, option })),
    ),
  );
  const unit = largest(columns, ({ option }) => option.time) || 1;
  const once = jobsOf(instance).map((): Row => ({ terms: [], min: 1, max: 1 }));
  const loads = instance.map((): Row => ({ terms: [[columns.length, -1]], max: 0 }));
  const area: Row = { terms: [], max: budget };
  columns.forEach(({ processor, option }, column) => {
    once[option.job].terms.push([column, 1]);
    loads[processor].terms.push([column, option.time / unit]);
    area.terms.push([column, option.area]);
  });
  const variables = [...columns.map(() => ({ cost: 0 })), { cost: 1 }];
  const solution = solveLinear({ variables, rows: [...once, ...loads, area] });
  if (solution.status !== 'optimal') return null;
  const shares = columns.map((column, index) => ({ ...column, amount: solution.values[index] }));
  return { makespan: solution.cost * unit, shares: shares.filter(({ amount }) => amount > EPSILON) };
}

/** Section 1.2: the search on T. Only the options' own times change which of them are allowed, so it bisects those. */
export function* relax(
  instance: Instance,
  budget: number,
  solveLinear: LinearSolver,
): Generator<null, Relaxation | null> {
  let best = solveRelaxation(instance, budget, Infinity, solveLinear);
  if (!best) return null;
  const floor = best.makespan;
  if (best.shares.every(({ option }) => option.time <= floor)) return best;
  const times = [...new Set(instance.flat(2).map(({ time }) => time))].sort((a, b) => a - b);
  let [low, high] = [
    Math.max(
      0,
      times.findLastIndex((time) => time <= floor),
    ),
    times.length - 1,
  ];
  best = { ...best, makespan: times[high] };
  while (low <= high) {
    yield null;
    const middle = (low + high) >> 1;
    const found = solveRelaxation(instance, budget, times[middle], solveLinear);
    const makespan = Math.max(found?.makespan ?? Infinity, times[middle]);
    if (found && makespan <= best.makespan) best = { ...found, makespan };
    if (makespan > times[middle]) low = middle + 1;
    else high = middle - 1;
  }
  return best;
}

/**
 * Shmoys and Tardos: each processor's shares, longest first, fill places of size 1, and a matching of least area
 * gives each job one place. Its linear program has whole corners, so GLPK finds it.
 */
export function roundByMatching(
  instance: Instance,
  { shares }: Relaxation,
  solveLinear: LinearSolver,
): Plan | null {
  const once = jobsOf(instance).map((): Row => ({ terms: [], min: 1, max: 1 }));
  const places = new Map<string, Row>();
  const edges: Share[] = [];
  const filled = instance.map(() => 0);
  for (const share of shares.toSorted((a, b) => b.option.time - a.option.time)) {
    const first = Math.floor(filled[share.processor] + EPSILON);
    filled[share.processor] += share.amount;
    for (let place = first; place === first || place < filled[share.processor] - EPSILON; place++) {
      const term = [edges.push(share) - 1, 1] as const;
      once[share.option.job].terms.push(term);
      cached(places, `${share.processor} ${place}`, () => ({ terms: [], max: 1 })).terms.push(term);
    }
  }
  const variables = edges.map(({ option }) => ({ cost: option.area }));
  const matching = solveLinear({ variables, rows: [...once, ...places.values()] });
  if (matching.status !== 'optimal') return null;
  const plan: Plan = instance.map(() => []);
  edges.forEach(({ processor, option }, edge) => matching.values[edge] > 0.5 && plan[processor].push(option));
  return plan;
}
