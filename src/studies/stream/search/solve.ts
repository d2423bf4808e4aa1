import { formatCount, formatQuantity } from '../../../model/quantity';
import { geometricSteps, largest, mostBy, sum } from '../../../search/collections';
import type { LinearSolver } from '../../../search/linear-program';
import { seededRandom } from '../../../search/random';
import type { Proposal } from '../../contract';
import type { Design, StreamProblem } from '../design';
import { costUnitOf, MOST_EXACT_LOOPS } from '../knobs';
import { annealPlan } from './annealer';
import { ExactSearch } from './exact';
import { GroupPricer } from './groups';
import { completed, fastestPlan, type Instance, instanceOf, lowerBound, type Solution } from './instance';
import { integerProgramOf } from './integer-program';

type Steps = Generator<Proposal<Design> | null, void>;

const PERIODS = 20;
/** The ILP is quick enough to sweep only up to this many loops. */
const MOST_SWEPT_BY_ILP = 4;
/** In steps of the exact search, some 50 million to a second. */
const WORK = { period: 2e9, wholeFront: 2e7, sweep: 1e6 };
/** Moves, times the loops and spans that each must price. */
const ANNEALING = { period: 1.2e7, sweep: 8e5 };

const shortestPeriod = ({ options }: Instance): number => largest(options, ([{ cycles }]) => cycles);
/** From here on, one accelerator can run every loop at its cheapest. */
const longestPeriod = ({ options }: Instance): number => sum(options, (own) => own[own.length - 1].cycles);

function periodsToSweep(instance: Instance): number[] {
  const [shortest, longest] = [shortestPeriod(instance), longestPeriod(instance)];
  return [...new Set(geometricSteps(shortest, longest, PERIODS).map(Math.round))];
}

export function* solveExactly(
  instance: Instance,
  pricer: GroupPricer,
  period: number,
  work = WORK.period,
): Generator<null, Solution & { isProved: boolean }> {
  const search = new ExactSearch(instance, pricer, period, pricer.work + work);
  const isProved = yield* search.run();
  return { ...completed(instance, search.best, period), isProved };
}

/** Solves at a period, then just below what the answer achieves, and so on down the front, while `goesOn`. */
function* descend(
  instance: Instance,
  pricer: GroupPricer,
  from: number,
  work: number,
  goesOn: (found: Solution[]) => boolean,
): Generator<null, { found: Solution[]; isProved: boolean }> {
  const found: Solution[] = [];
  const limit = pricer.work + work;
  for (let period = from; period >= shortestPeriod(instance) && goesOn(found);) {
    const solution = yield* solveExactly(instance, pricer, period, limit - pricer.work);
    found.push(solution);
    if (!solution.isProved) return { found, isProved: false };
    period = solution.period - 1;
  }
  return { found, isProved: true };
}

function* annealed(
  instance: Instance,
  period: number,
  work: number,
  seed: number,
): Generator<null, Solution> {
  const size = instance.options.length + sum(instance.arrays, ({ spans }) => spans.flat().length);
  const moves = Math.min(work / size, (work * instance.options.length) / 2000);
  return completed(
    instance,
    yield* annealPlan(instance, fastestPlan(instance), period, moves, seededRandom(seed)),
    period,
  );
}

interface Sweep {
  key: string;
  pricer?: GroupPricer;
  found?: Solution[];
  isWhole?: boolean;
}

/** The sweep does not depend on the period, so dragging that reuses it. */
const sweeps = new WeakMap<object, Sweep>();

function* fillSweep(instance: Instance, sweep: Sweep, seed: number): Generator<null, Solution[]> {
  const { pricer } = sweep;
  const descent =
    pricer && (yield* descend(instance, pricer, longestPeriod(instance), WORK.wholeFront, () => true));
  const found = descent?.found ?? [];
  const reached = found.at(-1)?.period ?? Infinity;
  for (const period of descent?.isProved ? [] : periodsToSweep(instance).filter((other) => other < reached))
    found.push(
      yield* pricer
        ? solveExactly(instance, pricer, period, WORK.sweep)
        : annealed(instance, period, ANNEALING.sweep, seed),
    );
  sweep.isWhole = descent?.isProved;
  return found;
}

const designsOf = (found: readonly Solution[]): Design[] => found.map(({ design }) => design);

