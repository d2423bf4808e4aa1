import { range } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import type { Point, Proposal } from '../contract';
import { spread } from '../pool';
import type { Assembly } from './assembly';
import { buildChips, type Built, type Order } from './build';
import { type Design, isIdeal } from './design';
import type { Knobs } from './knobs';
import type { Accelerators } from './steps';

/** How many selections along an accelerator front are built into chips. */
const SAMPLES = { paper: 8, best: 14, again: 10 };
const SELECTIONS_PER_FRONT = 3;

type Search<Result = void> = Generator<Proposal<Design> | null, Result>;

/** Spread evenly along the front on logarithmic axes, with both ends. */
function sample(points: readonly Point<Accelerators>[], count: number): Accelerators[] {
  const along = [0];
  for (let at = 1; at < points.length; at++) {
    const [a, b] = [points[at - 1].metrics, points[at].metrics];
    along.push(
      along[at - 1] + Math.log(b.speedup / a.speedup) + (a.area > 0 ? Math.log(b.area / a.area) / 2 : 0),
    );
  }
  const picks = range(count).map((step) =>
    along.findIndex((distance) => distance >= (step / (count - 1)) * along[along.length - 1]),
  );
  return [...new Set(picks)].flatMap((index) => points[index]?.design ?? []);
}

/** The memory system that these chips' accelerators really get, if it is slower than they were scheduled for. */
function experiencedBy(chips: readonly Built[], { memoryLatency, bandwidth }: Knobs): Design['assumes'] {
  const medianOf = (valueOf: (chip: Built) => number): number => {
    const values = chips
      .map(valueOf)
      .filter(Boolean)
      .sort((a, b) => a - b);
    return values[values.length >> 1] ?? 0;
  };
  const assumes = {
    memoryLatency: Math.max(
      memoryLatency,
      Math.min(1000, Math.round(medianOf(({ readCycles }) => readCycles))),
    ),
    bandwidth: Math.min(bandwidth, medianOf(({ design }) => (design.system?.width ?? 0) / 8) || bandwidth),
  };
  return assumes.memoryLatency > memoryLatency || assumes.bandwidth < bandwidth ? assumes : undefined;
}

export function* solve(assembly: Assembly): Search {
  const { problem, steps } = assembly;
  if (isIdeal(problem.knobs)) {
    const { points, ...rest } = yield* steps.accelerators.solve(assembly.selectionProblem(undefined));
    const designs = points.map(({ design }) => ({ selection: design, system: null }));
    // A proof covers area and speedup, and not energy.
    return yield { ...rest, designs, status: designs.length > 0 ? 'heuristic' : 'infeasible' };
  }

  let front: Built[] = [];
  let reason = 'No bus matrix could carry these accelerators. Release the forced regions.';
  const proposal = (): Proposal<Design> => ({
    designs: front.map(({ design }) => design),
    status: 'heuristic',
  });
  function* round(method: Order['method'], count: number, assumes?: Design['assumes']): Search {
    const selections = yield* steps.accelerators.solve(assembly.selectionProblem(assumes, method));
    reason = selections.reason ?? reason;
    const orders = sample(selections.points, count).map((selection): Order => ({
      method,
      selection,
      ...(assumes && { assumes }),
    }));
    let done = 0;
    for (const step of spread(problem, orders, (_, order) => buildChips(assembly, order))) {
      if (step)
        front = nonDominated([...front, ...step.result], ({ metrics }) => [
          metrics.area,
          -metrics.speedup,
          metrics.energy,
        ]);
      yield step && ++done % SELECTIONS_PER_FRONT === 0 && front.length > 0 ? proposal() : null;
    }
  }
  yield* round('paper', SAMPLES.paper);
  if (problem.knobs.method === 'best') {
    yield* round('best', SAMPLES.best);
    const assumes = experiencedBy(front, problem.knobs);
    if (assumes) yield* round('best', SAMPLES.again, assumes);
  }
  yield front.length > 0 ? proposal() : { designs: [], status: 'infeasible', reason };
}
