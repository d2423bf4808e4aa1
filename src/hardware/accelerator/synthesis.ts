import type { DataflowGraph } from '../../model/dataflow';
import { bitsOf } from '../../model/opcode';
import type { Program } from '../../model/program';
import { cached, largest } from '../../search/collections';
import { listSchedule } from '../list-scheduler';
import { type ModuloSchedule, moduloSchedule } from '../modulo-scheduler';
import { type Operator, operatorFor, type OperatorLibrary, type OperatorUse } from '../operators';
import type { Schedule, Timing } from '../placement';
import { chainBits, selectorBits } from './datapath-bits';
import {
  addressGeneratorUm2,
  fifoUm2,
  loadStoreUnitUm2,
  type MemorySystem,
  type Port,
  READ_CHANNEL,
  scratchpadResource,
  streamBeats,
  timingOf,
  WRITE_CHANNEL,
} from './interfaces';
import type { Unit } from './units';
import { streamBits, trimOperators } from './widths';

/** One unit, scheduled and bound. */
export interface Synthesis {
  schedule: Schedule | ModuloSchedule;
  /** Cycles between passes: the initiation interval, or the length where passes do not overlap. */
  interval: number;
  /** The least interval that the memory channels' bandwidth allows. */
  bandwidthBound: number;
  operatorsUm2: number;
  registersUm2: number;
  multiplexersUm2: number;
  /** The streams' address generators and FIFOs. */
  interfacesUm2: number;
}

const WIRE: Timing = { cycles: 0, delayPs: 0, occupancy: 1 };
/** One state starts a callee or a block copy, and another takes its result. */
const CALL: Timing = { cycles: 2, delayPs: 0, occupancy: 1 };

/** The operator that each node needs; null for wiring and for memory operations. */
export function operatorUses({ nodes, edges }: DataflowGraph): (OperatorUse | null)[] {
  const constants = new Map<number, number>();
  for (const { from, to, port, distance } of edges) {
    const decisivePort = nodes[to].opcode === 'fshl' || nodes[to].opcode === 'fshr' ? 2 : 1;
    if (port === decisivePort && distance === 0 && nodes[from].opcode === 'constant')
      constants.set(to, nodes[from].value ?? NaN);
  }
  return nodes.map((node, index) => operatorFor(node, constants.get(index)));
}

export const bindOperators = (graph: DataflowGraph, library: OperatorLibrary): (Operator | null)[] =>
  operatorUses(graph).map((use) => use && library.operator(use));

/** The fewest bits of storage for values that outlive their cycle, if they take turns in it. In a pipeline, one copy for each pass in flight. */
export function registerBits(
  { nodes, edges }: DataflowGraph,
  schedule: Schedule,
  periodPs: number,
  interval: number,
  overlaps: boolean,
): number {
  const lastUse = new Int32Array(nodes.length).fill(-1);
  let outputBits = 0;
  for (const { from, to, port, distance } of edges) {
    if (port === null) continue;
    if (nodes[to].opcode === 'output') outputBits += bitsOf(nodes[to].type);
    else
      lastUse[from] = Math.max(
        lastUse[from],
        Math.floor(schedule.startPs[to] / periodPs) + distance * interval,
      );
  }
  const change = new Map<number, number>();
  let pipelineBits = 0;
  nodes.forEach(({ opcode, type }, node) => {
    const born = Math.ceil(schedule.finishPs[node] / periodPs);
    const lifetime = lastUse[node] - born + 1;
    // Inputs sit in their producer's register, and wires from them need none.
    if (opcode === 'input' || opcode === 'constant' || lifetime <= 0 || born === 0) return;
    pipelineBits += bitsOf(type) * Math.ceil(lifetime / interval);
    change.set(born, (change.get(born) ?? 0) + bitsOf(type));
    change.set(born + lifetime, (change.get(born + lifetime) ?? 0) - bitsOf(type));
  });
  let live = 0;
  const peak = largest(
    [...change].sort((a, b) => a[0] - b[0]),
    ([, bits]) => (live += bits),
  );
  return outputBits + (overlaps ? pipelineBits : peak);
}

