// The processor template: one register file, source buses, units, and destination buses, with no forwarding.
import { operatorFor, OperatorLibrary, type OperatorUse } from '../../hardware/operators';
import { incomingEdges, isOperation, type NamedGraph, type NamedNode } from '../../model/dataflow';
import { bitsOf } from '../../model/opcode';
import { cached, groupBy, largest, sum } from '../../search/collections';
import { ALL_GRAPHS } from '../graph-knob';
import { type Allocation, type DatapathProblem, type UnitKind, UNITS } from './design';

const CLOCK_MHZ = 500;
const PIPELINE_REGISTERS = 2;
const ON_MULTIPLIER = /^(f?mul|[fsu]div|[su]rem|sqrt|elementary)$/;

export interface Task {
  /** In the graph. */
  node: number;
  id: string;
  unit: UnitKind;
  /** From reading its operands to the cycle after it has written its result. */
  latency: number;
  occupancy: number;
  reads: number;
  writes: number;
  /** Tasks. */
  after: number[];
}

export interface Block {
  graph: NamedGraph;
  tasks: Task[];
}

export interface Machine {
  blocks: Block[];
  limitsPorts: boolean;
  /** The area of each part, given the words in the register file. */
  areaOf(allocation: Allocation, registers: number): Record<'units' | 'registers' | 'interconnect', number>;
  periodNs(registers: number): number;
}

/** In the ExPRESS graphs, importing and exporting a value are operations too. */
const isTask = (node: NamedNode): boolean => isOperation(node) || /^(imp|exp)$/i.test(node.written ?? '');

function blockOf(graph: NamedGraph, { multiplierCycles, pipelined }: DatapathProblem['knobs']): Block {
  const incoming = incomingEdges(graph);
  const nodes = [...graph.nodes.keys()].filter((node) => isTask(graph.nodes[node]));
  const numbers = new Map(nodes.map((node, task) => [node, task]));
  const tasks = nodes.map((node): Task => {
    const { id, opcode } = graph.nodes[node];
    const isAccess = (opcode === 'load' || opcode === 'store') && graph.origin !== 'dot';
    const unit = isAccess ? 'memoryPorts' : ON_MULTIPLIER.test(opcode) ? 'multipliers' : 'alus';
    const cycles = unit === 'multipliers' ? multiplierCycles : 1;
    // Constants come from the control word, and a call's arguments stay in their registers.
    const operands = incoming[node].filter(
      ({ from, port, distance }) =>
        port !== null && (distance > 0 || graph.nodes[from].opcode !== 'constant'),
    );
    return {
      node,
      id,
      unit,
      latency: cycles + (pipelined ? PIPELINE_REGISTERS : 0),
      occupancy: pipelined ? 1 : cycles,
      reads: opcode === 'call' ? 0 : operands.length,
      writes: Number(opcode !== 'store' && opcode !== 'output'),
      after: incoming[node].flatMap(({ from, distance }) =>
        distance === 0 ? (numbers.get(from) ?? []) : [],
      ),
    };
  });
  return { graph, tasks };
}

const machines = new WeakMap<object, Map<string, Machine>>();

export function machineOf({ input, knobs }: DatapathProblem): Machine {
  const known = cached(machines, input, () => new Map());
  return cached(known, `${knobs.multiplierCycles} ${knobs.pipelined} ${knobs.kernel}`, () => {
    const graphs = input.graphs.filter(({ name }) => knobs.kernel === ALL_GRAPHS || name === knobs.kernel);
    const blocks = graphs.map((graph) => blockOf(graph, knobs));
    const library = new OperatorLibrary(input.technology, CLOCK_MHZ);
    const bits = largest(graphs, ({ nodes }) => largest(nodes, ({ type }) => bitsOf(type)), 1);
    /** A unit holds the widest operator of each kind that it is asked for. */
    const operatorsOf = (unit: UnitKind): OperatorUse[] => {
      const uses = blocks.flatMap(({ graph, tasks }) =>
        tasks.flatMap((task) =>
          task.unit === unit ? (operatorFor(graph.nodes[task.node], undefined) ?? []) : [],
        ),
      );
      const all = uses.length > 0 ? uses : [{ kind: 'add', bits: 32, count: 1 } as const];
      return [...groupBy(all, ({ kind }) => kind)].map(([kind, own]) => ({
        kind,
        bits: largest(own, (use) => use.bits),
        count: 1,
      }));
    };
    const operators = UNITS.map(operatorsOf);
    const unitUm2 = operators.map(
      (own) =>
        sum(own, (use) => library.operator(use).areaUm2) +
        library.multiplexerUm2(own.length, bits) +
        (knobs.pipelined ? library.registerUm2(3 * bits) : 0),
    );
    const fastestNs = ({ kind }: Pick<OperatorUse, 'kind'>): number => {
      const { stages, variants } = input.technology.operators[kind];
      return stages * Math.min(...variants.map(({ delayNs }) => delayNs));
    };
    return {
      blocks,
      limitsPorts: graphs.some(({ origin }) => origin !== 'dot'),
      areaOf(allocation, registers) {
        const units = sum(UNITS, (unit) => allocation[unit]);
        const { readPorts, writePorts } = allocation;
        const multiplexers = (count: number, inputs: number): number =>
          count * library.multiplexerUm2(inputs, bits);
        return {
          units: sum(UNITS.keys(), (index) => allocation[UNITS[index]] * unitUm2[index]),
          registers:
            library.registerUm2(registers * bits) +
            multiplexers(readPorts, registers) +
            multiplexers(registers, writePorts),
          interconnect: multiplexers(2 * units, readPorts) + multiplexers(writePorts, units),
        };
      },
      periodNs(registers) {
        const unitNs = largest(
          UNITS.keys(),
          (index) =>
            largest(operators[index], fastestNs) /
            (UNITS[index] === 'multipliers' ? knobs.multiplierCycles : 1),
        );
        const transferNs = fastestNs({ kind: 'select' }) * Math.ceil(Math.log2(registers + 1));
        return knobs.pipelined ? Math.max(unitNs, transferNs) : unitNs + 2 * transferNs;
      },
    };
  });
}