function* solveBest(problem: StreamProblem, instance: Instance, period: number): Steps {
  const { knobs, choices, input } = problem;
  const key = JSON.stringify([{ ...knobs, period: 0, rate: 0, packet: 0 }, choices]);
  let sweep = sweeps.get(input);
  if (sweep?.key !== key) {
    const quick: Solution[] = [];
    for (const other of [period, ...periodsToSweep(instance).filter((_, step) => step % 4 === 0)])
      quick.push(yield* annealed(instance, other, ANNEALING.sweep / 40, knobs.seed));
    yield { designs: designsOf(quick), status: 'heuristic' };
    sweep = {
      key,
      pricer: instance.options.length <= MOST_EXACT_LOOPS ? new GroupPricer(instance) : undefined,
    };
    sweeps.set(input, sweep);
  }
  const others = (sweep.found ??= yield* fillSweep(instance, sweep, knobs.seed));
  if (sweep.isWhole)
    return yield {
      designs: designsOf(others),
      status: 'optimal',
      notes: ['The front is exact at every period.'],
    };
  yield { designs: designsOf(others), status: 'heuristic' };

  // Of the designs at the least cost, the fastest is wanted.
  const isTied = (found: Solution[]): boolean =>
    found.every(({ cost }) => cost <= found[0].cost * (1 + 1e-10));
  const { found, isProved } = sweep.pricer
    ? yield* descend(instance, sweep.pricer, period, WORK.period, isTied)
    : { found: [yield* annealed(instance, period, ANNEALING.period, knobs.seed)], isProved: false };
  const all = [...found, ...others];
  const least = Math.min(...all.filter((solution) => solution.period <= period).map(({ cost }) => cost));
  const floor = isProved ? least : Math.min(least, lowerBound(instance, period));
  const note =
    floor < least
      ? `At this period no design costs less than ${formatQuantity(floor, costUnitOf(input))}.`
      : 'The design at this period is proved cheapest; the rest of the front is sampled.';
  yield {
    designs: designsOf(all),
    status: 'heuristic',
    notes: [note],
    ...(floor < least && { gap: 1 - floor / least }),
  };
}

function* solveAsPublished(
  { knobs }: StreamProblem,
  instance: Instance,
  period: number,
  solveLinear: LinearSolver,
): Steps {
  const designs: Design[] = [];
  const notes = new Set<string>();
  const others = instance.options.length <= MOST_SWEPT_BY_ILP ? periodsToSweep(instance) : [];
  yield { designs: [completed(instance, fastestPlan(instance), period).design], status: 'heuristic' };
  for (const each of new Set([period, ...others])) {
    const { program, planOf } = integerProgramOf(instance, each);
    const solution = solveLinear(program, knobs.seconds);
    const found = 'values' in solution ? completed(instance, planOf(solution.values), each) : null;
    const isUsable = found && found.period <= each;
    designs.push((isUsable ? found : completed(instance, fastestPlan(instance), each)).design);
    const limit = formatQuantity(knobs.seconds, 's');
    if (!isUsable) notes.add(`The ILP found no design in ${limit}, so each loop runs alone at its fastest.`);
    else if (solution.status !== 'optimal')
      notes.add(`The ILP was cut short after ${limit}, so its answer may differ from run to run.`);
    yield null;
  }
  const solved = `The ILP was solved at ${formatCount(designs.length, 'period')}.`;
  yield { designs, status: 'heuristic', notes: notes.size > 0 ? [...notes] : [solved] };
}

function whyInfeasible({ graph, options }: Instance, period: number): string | undefined {
  const barred = options.findIndex((own) => own.length === 0);
  if (barred >= 0)
    return `The forced and forbidden intervals leave ${graph.loops[barred].name} none. Release one.`;
  const slowest = mostBy([...options.keys()], (each) => options[each][0].cycles);
  const [{ cycles, interval }] = options[slowest];
  return cycles > period
    ? `The loop ${graph.loops[slowest].name} takes ${cycles} cycles even at interval ${interval}, more than the period of ${period}. Allow a period of ${cycles}.`
    : undefined;
}

export function* solve(problem: StreamProblem, solveLinear: LinearSolver): Steps {
  const instance = instanceOf(problem);
  const period = Math.floor(problem.knobs.period);
  const reason = whyInfeasible(instance, period);
  if (reason) return yield { designs: [], status: 'infeasible', reason };
  const useful = Math.min(period, longestPeriod(instance));
  yield* problem.knobs.method === 'paper'
    ? solveAsPublished(problem, instance, useful, solveLinear)
    : solveBest(problem, instance, useful);
}
