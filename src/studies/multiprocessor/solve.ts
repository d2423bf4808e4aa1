import { denoised } from '../../model/distribution';
import { formatCount, formatNumber } from '../../model/quantity';
import { geometricSteps, mostBy, smallest } from '../../search/collections';
import type { LinearSolver } from '../../search/linear-program';
import type { Proposal } from '../contract';
import { spread } from '../pool';
import { clusterTasks, labelTasks } from './arms';
import type { Design, MappingProblem } from './design';
import { evaluate } from './evaluate';
import { fewestProcessors, lowerBound, MOST_EXACT_TASKS } from './fewest';
import { ILP_SECONDS, solveIntegerProgram } from './integer-program';
import { firstFit, firstFitDecreasing } from './packing';
import { pipelinesFor } from './pipeline';
import { loadOf, type System, systemOf } from './system';

/** The front is swept at about this many periods, and at fewer for a large graph. */
const MOST_PERIODS = 24;
const TASK_PERIODS = 12_000;

interface Answer {
  designs: Design[];
  /** The fewest processors among those that meet the period, and a bound on that. */
  fewest: number;
  floor: number;
}

function fewestAmong(problem: MappingProblem, designs: readonly Design[], period: number): number {
  const byCount = designs.toSorted((a, b) => a.processors.length - b.processors.length);
  return (
    byCount.find((design) => (evaluate(problem, design).metrics?.period ?? Infinity) <= period)?.processors
      .length ?? Infinity
  );
}

/** ARMS at one period; for `best` also packings that ignore its clusters, and on a small graph an exact search. */
export function* solveAt(problem: MappingProblem, period: number): Generator<null, Answer> {
  const system = systemOf(problem);
  const labelling = yield* labelTasks(system, period);
  const groupings = [firstFitDecreasing(system, clusterTasks(system, labelling), period)];
  const isBest = problem.knobs.method === 'best';
  if (isBest) {
    yield null;
    const alone = system.order.map((task) => [task]);
    // Whole cycles are safe on one processor; single tasks pack tighter, where the distances allow it.
    for (const items of system.cycles.length < alone.length ? [system.cycles, alone] : [alone]) {
      groupings.push(firstFit(system, items, period), firstFitDecreasing(system, items, period));
      yield null;
    }
  }
  const designs = groupings.flatMap((groups, index) =>
    pipelinesFor(system, groups, index === 0 ? labelling.labels : undefined),
  );
  const answer = {
    designs,
    fewest: fewestAmong(problem, designs, period),
    floor: lowerBound(system, period, problem.knobs.probability),
  };
  if (!isBest || system.tasks.length > MOST_EXACT_TASKS || answer.fewest === answer.floor) return answer;

  const { groups, isProved } = yield* fewestProcessors(system, period, answer.fewest, answer.floor);
  const fewest = groups?.length ?? answer.fewest;
  // The search lets no task wait for another processor, which only a cycle can need.
  const isAcyclic = system.cycles.length === system.tasks.length;
  return {
    designs: [...designs, ...(groups ? pipelinesFor(system, groups, labelling.labels) : [])],
    fewest,
    floor: isProved && isAcyclic ? fewest : answer.floor,
  };
}

/** From the longest task's time up to that of all tasks, evenly in the logarithm. */
function periodsToSweep(system: System, shortest: number): number[] {
  const longest = system.periodFor(loadOf(system, system.order, () => false));
  const count = Math.max(2, Math.min(MOST_PERIODS, Math.floor(TASK_PERIODS / system.tasks.length)));
  const periods = geometricSteps(shortest, longest, count).map(denoised);
  return [...new Set(periods.filter(Number.isFinite))].reverse();
}

function proofNote({ fewest, floor }: Answer): string {
  return fewest <= floor
    ? `No design meets this period with fewer than ${formatCount(fewest, 'processor')}.`
    : `At this period at least ${formatCount(floor, 'processor')} are needed, and ${fewest} were found.`;
}

