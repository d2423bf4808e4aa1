import { successorsOf } from '../../model/task-graph';
import { stronglyConnectedComponents } from '../../search/graph';
import type { Design } from './design';
import type { System } from './system';

/** A cycle that has not settled after this many passes is taken to be cut into too many stages. */
const MOST_PASSES = 64;

/** The earliest stages in which no task waits for another processor; null if some cycle is cut too often. */
export function stagesWithoutWaiting(system: System, processorOf: ArrayLike<number>): Int32Array | null {
  const stages = new Int32Array(system.tasks.length);
  for (let pass = 0; pass < Math.min(MOST_PASSES, system.tasks.length + 1); pass++) {
    let changed = false;
    for (const task of system.order) {
      for (const { from, distance } of system.incoming[task]) {
        const earliest = stages[from] + Number(processorOf[from] !== processorOf[task]) - distance;
        if (earliest > stages[task]) [stages[task], changed] = [earliest, true];
      }
    }
    if (!changed) return stages;
  }
  return null;
}

function designWith(system: System, processorOf: Int32Array, count: number, stages: Int32Array): Design {
  const immediate = system.edges.filter(({ from, to, distance }) => stages[to] + distance === stages[from]);
  const processors = Array.from({ length: count }, (): Design['processors'][number] => []);
  for (const task of stronglyConnectedComponents(successorsOf(system, immediate)).flat()) {
    processors[processorOf[task]].push({ task: system.tasks[task].name, stage: stages[task] });
  }
  return { processors: processors.sort((a, b) => a[0].stage - b[0].stage) };
}

/**
 * The pipelines for one grouping of tasks into processors: with no waiting, and with the given labels as stages.
 * Labels may have a task wait for another processor within a period, which saves stages but can stretch it.
 */
export function pipelinesFor(system: System, groups: readonly number[][], labels?: Int32Array): Design[] {
  const processorOf = new Int32Array(system.tasks.length);
  groups.forEach((group, processor) => group.forEach((task) => (processorOf[task] = processor)));
  if (system.apart.some(([a, b]) => processorOf[a] === processorOf[b])) return [];
  const keepsDistances =
    labels && system.edges.every(({ from, to, distance }) => labels[to] + distance >= labels[from]);
  const choices = [stagesWithoutWaiting(system, processorOf), keepsDistances ? labels : null];
  return choices.flatMap((stages) => (stages ? designWith(system, processorOf, groups.length, stages) : []));
}
