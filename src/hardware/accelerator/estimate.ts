import type { DataflowGraph } from '../../model/dataflow';
import { operationsIn } from '../../model/program-queries';
import { cached, sum } from '../../search/collections';
import type { SoftwareTime } from '../software-time';
import type { Configuration } from './configuration';
import {
  bankBytes,
  dmaCycles,
  dmaEngineUm2,
  loadStoreUnitUm2,
  pointerUm2,
  type Port,
  scratchpadUm2,
} from './interfaces';
import type { Kernel } from './kernel';
import type { Synthesis, Synthesiser } from './synthesis';
import { type Unit, unitsOf } from './units';

/** The system around the accelerators. */
export interface Platform {
  time: SoftwareTime;
  synthesiser: Synthesiser;
  /** CPU cycles in one accelerator cycle. */
  clockRatio: number;
  /** CPU cycles to start an accelerator and to notice that it is done. */
  overheadCycles: number;
}

export const AREA_PARTS = [
  'operators',
  'registers',
  'multiplexers',
  'control',
  'interfaces',
  'scratchpads',
] as const;
export type AreaBreakdown = Record<(typeof AREA_PARTS)[number], number>;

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
  const lanesAround = (loop: number): number =>
    configuration.loops.find(
      (setting) =>
        setting.loop !== loop && program.loops[setting.loop].blocks.includes(program.loops[loop].header),
    )?.unroll ?? 1;
  return (
    kernel.entries * sum(arrays, (array) => dmaCycles(array, memory)) +
    sum(streaming, (loop) => (counts.loopEntries(loop) / lanesAround(loop)) * memory.latency) +
    sum(
      copies,
      (id) =>
        counts.block(program.operations[id].block) * memory.latency +
        counts.copiedBytes(id) / Math.min(8, memory.bandwidth),
    )
  );
}

/** The state machine, the loop counters, and the registers through which the CPU passes arguments. */
function controlUm2(
  { program, loops, argumentWords }: Kernel,
  states: number,
  { library }: Synthesiser,
): number {
  const counters = sum(
    loops,
    (loop) => program.loops[loop].inductions.filter((phi) => !program.operations[phi].addressOnly).length,
  );
  // One-hot: a flip-flop and two gates for each state, the idle one included.
  const machine = (states + 1) * (library.registerUm2(1) + library.areaOf('logic', 2));
  return (
    machine +
    counters * pointerUm2(library) +
    loops.length * library.areaOf('compare', 32) +
    library.registerUm2(32 * argumentWords)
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
  const { library, memory } = synthesiser;
  const portOf = portsOf(kernel, configuration, synthesiser);
  const units = unitsOf(kernel, configuration.loops).map((unit) => {
    const synthesis = synthesiser.synthesise(unit, portOf);
    return { unit, synthesis, cycles: unitCycles(unit, synthesis) };
  });

  const coupledKinds = new Set<string>();
  for (const access of kernel.accesses)
    if (portOf(access) === COUPLED) coupledKinds.add(kernel.program.accesses[access].kind);
  const scratchpads = configuration.scratchpads.flatMap(({ array: id, banks }) => {
    const array = kernel.arrayOf.get(id);
    return array
      ? { array, areaUm2: scratchpadUm2(library, array, banks, 8 * kernel.program.accesses[id].bytes) }
      : [];
  });
  const area = {
    ...datapathArea(units),
    control: controlUm2(
      kernel,
      sum(units, ({ synthesis }) => synthesis.schedule.length),
      synthesiser,
    ),
    interfaces:
      sum(units, ({ synthesis }) => synthesis.interfacesUm2) +
      coupledKinds.size * loadStoreUnitUm2(library) +
      (scratchpads.some(({ array }) => !array.isPrivate) ? dmaEngineUm2(library, memory) : 0),
    scratchpads: sum(scratchpads, ({ areaUm2 }) => areaUm2),
  };
  const cycles = {
    computeCycles: Math.max(
      kernel.entries,
      sum(units, (unit) => unit.cycles),
    ),
    transferCycles: countTransferCycles(kernel, configuration, synthesiser),
    softwareCycles: kernel.softwareCycles,
    invocationCycles: kernel.entries * (platform.overheadCycles + kernel.argumentWords),
  };
  return total({ area, units, ...cycles }, platform);
}
