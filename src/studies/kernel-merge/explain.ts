import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import { groupBy, largest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { cyclesOf, intervalOf, tally, workloadOf, workOf } from './costs';
import { describeUnit, type Design, type Instruction, type MergeProblem } from './design';
import { bodiesOf, mergedNest } from './emit';
import { callsByName, evaluate } from './evaluate';
import type { Call } from './workload/workload';

const MOST_STEPS_SHOWN = 120;

export interface Detail {
  steps: { cycles: number; instructions: (Instruction & { kernel: string; cycles: number })[] }[];
  /** One for each kernel and loop order. */
  kernels: { name: string; order: string; operators: string; interval: number; calls: string[] }[];
  nest: string;
}

export const summarise = ({ units, steps }: Design): string =>
  (steps ? '' : 'dedicated: ') +
  [...tally(units.map(describeUnit))].map(([unit, count]) => `${count} [${unit}]`).join(', ');

export function explain(problem: MergeProblem, design: Design): Explanation<Detail> {
  const { knobs } = problem;
  const workload = workloadOf(problem);
  const calls = callsByName(workload);
  const { cycles = 1, occupancy = 0 } = evaluate(problem, design).metrics ?? {};
  const steps = (design.steps ?? []).map((step) => {
    const instructions = step.map((each) => {
      const call = calls.get(each.call) as Call;
      return { ...each, kernel: call.kernel, cycles: cyclesOf(knobs, call, each.rows) };
    });
    return { instructions, cycles: largest(instructions, (each) => each.cycles) };
  });
  const orderOf = ({ loops }: Call): string => loops.map(({ name }) => name).join(' ');
  const kernels = [
    ...groupBy(workload.calls, (call) => `${call.kernel} ${orderOf(call)} ${call.operators.join()}`).values(),
  ].map((all) => ({
    name: all[0].kernel,
    order: orderOf(all[0]),
    operators: describeUnit(all[0].operators),
    interval: largest(all, (call) => intervalOf(knobs, call)),
    calls: all.map(({ name }) => name),
  }));
  const present = tally(design.units.flat());
  const uses = [...workOf(workload)].map(([operator, work]) => ({
    label: `Occupancy of ${describeUnit([operator])}`,
    value: formatPercent((knobs.batch * work) / (cycles * (present.get(operator) ?? 1))),
  }));
  const idle =
    1 -
    sum(steps, ({ instructions }) => sum(instructions, (each) => each.cycles)) /
      (cycles * design.units.length);
  const stalled = kernels.find(({ interval }) => interval > 1);
  const reasons = design.steps
    ? [
        `${formatCount(knobs.batch * workload.calls.length, 'call')} come down to ${formatCount(bodiesOf(workload).bodies.length, 'distinct statement')}, and run in ${formatCount(steps.length, 'step')} on ${summarise(design)}.`,
        `Units wait for a result, or for the longest call of their step, ${formatPercent(idle)} of the time.`,
        ...(stalled
          ? [
              `No loop order frees ${stalled.name} of its carried dependence, so it starts an iteration only every ${stalled.interval} cycles.`,
            ]
          : []),
      ]
    : ['This circuit runs one workload only, so it needs no instructions and no shared way to the buffer.'];
  return {
    reasons,
    figures: [
      { label: 'Run time', value: formatQuantity(cycles, 'cycles') },
      { label: 'Occupancy', value: formatPercent(occupancy) },
      ...uses,
    ],
    detail: {
      steps: steps.slice(0, MOST_STEPS_SHOWN),
      kernels,
      nest: design.steps ? mergedNest(workload, design).join('\n') : '',
    },
  };
}
