import { cached, groupBy, largest, sum } from '../../search/collections';
import type { MergeProblem } from './design';
import type { Knobs } from './knobs';
import type { Call, Workload } from './workload/workload';

/** DSP blocks are the paper's (section 5.3 and Table 10). Latencies, and LUTs relative to FP16, are round estimates. */
const DATA_TYPES = {
  half: { add: [2, 4], mul: [2, 4], other: [0, 7], logic: 1 },
  single: { add: [2, 5], mul: [3, 4], other: [0, 12], logic: 1.4 },
  double: { add: [3, 7], mul: [8, 7], other: [0, 30], logic: 2.1 },
  integer: { add: [0, 1], mul: [3, 3], other: [0, 36], logic: 1.2 },
};
/** A line through Table 10, whose growth is nearly all each unit's way to the buffer. */
const LUTS = { control: 3800, unit: 2500, operator: 200 };
const BUFFER_CYCLES = 3;
/** To fetch a step's instructions and find its trip count. */
const DISPATCH_CYCLES = 8;

type Precision = Pick<Knobs, 'precision'>;

const figuresOf = ({ precision }: Precision, operator: string): number[] =>
  DATA_TYPES[precision][operator === 'add' || operator === 'mul' ? operator : 'other'];

export const dspOf = (knobs: Precision, units: readonly string[][]): number =>
  sum(units.flat(), (operator) => figuresOf(knobs, operator)[0]);

export const logicOf = ({ precision }: Precision, units: readonly string[][], isDedicated = false): number =>
  Math.round(
    DATA_TYPES[precision].logic *
      (LUTS.control + LUTS.operator * units.flat().length + (isDedicated ? 0 : LUTS.unit * units.length)),
  );

const latencyOf = (knobs: Precision, { operators }: Call): number =>
  BUFFER_CYCLES + sum(operators, (operator) => figuresOf(knobs, operator)[1]);

/** A read that follows its write too closely stalls the pipeline. */
export const intervalOf = (knobs: Precision, call: Call): number =>
  Math.max(1, Math.ceil(latencyOf(knobs, call) / (call.reuseDistance ?? Infinity)));

const runningTotals = new WeakMap<Call, number[]>();

/** The iterations that run while the outermost counter goes over these rows. */
export function iterationsOf(
  call: Call,
  [first, end]: readonly number[] = [0, call.loops[0]?.trips ?? 1],
): number {
  const { loops, guards } = call;
  if (guards.length === 0) return loops.slice(1).reduce((product, { trips }) => product * trips, end - first);
  const count = (depth: number, slack: number[]): number => {
    if (depth === loops.length) return Number(slack.every((value) => value >= 0));
    const { trips } = loops[depth];
    if (guards.every((guard) => guard[depth + 1] === 0)) return trips * count(depth + 1, slack);
    let total = 0;
    for (let value = 0; value < trips; value++)
      total += count(
        depth + 1,
        slack.map((each, guard) => each + value * guards[guard][depth + 1]),
      );
    return total;
  };
  const totals = cached(runningTotals, call, () => {
    const running = [0];
    for (let row = 0; row < loops[0].trips; row++)
      running.push(
        running[row] +
          count(
            1,
            guards.map((guard) => guard[0] + row * guard[1]),
          ),
      );
    return running;
  });
  return totals[end] - totals[first];
}

export const cyclesOf = (knobs: Precision, call: Call, rows?: readonly number[]): number =>
  iterationsOf(call, rows) * intervalOf(knobs, call) + latencyOf(knobs, call) + DISPATCH_CYCLES;

export const tally = (operators: readonly string[]): Map<string, number> =>
  new Map([...groupBy(operators, String)].map(([operator, all]) => [operator, all.length]));

const countIn = (operators: readonly string[], wanted: string): number =>
  sum(operators, (each) => Number(each === wanted));

export const canRun = (unit: readonly string[], operators: readonly string[]): boolean =>
  operators.every((operator) => countIn(unit, operator) >= countIn(operators, operator));

/** How often one problem uses each operator. */
export function workOf({ calls }: Workload): Map<string, number> {
  const work = new Map<string, number>();
  for (const call of calls)
    for (const operator of call.operators) work.set(operator, (work.get(operator) ?? 0) + iterationsOf(call));
  return work;
}

/** At best, with its loops fused: the busiest kind of operator never rests. It takes one problem at a time. */
export function dedicatedCycles(knobs: Knobs, workload: Workload, units: readonly string[][]): number {
  const present = tally(units.flat());
  const busiest = largest(workOf(workload), ([operator, work]) =>
    Math.ceil(work / (present.get(operator) ?? 0)),
  );
  return (
    knobs.batch *
    ((busiest || largest(workload.calls, (call) => iterationsOf(call))) +
      sum(workload.calls, (call) => latencyOf(knobs, call)))
  );
}

export const workloadOf = ({ input: { workloads }, knobs }: MergeProblem): Workload =>
  workloads.find(({ name }) => name === knobs.kernel) ?? workloads[0];

const hazards = new WeakMap<Workload, number[][]>();

/** For each call, the latest ones before it that write what it touches or read what it writes. */
export function predecessorsOf(workload: Workload): number[][] {
  return cached(hazards, workload, () => {
    const [writer, readers] = [new Map<string, number>(), new Map<string, number[]>()];
    return workload.calls.map(({ operands }, index) => {
      const [target, ...sources] = operands.flatMap(({ array }) => array ?? []);
      const earlier = new Set([
        ...[target, ...sources].flatMap((array) => writer.get(array) ?? []),
        ...(readers.get(target) ?? []),
      ]);
      for (const array of sources) cached(readers, array, () => []).push(index);
      writer.set(target, index);
      readers.delete(target);
      return [...earlier];
    });
  });
}
