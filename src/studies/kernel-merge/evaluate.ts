import { groupBy, largest, range, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import {
  canRun,
  cyclesOf,
  dedicatedCycles,
  dspOf,
  iterationsOf,
  logicOf,
  predecessorsOf,
  workloadOf,
  workOf,
} from './costs';
import { describeUnit, type Design, type Instruction, type MergeProblem } from './design';
import type { Call, Workload } from './workload/workload';

const MOST_VIOLATIONS = 10;

export const callsByName = ({ calls }: Workload): Map<string, Call> =>
  new Map(calls.map((call) => [call.name, call]));

function* faultsOf(
  workload: Workload,
  batch: number,
  units: string[][],
  steps: Instruction[][],
): Generator<string> {
  const calls = callsByName(workload);
  const placed = steps.flatMap((step, at) => step.map((instruction) => ({ ...instruction, at })));
  for (const { unit, call: name, problem, at } of placed) {
    const call = calls.get(name);
    if (!call || problem >= batch)
      yield `Step ${at} runs ${name} of problem ${problem}, which is not in the batch.`;
    else if (!units[unit] || !canRun(units[unit], call.operators))
      yield `${name} needs ${describeUnit(call.operators)}, which unit ${unit} lacks.`;
    if (steps[at].filter((other) => other.unit === unit).length > 1)
      yield `Unit ${unit} has two instructions in step ${at}.`;
  }
  const parts = groupBy(placed, ({ problem, call }) => `${problem} ${call}`);
  for (const problem of range(batch)) {
    const partsOf = (index: number): typeof placed =>
      parts.get(`${problem} ${workload.calls[index].name}`) ?? [];
    for (const [index, { name, loops, isDivisible }] of workload.calls.entries()) {
      const [own, trips] = [partsOf(index), loops[0]?.trips ?? 1];
      const rows = own.map((part) => part.rows ?? [0, trips]).sort(([a], [b]) => a - b);
      const isWhole =
        rows.every(([first, end], at) => first === (rows[at - 1]?.[1] ?? 0) && end > first) &&
        rows.at(-1)?.[1] === trips;
      if (!isWhole) yield `The rows of ${name} in problem ${problem} are not each run once.`;
      if (own.length > 1 && !isDivisible)
        yield `${name} cannot be split, since its outermost loop carries a dependence.`;
      const late = predecessorsOf(workload)[index].find((other) =>
        partsOf(other).some(({ at }) => own.some((part) => part.at <= at)),
      );
      if (late !== undefined)
        yield `In problem ${problem}, ${name} starts before ${workload.calls[late].name} is done.`;
    }
  }
}

export function evaluate(problem: MergeProblem, { units, steps }: Design): Evaluation {
  const { knobs } = problem;
  const workload = workloadOf(problem);
  const work = workOf(workload);
  const violations = steps
    ? [...faultsOf(workload, knobs.batch, units, steps)].slice(0, MOST_VIOLATIONS)
    : [...work.keys()]
        .filter((operator) => !units.flat().includes(operator))
        .map((operator) => `It has no ${operator}.`);
  if (!steps && knobs.baseline === 'none')
    violations.push('Only a baseline may be a dedicated circuit, with no steps.');
  if (violations.length > 0) return { violations };

  const calls = callsByName(workload);
  const cycles = steps
    ? sum(steps, (step) => largest(step, ({ call, rows }) => cyclesOf(knobs, calls.get(call) as Call, rows)))
    : dedicatedCycles(knobs, workload, units);
  const operations = knobs.batch * sum(work.values(), Number);
  return {
    metrics: {
      area: dspOf(knobs, units),
      // A workload that only moves data counts its moves.
      throughput: (operations || knobs.batch * sum(workload.calls, (call) => iterationsOf(call))) / cycles,
      logic: logicOf(knobs, units, !steps),
      cycles,
      occupancy: operations / (cycles * units.flat().length || 1),
    },
  };
}
