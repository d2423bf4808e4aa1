import type { DataflowGraph } from '../../model/dataflow';
import { operationsIn } from '../../model/program-queries';
import { cached, sum } from '../../search/collections';
import type { SoftwareTime } from '../software-time';
import { AREA_PARTS, type AreaBreakdown } from './area-parts';
import type { Configuration } from './configuration';
import { controlUm2, windowCount } from './control';
import {
  bankBytes,
  copyBytes,
  dmaCycles,
  dmaEngineUm2,
  fillCycles,
  loadStoreUnitUm2,
  type Port,
  scratchpadUm2,
} from './interfaces';
import type { Kernel } from './kernel';
import type { Synthesis, Synthesiser } from './synthesis';
import { lanesAround, laneShare, type Unit, unitsOf } from './units';

/** The system around the accelerators. */
export interface Platform {
  time: SoftwareTime;
  synthesiser: Synthesiser;
  /** CPU cycles in one accelerator cycle. */
  clockRatio: number;
  /** CPU cycles to start an accelerator and to notice that it is done. */
  overheadCycles: number;
}

export interface Estimate {
  areaUm2: number;
  area: AreaBreakdown;
  /** In accelerator cycles, over the whole run. */
  computeCycles: number;
  transferCycles: number;
  /** In CPU cycles, over the whole run: what the region took, what calling it costs, and the net gain. */
  softwareCycles: number;
  invocationCycles: number;
  savedCycles: number;
  units: { unit: Unit; synthesis: Synthesis; cycles: number }[];
}

const COUPLED: Port = { kind: 'coupled' };
const DECOUPLED: Port = { kind: 'decoupled' };

export function portsOf(
  kernel: Kernel,
  configuration: Configuration,
  { library }: Synthesiser,
): (access: number) => Port {
  const ports = new Map<number, Port>(configuration.decoupled.map((access) => [access, DECOUPLED]));
  for (const { array: id, banks } of configuration.scratchpads) {
    const array = kernel.arrayOf.get(id);
    if (!array) continue;
    const port: Port = {
      kind: 'scratchpad',
      array: id,
      banks,
      cycles: library.memory(bankBytes(array, banks)).cycles,
    };
    for (const access of array.accesses) ports.set(access, port);
  }
  return (access) => ports.get(access) ?? COUPLED;
}

export function unitCycles({ kind, starts, passes }: Unit, { interval, schedule }: Synthesis): number {
  // A pipeline starts a pass every interval, and the last one still has to drain.
  return kind === 'pipeline'
    ? (passes - starts) * interval + starts * Math.max(schedule.length, interval)
    : passes * interval;
}

const copyLists = new WeakMap<Kernel, number[]>();

/** Time outside the schedules: DMA, the first fill of each loop's FIFOs, and block copies. */
function countTransferCycles(kernel: Kernel, configuration: Configuration, { memory }: Synthesiser): number {
  const { program, counts } = kernel;
  const arrays = configuration.scratchpads.flatMap(({ array }) => kernel.arrayOf.get(array) ?? []);
  const streaming = new Set<number>();
  for (const access of configuration.decoupled) {
    if (program.accesses[access].kind === 'load') streaming.add(program.accesses[access].strides[0].loop);
  }
  const copies = cached(copyLists, kernel, () =>
    operationsIn(program, kernel.blocks).filter((id) => program.operations[id].opcode === 'copy'),
  );
  const fills = (loop: number): number => {
    const lanes = lanesAround(kernel, configuration.loops, program.loops[loop].header);
    return counts.loopEntries(loop) * (lanes?.loop === loop ? 1 : laneShare(kernel, lanes));
  };
  const copyCycles = (id: number): number => {
    const runs = counts.block(program.operations[id].block);
    return (
      runs * (memory.latency + Math.ceil(counts.copiedBytes(id) / Math.max(1, runs) / copyBytes(memory)))
    );
  };
  return (
    kernel.entries * sum(arrays, (array) => dmaCycles(array, memory)) +
    sum(streaming, fills) * fillCycles(memory) +
    sum(copies, copyCycles)
  );
}

/** The load and the store unit, each as wide as its widest access, and the engines for DMA and for block copies. */
function memoryUnitsUm2(
  kernel: Kernel,
  configuration: Configuration,
  portOf: (access: number) => Port,
  { library, memory }: Synthesiser,
): number {
  const widest = { load: 0, store: 0 };
  const copying = { any: false, load: false, store: false };
  for (const id of kernel.accesses) {
    const { kind, bytes, operation } = kernel.program.accesses[id];
    const isCopy = kernel.program.operations[operation].opcode === 'copy';
    copying.any ||= isCopy;
    if (portOf(id) !== COUPLED) continue;
    if (isCopy) copying[kind] = true;
    else widest[kind] = Math.max(widest[kind], bytes);
  }
  const moved = configuration.scratchpads
    .flatMap(({ array }) => kernel.arrayOf.get(array) ?? [])
    .filter(({ isPrivate }) => !isPrivate);
  const [reads, writes] = [moved.some(({ isRead }) => isRead), moved.some(({ isWritten }) => isWritten)];
  return (
    sum(['load', 'store'] as const, (kind) =>
      widest[kind] > 0 ? loadStoreUnitUm2(library, kind, widest[kind]) : 0,
    ) +
    (moved.length > 0 ? dmaEngineUm2(library, memory, { reads, writes }) : 0) +
    (copying.any
      ? dmaEngineUm2(library, memory, {
          reads: copying.load,
          writes: copying.store,
          bytes: copyBytes(memory),
        })
      : 0)
  );
}

