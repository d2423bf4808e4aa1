import { formatCount } from '../../model/quantity';
import { sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { type DatapathProblem, type Design, NOUNS, RESOURCES, UNITS } from './design';
import { type Block, machineOf } from './machine';
import { histogramsOf, lengthOf, registersOf } from './occupancy';

const MOST_VIOLATIONS = 10;

/** NaN where the design has none. */
export const startsIn = ({ schedule }: Design, { graph, tasks }: Block): number[] =>
  tasks.map(({ id }) =>
    Object.hasOwn(schedule, graph.name) && Object.hasOwn(schedule[graph.name], id)
      ? schedule[graph.name][id]
      : NaN,
  );

export function evaluate(problem: DatapathProblem, design: Design): Evaluation {
  const { blocks, areaOf, limitsPorts } = machineOf(problem);
  const faults: string[] = [];
  let [cycles, registers] = [0, 0];
  for (const block of blocks) {
    const { graph, tasks } = block;
    const starts = startsIn(design, block);
    const missing = starts.findIndex(Number.isNaN);
    if (missing >= 0) return { violations: [`${tasks[missing].id} of ${graph.name} has no cycle.`] };
    tasks.forEach(({ id, after }, task) => {
      const late = after.find((earlier) => starts[earlier] + tasks[earlier].latency > starts[task]);
      if (late !== undefined) faults.push(`In ${graph.name}, ${id} starts before ${tasks[late].id} is done.`);
    });
    const histograms = histogramsOf(block, starts);
    for (const resource of RESOURCES) {
      const cycle = histograms[resource].findIndex((inUse) => inUse > design[resource]);
      if (cycle >= 0)
        faults.push(
          `Cycle ${cycle} of ${graph.name} needs ${formatCount(histograms[resource][cycle], NOUNS[resource])}, and there are ${design[resource]}.`,
        );
    }
    cycles += graph.weight * lengthOf(block, starts);
    registers = Math.max(registers, registersOf(block, starts));
  }
  if (faults.length > 0) return { violations: faults.slice(0, MOST_VIOLATIONS) };

  const metrics = { area: sum(Object.values(areaOf(design, registers)), Number), cycles };
  const violations = (limitsPorts ? RESOURCES : UNITS)
    .filter((resource) => design[resource] > (problem.knobs[resource] ?? Infinity))
    .map(
      (resource) =>
        `It has ${formatCount(design[resource], NOUNS[resource])}, and the bound is ${problem.knobs[resource]}.`,
    );
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
