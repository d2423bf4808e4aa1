import type { Design, MappingProblem } from './design';
import { pipelinesFor } from './pipeline';
import { systemOf } from './system';

/**
 * Moves a task to a processor, or to a new one if there is none of that number. Stages are worked out afresh;
 * where a cycle does not allow that, they stay, and its tasks wait for each other.
 */
export function withTaskOn(
  problem: MappingProblem,
  { processors }: Design,
  name: string,
  target: number,
): Design {
  const system = systemOf({ ...problem, choices: { forced: [], forbidden: [] } });
  const stages = new Int32Array(system.tasks.length);
  const groups = [...processors, []].map((): number[] => []);
  processors.forEach((slots, processor) => {
    for (const { task, stage } of slots) {
      const index = system.indexOf.get(task) ?? 0;
      stages[index] = stage;
      groups[task === name ? Math.min(target, processors.length) : processor].push(index);
    }
  });
  return (
    pipelinesFor(
      system,
      groups.filter((group) => group.length > 0),
      stages,
    ).at(0) ?? { processors }
  );
}