function total(parts: Omit<Estimate, 'areaUm2' | 'savedCycles'>, { clockRatio }: Platform): Estimate {
  const hardwareCycles = (parts.computeCycles + parts.transferCycles) * clockRatio + parts.invocationCycles;
  return {
    ...parts,
    areaUm2: Math.ceil(sum(AREA_PARTS, (part) => parts.area[part])),
    // Rounded down, so that an accelerated program never takes no time at all.
    savedCycles: Math.floor(parts.softwareCycles - hardwareCycles),
  };
}

const computeOnlyGraphs = new WeakMap<DataflowGraph, DataflowGraph>();

/** Loads become inputs and stores become outputs. */
function withoutMemory(graph: DataflowGraph): DataflowGraph {
  return cached(computeOnlyGraphs, graph, () => ({
    nodes: graph.nodes.map(({ access, ...node }) =>
      access === undefined ? node : { ...node, opcode: node.opcode === 'load' ? 'input' : 'output' },
    ),
    edges: graph.edges.filter(({ port }) => port !== null),
  }));
}

/** A block's arithmetic as one long instruction, whose operands pass through the CPU's registers. */
function estimateDataflowUnit(kernel: Kernel, platform: Platform): Estimate {
  const { program, entries } = kernel;
  const { synthesiser, time } = platform;
  const units = unitsOf(kernel, []).map((whole) => {
    const unit = { ...whole, graph: withoutMemory(whole.graph), leastCycles: 1 };
    const synthesis = synthesiser.synthesise(unit, () => COUPLED);
    return { unit, synthesis, cycles: entries * synthesis.interval };
  });
  const nodes = units.flatMap(({ unit }) => unit.graph.nodes);
  const [inputs, outputs] = ['input', 'output'].map(
    (opcode) => nodes.filter((node) => node.opcode === opcode).length,
  );
  // The loop counter's step stays with the CPU, as its branch does.
  const { loop } = program.blocks[kernel.blocks[0]];
  const steps = new Set(
    loop === null ? [] : program.loops[loop].inductions.flatMap((phi) => program.operations[phi].operands),
  );
  const moved = operationsIn(program, kernel.blocks)
    .slice(0, -1)
    .filter((id) => !program.operations[id].accesses && !steps.has(id));
  const movedCycles = units.length === 0 ? 0 : entries * sum(moved, (id) => time.operationCycles(id));
  const area = {
    ...datapathArea(units),
    control: synthesiser.library.registerUm2(32 * inputs),
    interfaces: 0,
    scratchpads: 0,
  };
  // An instruction reads two registers and writes one; the first of them overlaps with the unit's own time.
  const transfers = Math.max(1, Math.ceil(inputs / 2) + outputs - 1) - 1;
  const invocationCycles = entries * transfers + kernel.softwareCycles - movedCycles;
  const computeCycles = sum(units, ({ cycles }) => cycles);
  return total(
    {
      area,
      units,
      computeCycles,
      transferCycles: 0,
      softwareCycles: kernel.softwareCycles,
      invocationCycles,
    },
    platform,
  );
}

function datapathArea(
  units: Estimate['units'],
): Pick<AreaBreakdown, 'operators' | 'registers' | 'multiplexers'> {
  return {
    operators: sum(units, ({ synthesis }) => synthesis.operatorsUm2),
    registers: sum(units, ({ synthesis }) => synthesis.registersUm2),
    multiplexers: sum(units, ({ synthesis }) => synthesis.multiplexersUm2),
  };
}

/** Cayman's estimate (section III-C): unroll, schedule each pipeline and block, and add them up. */
export function estimateAccelerator(
  kernel: Kernel,
  configuration: Configuration,
  platform: Platform,
): Estimate {
  if (configuration.dataflowOnly) return estimateDataflowUnit(kernel, platform);
  const { synthesiser } = platform;
  const { library } = synthesiser;
  const portOf = portsOf(kernel, configuration, synthesiser);
  const units = unitsOf(kernel, configuration.loops).map((unit) => {
    const synthesis = synthesiser.synthesise(unit, portOf);
    return { unit, synthesis, cycles: unitCycles(unit, synthesis) };
  });

  const scratchpads = configuration.scratchpads.flatMap(({ array: id, banks }) => {
    const array = kernel.arrayOf.get(id);
    return array ? scratchpadUm2(library, array, banks, 8 * kernel.program.accesses[id].bytes) : [];
  });
  const area = {
    ...datapathArea(units),
    control: controlUm2(
      kernel,
      configuration,
      sum(units, ({ synthesis }) => synthesis.schedule.length),
      library,
    ),
    interfaces:
      sum(units, ({ synthesis }) => synthesis.interfacesUm2) +
      memoryUnitsUm2(kernel, configuration, portOf, synthesiser),
    scratchpads: sum(scratchpads, Number),
  };
  const cycles = {
    computeCycles: Math.max(
      kernel.entries,
      sum(units, (unit) => unit.cycles),
    ),
    transferCycles: countTransferCycles(kernel, configuration, synthesiser),
    softwareCycles: kernel.softwareCycles,
    invocationCycles:
      kernel.entries * (platform.overheadCycles + kernel.argumentWords + windowCount(kernel, configuration)),
  };
  return total({ area, units, ...cycles }, platform);
}