function explainFailure(problem: MappingProblem, designs: readonly Design[]): string {
  const system = systemOf(problem);
  const least = smallest(designs, (design) => evaluate(problem, design).metrics?.period ?? Infinity);
  if (least === Infinity)
    return 'No design honours both the forced and the forbidden pairs. Release one of them.';
  const cycle = system.cycles.find(
    (tasks) =>
      tasks.length > 1 && system.periodFor(loadOf(system, tasks, () => false)) > problem.knobs.period,
  );
  const names = cycle
    ?.slice(0, 6)
    .map((task) => system.tasks[task].name)
    .join(', ');
  const cause = cycle
    ? `The cycle through ${names}${cycle.length > 6 ? ' and others' : ''} does not fit in as many stages as it has distance.`
    : 'Transfers, or a forced pair, make some processor too slow.';
  return `No design was found for a period of ${problem.knobs.period}. ${cause} The least period found is ${least}.`;
}

function solveBaseline(
  problem: MappingProblem,
  { fewest }: Answer,
  solveLinear: LinearSolver,
): Proposal<Design> {
  const system = systemOf(problem);
  const most = Math.min(system.tasks.length, 2 * fewest);
  const result = solveIntegerProgram(system, problem.knobs.period, most, solveLinear);
  const reason = `The ILP gave no design: it takes worst-case times, keeps cycles whole, and is limited in size and to ${ILP_SECONDS} s. Use a longer period, or no baseline.`;
  if (!result) return { designs: [], status: 'infeasible', reason };
  const notes = [
    result.isCutShort
      ? `The ILP was cut short after ${ILP_SECONDS} s, so its answer may differ from run to run.`
      : 'The ILP was solved, for this period only.',
  ];
  return { designs: pipelinesFor(system, result.groups), status: 'heuristic', notes };
}

const sweeps = new WeakMap<object, { key: string; designs: Design[] }>();

export function* solve(
  problem: MappingProblem,
  solveLinear: LinearSolver,
): Generator<Proposal<Design> | null, void> {
  const system = systemOf(problem);
  const { period, ...otherKnobs } = problem.knobs;
  // Section 4.1.
  const longest = mostBy(system.tasks, (each) => system.periodFor(each.time));
  const shortest = system.periodFor(longest.time);
  if (shortest > period) {
    const reason = `The task ${longest.name} takes ${formatNumber(shortest)}, more than the period of ${period}. Split it, or allow a period of ${shortest}.`;
    return yield { designs: [], status: 'infeasible', reason };
  }
  const answer = yield* solveAt(problem, period);
  if (problem.knobs.baseline === 'ilp') return yield solveBaseline(problem, answer, solveLinear);
  const propose = (designs: Design[], fewest: number): Proposal<Design> => ({
    designs,
    status: 'heuristic',
    notes: [proofNote({ ...answer, fewest })],
    ...(fewest > answer.floor ? { gap: 1 - answer.floor / fewest } : {}),
  });

  // The sweep does not depend on the period, so dragging that reuses it.
  const key = JSON.stringify([otherKnobs, problem.choices]);
  let sweep = sweeps.get(problem.input);
  if (sweep?.key !== key) {
    if (answer.fewest < Infinity) yield propose(answer.designs, answer.fewest);
    sweep = { key, designs: pipelinesFor(system, [system.order]) };
    for (const step of spread(problem, periodsToSweep(system, shortest), solveAt)) {
      sweep.designs.push(...(step?.result.designs ?? []));
      yield null;
    }
    sweeps.set(problem.input, sweep);
  }
  const designs = [...answer.designs, ...sweep.designs];
  const better = sweep.designs.filter(
    ({ processors }) => processors.length < answer.fewest && processors.length >= answer.floor,
  );
  const fewest = Math.min(answer.fewest, fewestAmong(problem, better, period));
  yield fewest < Infinity
    ? propose(designs, fewest)
    : { designs: [], status: 'infeasible', reason: explainFailure(problem, designs) };
}
