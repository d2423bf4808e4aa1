// The paper's method, sections 3 and 4.
import { operationName } from '../../model/dataflow';
import { groupBy, largest, sum } from '../../search/collections';
import { type Allocation, byResource, type Resource, RESOURCES } from './design';
import type { Knobs } from './knobs';
import type { Block, Machine } from './machine';
import { histogramsOf } from './occupancy';
import { schedulerOf } from './scheduling';

/** What a single task needs of each resource, at most. */
export const leastAllocation = ({ blocks }: Machine): Allocation =>
  byResource((resource) =>
    largest(blocks, ({ tasks }) =>
      largest(
        tasks,
        ({ unit, reads, writes }) =>
          ({ readPorts: reads, writePorts: writes })[resource as string] ?? Number(unit === resource),
      ),
    ),
  );

/** Algorithm 1: as many units as the ALAP schedule has of any one operation at once, and a port for each transfer. */
export function initialDatapath({ blocks }: Machine): Allocation {
  const needs = blocks.flatMap((block) => {
    const { starts, peaks } = schedulerOf(block).asLate;
    const byOperation = groupBy(block.tasks.keys(), (task) =>
      operationName(block.graph.nodes[block.tasks[task].node]),
    );
    return [...byOperation.values()].map((tasks) => {
      const own = histogramsOf(
        { ...block, tasks: tasks.map((task) => block.tasks[task]) },
        tasks.map((task) => starts[task]),
      );
      return {
        ...byResource((resource) => largest(own[resource], Number)),
        readPorts: peaks.readPorts,
        writePorts: peaks.writePorts,
      };
    });
  });
  return byResource((resource) => largest(needs, (need) => need[resource]));
}

export interface CriticalBlock {
  block: Block;
  histograms: Record<Resource, number[]>;
}

/** Equations 2 to 4, on the schedule for the initial datapath. */
export function criticalBlocks({ blocks }: Machine, initial: Allocation, knobs: Knobs): CriticalBlock[] {
  const runs = blocks.map((block) => ({
    block,
    frequency: block.graph.weight,
    ...schedulerOf(block).schedule(initial, 0),
  }));
  const total = sum(runs, ({ frequency, length }) => frequency * length);
  const [longest, busiest] = [
    largest(runs, ({ length }) => length),
    largest(runs, ({ frequency }) => frequency),
  ];
  return runs
    .filter(
      ({ frequency, length }) =>
        100 * frequency * length >= knobs.timeShare * total ||
        100 * length >= knobs.lengthShare * longest ||
        100 * frequency >= knobs.frequencyShare * busiest,
    )
    .map(({ block, starts }) => ({ block, histograms: histogramsOf(block, starts) }));
}

/** Algorithm 3, with the signs of its prose: work that does not fit waits for a cycle with room. */
export function spill(histogram: readonly number[], instances: number): number {
  const waiting = histogram.reduce((demand, inUse) => Math.max(0, demand + inUse - instances), 0);
  return waiting === 0 ? 0 : Math.ceil(waiting / instances);
}

export const estimateOverhead = (
  critical: readonly CriticalBlock[],
  resource: Resource,
  instances: number,
): number =>
  sum(critical, ({ block, histograms }) => block.graph.weight * spill(histograms[resource], instances));

/** Algorithms 2 and 4: the least overhead among the constrained resources is what the others may spend. */
export function balance(
  critical: readonly CriticalBlock[],
  initial: Allocation,
  least: Allocation,
  constraints: Partial<Allocation>,
): Allocation {
  const overheads = RESOURCES.flatMap((resource) => {
    const bound = constraints[resource];
    return bound === undefined ? [] : estimateOverhead(critical, resource, bound);
  });
  const timingOverhead = overheads.length > 0 ? Math.min(...overheads) : 0;
  return byResource((resource) => {
    const bound = constraints[resource];
    if (bound !== undefined) return Math.min(bound, initial[resource]);
    let instances = least[resource];
    while (instances < initial[resource] && estimateOverhead(critical, resource, instances) > timingOverhead)
      instances++;
    return instances;
  });
}
