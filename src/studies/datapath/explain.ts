import { operationName } from '../../model/dataflow';
import { formatCount, formatDuration, formatPercent, formatQuantity } from '../../model/quantity';
import { largest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { graphPart } from '../dataflow-input';
import {
  type Allocation,
  type DatapathProblem,
  type Design,
  NOUNS,
  type Resource,
  RESOURCES,
  type UnitKind,
  UNITS,
} from './design';
import { startsIn } from './evaluate';
import { criticalBlocks, estimateOverhead, initialDatapath } from './extraction';
import { machineOf } from './machine';
import { bind, type Binding } from './netlist';
import { histogramsOf, lengthOf, registersOf } from './occupancy';
import { schedulerOf } from './scheduling';

const MOST_BLOCKS_SHOWN = 24;

export interface BlockDetail {
  name: string;
  part: string;
  weight: number;
  length: number;
  tasks: (Binding & { id: string; label: string; unit: UnitKind; start: number; occupancy: number })[];
  /** On the initial datapath, for a critical block. */
  histograms?: Record<Resource, number[]>;
}

export interface Detail {
  registers: number;
  blocks: BlockDetail[];
}

export const describeAllocation = (allocation: Allocation): string =>
  RESOURCES.filter((each) => allocation[each] > 0)
    .map((each) => formatCount(allocation[each], NOUNS[each]))
    .join(', ') || 'no units';

export function explain(problem: DatapathProblem, design: Design): Explanation<Detail> {
  const machine = machineOf(problem);
  const runs = machine.blocks.map((block) => {
    const starts = startsIn(design, block);
    return {
      block,
      starts,
      weight: block.graph.weight,
      length: lengthOf(block, starts),
      histograms: histogramsOf(block, starts),
    };
  });
  const cycles = sum(runs, ({ weight, length }) => weight * length);
  const registers = largest(runs, ({ block, starts }) => registersOf(block, starts));
  const initial = initialDatapath(machine);
  const critical = criticalBlocks(machine, initial, problem.knobs);
  const onInitial = sum(
    machine.blocks,
    (block) => block.graph.weight * schedulerOf(block).schedule(initial, 0).length,
  );
  const criticalPath = sum(machine.blocks, (block) => block.graph.weight * schedulerOf(block).asSoon.length);

  const present = (machine.limitsPorts ? RESOURCES : UNITS).filter((resource) => design[resource] > 0);
  const useOf = (resource: Resource): number =>
    sum(runs, ({ weight, histograms }) => weight * sum(histograms[resource], Number)) /
    (design[resource] * cycles || 1);
  const [busiest] = present.toSorted((a, b) => useOf(b) - useOf(a));
  const area = machine.areaOf(design, registers);
  const spilled = largest(present, (resource) => estimateOverhead(critical, resource, design[resource]));
  const reasons = [
    `It has ${describeAllocation(design)}, and ${formatCount(registers, 'register')}.`,
    cycles <= criticalPath || !busiest
      ? 'Every block runs in the time of its critical path, so more hardware would buy nothing.'
      : `The busiest resource is the ${NOUNS[busiest]}, in use ${formatPercent(useOf(busiest))} of the time. With no limits the run would take ${formatQuantity(criticalPath, 'cycles')}.`,
    `The initial datapath has ${describeAllocation(initial)}. From its ${formatCount(critical.length, 'critical block')}, the spill estimate for this design is ${formatQuantity(onInitial + spilled, 'cycles')}.`,
  ];
  const blocks = runs
    .toSorted((a, b) => b.weight * b.length - a.weight * a.length)
    .slice(0, MOST_BLOCKS_SHOWN)
    .map(({ block, starts, weight, length }): BlockDetail => ({
      name: block.graph.name,
      part: graphPart(block.graph),
      weight,
      length,
      histograms: critical.find((each) => each.block === block)?.histograms,
      tasks: bind(block, starts).map((binding, task) => {
        const { id, node, unit, occupancy } = block.tasks[task];
        return {
          ...binding,
          id,
          unit,
          occupancy,
          label: operationName(block.graph.nodes[node]),
          start: starts[task],
        };
      }),
    }));
  return {
    reasons,
    figures: [
      { label: 'Units', value: formatQuantity(area.units, 'µm²') },
      { label: 'Register file', value: formatQuantity(area.registers, 'µm²') },
      { label: 'Buses', value: formatQuantity(area.interconnect, 'µm²') },
      { label: 'Estimated clock period', value: formatQuantity(machine.periodNs(registers), 'ns') },
      { label: 'Estimated time', value: formatDuration((cycles * machine.periodNs(registers)) / 1e9) },
    ],
    detail: { registers, blocks },
  };
}
