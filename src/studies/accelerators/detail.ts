import type { Configuration, Interface } from '../../hardware/accelerator/configuration';
import { type Estimate, estimateAccelerator, type Platform } from '../../hardware/accelerator/estimate';
import type { AreaBreakdown } from '../../hardware/accelerator/area-parts';
import { scratchpadResource } from '../../hardware/accelerator/interfaces';
import { type Kernel, kernelOf } from '../../hardware/accelerator/kernel';
import { interfaceOf } from '../../hardware/accelerator/legality';
import type { Synthesis } from '../../hardware/accelerator/synthesis';
import type { Unit } from '../../hardware/accelerator/units';
import type { Evidence, Program } from '../../model/program';
import type { MergingDetail } from './merging-detail';

export interface ScheduledOperation {
  label: string;
  kind: 'load' | 'store' | 'compute';
  line?: number;
  /** In cycles; fractions show chaining. */
  start: number;
  finish: number;
}

export interface UnitDetail {
  kind: Unit['kind'];
  function: string;
  line: number;
  unroll: number;
  lanes: number;
  interval: number;
  length: number;
  cycles: number;
  /** For a pipeline: what keeps its initiation interval from being shorter. */
  limit?: string;
  operations: ScheduledOperation[];
}

export interface ArrayDetail {
  id: number;
  name: string;
  footprintBytes: number;
  evidence: Evidence;
  reuse: number;
  banks?: number;
  interfaces: Record<Interface, number>;
}

export interface AcceleratorDetail extends Omit<Estimate, 'units' | 'area'> {
  configuration: Configuration;
  entries: number;
  /** Before merging, as `areaUm2` is. */
  area: AreaBreakdown;
  sequentialBlocks: number;
  pipelines: number;
  /** The busiest first. */
  units: UnitDetail[];
  arrays: ArrayDetail[];
}

export interface Detail {
  totalCycles: number;
  accelerators: AcceleratorDetail[];
  merging: MergingDetail;
}

/** The view draws this many of an accelerator's schedules, and this many operations of each. */
const MOST_UNITS = 6;
const MOST_OPERATIONS = 400;

function limitOf(kernel: Kernel, { schedule, interval, bandwidthBound }: Synthesis): string | undefined {
  if (!('initiationInterval' in schedule) || interval === 1) return undefined;
  const { recurrenceBound, resourceBound, scarcestResource } = schedule;
  if (recurrenceBound >= Math.max(resourceBound, bandwidthBound)) return 'a carried dependence';
  if (bandwidthBound > resourceBound) return 'memory bandwidth';
  const array = kernel.arrays.find(({ id }) => scratchpadResource(id) === scarcestResource);
  return array ? `the ports of ${array.name}'s scratchpad` : `the coupled ${scarcestResource}`;
}

export function lineOfUnit(program: Program, { kind, block }: Unit): number {
  const { loop, lines } = program.blocks[block];
  return kind === 'block' || loop === null ? (lines[0] ?? 0) : program.loops[loop].line;
}

function describeUnit(
  kernel: Kernel,
  { unit, synthesis, cycles }: Estimate['units'][number],
  periodPs: number,
): UnitDetail {
  const { program } = kernel;
  const { schedule, interval } = synthesis;
  const operations = unit.graph.nodes.flatMap(({ opcode, name, line }, node): ScheduledOperation[] => {
    const [start, finish] = [schedule.startPs[node] / periodPs, schedule.finishPs[node] / periodPs];
    if (finish === start) return [];
    const isMemory = opcode === 'load' || opcode === 'store';
    const label =
      isMemory || opcode === 'call'
        ? `${opcode} ${name}`
        : opcode === 'elementary' || opcode === 'round'
          ? (name ?? opcode)
          : opcode;
    return [{ label, kind: isMemory ? opcode : 'compute', line, start, finish }];
  });
  return {
    kind: unit.kind,
    function: program.functions[program.blocks[unit.block].function].name,
    line: lineOfUnit(program, unit),
    unroll: unit.unroll,
    lanes: unit.lanes?.count ?? 1,
    interval,
    length: schedule.length,
    cycles,
    limit: limitOf(kernel, synthesis),
    operations: operations.sort((a, b) => a.start - b.start).slice(0, MOST_OPERATIONS),
  };
}

export function describeAccelerator(configuration: Configuration, platform: Platform): AcceleratorDetail {
  const kernel = kernelOf(platform.time, configuration.region);
  const { units, ...estimate } = estimateAccelerator(kernel, configuration, platform);
  const arrays = (configuration.dataflowOnly ? [] : kernel.arrays).map(
    ({ id, name, footprintBytes, evidence, reuse, accesses }): ArrayDetail => {
      const interfaces = { coupled: 0, decoupled: 0, scratchpad: 0 };
      for (const access of accesses) interfaces[interfaceOf(kernel, configuration, access)]++;
      return {
        id,
        name,
        footprintBytes,
        evidence,
        reuse,
        interfaces,
        banks: configuration.scratchpads.find(({ array }) => array === id)?.banks,
      };
    },
  );
  const busiest = units
    .filter(({ unit }) => unit.kind !== 'held' && unit.graph.nodes.length > 0)
    .sort((a, b) => b.cycles - a.cycles);
  return {
    ...estimate,
    configuration,
    entries: kernel.entries,
    sequentialBlocks: units.filter(({ unit }) => unit.kind === 'block' || unit.kind === 'loop').length,
    pipelines: units.filter(({ unit }) => unit.kind === 'pipeline').length,
    units: busiest
      .slice(0, MOST_UNITS)
      .map((entry) => describeUnit(kernel, entry, platform.synthesiser.library.periodPs)),
    arrays,
  };
}