export function bindingArea(
  { nodes }: DataflowGraph,
  operators: readonly (Operator | null)[],
  timings: readonly Timing[],
  { units }: Schedule,
  library: OperatorLibrary,
  inputBits: readonly number[] = nodes.map(({ opcode, type }) => (opcode === 'load' ? 32 : 2 * bitsOf(type))),
): Pick<Synthesis, 'operatorsUm2' | 'multiplexersUm2'> {
  let [operatorsUm2, multiplexersUm2] = [0, 0];
  const seen = new Map<string, number>();
  const unitUm2 = new Map<string, number>();
  timings.forEach(({ resource }, node) => {
    const users = resource ? (seen.get(resource) ?? 0) + 1 : 1;
    if (resource) seen.set(resource, users);
    if (resource) unitUm2.set(resource, operators[node]?.areaUm2 ?? 0);
    // The first users of a resource each bring a unit; the later ones bring an input to its multiplexers.
    if (!resource || users <= (units.get(resource) ?? 1)) operatorsUm2 += operators[node]?.areaUm2 ?? 0;
    else multiplexersUm2 += library.multiplexerUm2(2, inputBits[node]);
  });
  // An operation that stays busy for longer than the interval takes turns on several units.
  for (const [resource, users] of seen)
    operatorsUm2 += Math.max(0, (units.get(resource) ?? 1) - users) * (unitUm2.get(resource) ?? 0);
  return { operatorsUm2, multiplexersUm2 };
}

/** Schedules and binds units at one clock and one memory system, remembering each result. */
export class Synthesiser {
  private readonly results = new WeakMap<DataflowGraph, Map<string, Synthesis>>();
  private readonly operators = new WeakMap<DataflowGraph, (Operator | null)[]>();

  constructor(
    private readonly program: Program,
    readonly library: OperatorLibrary,
    readonly memory: MemorySystem,
  ) {}

  operatorsOf(graph: DataflowGraph): (Operator | null)[] {
    return cached(this.operators, graph, () => trimOperators(graph, bindOperators(graph, this.library)));
  }

  synthesise(unit: Unit, portOf: (access: number) => Port): Synthesis {
    let key: string = unit.kind + unit.leastCycles;
    for (const access of accessesOf(unit.graph)) {
      const port = portOf(access);
      key += port.kind === 'scratchpad' ? `s${port.array}x${port.banks}c${port.cycles}` : port.kind[0];
    }
    return cached(
      cached(this.results, unit.graph, () => new Map()),
      key,
      () => this.build(unit, portOf),
    );
  }

  private build(unit: Unit, portOf: (access: number) => Port): Synthesis {
    const { library, memory, program } = this;
    const { graph } = unit;
    const operators = this.operatorsOf(graph);
    const limits = new Map([READ_CHANNEL, WRITE_CHANNEL].map((channel) => [channel, 1]));
    const beats = { load: 0, store: 0 };
    let interfacesUm2 = 0;
    const timings = graph.nodes.map(({ opcode, access }, node): Timing => {
      if (access === undefined) return operators[node] ?? (opcode === 'call' ? CALL : WIRE);
      const [port, details] = [portOf(access), program.accesses[access]];
      const timing = timingOf(port, details.kind, memory);
      if (port.kind === 'scratchpad') limits.set(scratchpadResource(port.array), port.banks);
      if (port.kind === 'coupled') beats[details.kind] += timing.occupancy;
      if (port.kind === 'decoupled') {
        beats[details.kind] += streamBeats(details, unit.lanes?.loop, memory);
        // In a block, which a branch may skip, stores are no stream, and each is posted by itself.
        interfacesUm2 +=
          unit.kind === 'block' && details.kind === 'store'
            ? loadStoreUnitUm2(library, 'store', details.bytes)
            : addressGeneratorUm2(library, memory) + fifoUm2(library, streamBits(graph, node), memory);
      }
      return timing;
    });

    const problem = { graph, timings, periodPs: library.periodPs, limits };
    const bandwidthBound = Math.ceil(Math.max(beats.load, beats.store) - 1e-9);
    const least = Math.max(unit.leastCycles, bandwidthBound);
    const pipelined = unit.kind === 'pipeline' ? moduloSchedule(problem, least) : null;
    const schedule = pipelined ?? listSchedule(problem, least);
    const interval = pipelined?.initiationInterval ?? schedule.length;
    return {
      schedule,
      interval,
      bandwidthBound,
      ...bindingArea(graph, operators, timings, schedule, library, selectorBits(program, graph)),
      registersUm2: library.registerUm2(
        chainBits(graph, timings, schedule, library.periodPs, Math.max(1, interval)),
      ),
      interfacesUm2,
    };
  }
}

const accessLists = new WeakMap<DataflowGraph, number[]>();

/** The distinct accesses among a graph's loads and stores. */
export function accessesOf(graph: DataflowGraph): number[] {
  return cached(accessLists, graph, () => [...new Set(graph.nodes.flatMap(({ access }) => access ?? []))]);
}
