import { carrying, terminalOf, type Unit } from '../../hardware/netlist/netlist';
import {
  incomingEdges,
  isCommutative,
  isOperation,
  type NamedGraph,
  type NamedNode,
  operandEdges,
} from '../../model/dataflow';
import { bitsOf } from '../../model/opcode';
import { cached, groupBy, largest } from '../../search/collections';
import { type BoundBlock, isMemory, type Need } from './bind-block';

/** A part of the datapath before any sharing. One with a `kind` belongs to one block, and can be merged. */
export interface Module extends Need, Pick<Unit, 'name' | 'role' | 'label'> {
  block: number;
  operandBits: number;
  resultBits: number;
}

/** A node on its module. */
export interface Task {
  node: NamedNode;
  module: number;
  /** Which of its module's registers takes its result. */
  slot: number;
  /** The control step. */
  step: number;
  /** Other tasks of the block. */
  operands: number[];
  /** The tasks that it waits for: its operands, memory that it must follow, and the one before it on its module. */
  after: number[];
  /** For the register of a delayed value, how many runs of the block it is old. */
  age?: number;
}

export interface Block {
  graph: NamedGraph;
  /** Each after all that it waits for. */
  tasks: Task[];
  steps: number;
}

/** Gives the number of the module with this name, and adds it if it is new. */
export type ModuleTable = (module: Omit<Module, 'block'>) => number;

export const latencyOf = (node: NamedNode, { kind }: Need): number => Number(kind !== null || isMemory(node));

/** A variable, a literal or an array is the same wire in every block that names it. */
function moduleOf(graph: NamedGraph, node: NamedNode, need: Need, copy: number): Omit<Module, 'block'> {
  const { id, opcode, type, operandType = type, name, value } = node;
  const widths = { operandBits: bitsOf(operandType), resultBits: bitsOf(type) };
  if (need.kind)
    return {
      ...need,
      ...widths,
      name: `${graph.name}/${need.kind} ${copy + 1}`,
      role: 'operator',
      label: need.kind,
    };
  const isCommon =
    graph.origin === 'program'
      ? name !== undefined && /input|load|store/.test(opcode)
      : graph.origin !== 'dot' && !isOperation(node);
  const scope =
    value !== undefined
      ? ''
      : isCommon
        ? graph.origin === 'program'
          ? graph.name.split(':')[0]
          : graph.place.file
        : graph.name;
  const shape: Pick<Unit, 'role' | 'label'> = isOperation(node)
    ? {
        role: opcode === 'store' ? 'store' : isMemory(node) ? 'load' : 'wiring',
        label: isMemory(node) ? id : opcode,
      }
    : terminalOf(node);
  return { ...need, ...widths, ...shape, name: `${scope}/${opcode} ${value ?? id} ${type}` };
}

/** The left-edge rule: a result takes the first of its module's registers whose value has been read for the last time. */
function allotRegisters(tasks: Task[], needOf: (task: Task) => Need): void {
  const lastRead = tasks.map(({ step }) => step + 1);
  for (const [at, task] of [...tasks.entries()].reverse()) {
    const isWire = latencyOf(task.node, needOf(task)) === 0 && task.node.opcode !== 'output' && !task.age;
    for (const source of task.operands)
      lastRead[source] = Math.max(lastRead[source], isWire ? lastRead[at] : task.step);
  }
  for (const own of groupBy(tasks.keys(), (at) => tasks[at].module).values()) {
    const busyUntil: number[] = [];
    for (const at of own) {
      const free = busyUntil.findIndex((step) => step <= tasks[at].step);
      tasks[at].slot = free < 0 ? busyUntil.length : free;
      busyUntil[tasks[at].slot] = lastRead[at];
    }
  }
}

/** Swaps commuting operands where that suits the multiplexers that a module already has. */
function alignOperands(tasks: Task[]): void {
  const fed = new Set<string>();
  for (const task of tasks) {
    const feedsOf = (operands: number[]): string[] =>
      operands.map((source, port) => [task.module, port, tasks[source].module, tasks[source].slot].join());
    const known = (operands: number[]): number => feedsOf(operands).filter((feed) => fed.has(feed)).length;
    if (isCommutative(task.node) && known(task.operands.toReversed()) > known(task.operands))
      task.operands.reverse();
    for (const feed of feedsOf(task.operands)) fed.add(feed);
  }
}

export function blockOf(
  graph: NamedGraph,
  { needs, order, copies }: BoundBlock,
  numberOf: ModuleTable,
): Block {
  const [incoming, operands] = [incomingEdges(graph), operandEdges(graph)];
  const tasks: Task[] = [];
  const [taskOf, previous, ready] = [new Map<number, number>(), new Map<number, number>(), [] as number[]];
  const taskNeeds = new Map<Task, Need>();
  const delayed = new Map<string, { from: number; age: number; at: number }>();
  for (const [place, node] of order.entries()) taskOf.set(node, place);
  for (const node of order) {
    const module = numberOf(moduleOf(graph, graph.nodes[node], needs[node], copies[node]));
    const undelayed = incoming[node].flatMap(({ from, distance }) =>
      distance === 0 ? (taskOf.get(from) ?? []) : [],
    );
    const after = [...undelayed, ...(previous.has(module) ? [previous.get(module) ?? 0] : [])];
    const sources = operands[node].map(({ from, distance: age }) =>
      age === 0
        ? (taskOf.get(from) ?? 0)
        : cached(delayed, `${from} ${age}`, () => ({ from, age, at: order.length + delayed.size })).at,
    );
    const task = {
      node: graph.nodes[node],
      module,
      slot: 0,
      step: largest(after, (at) => ready[at]),
      operands: sources,
      after,
    };
    previous.set(module, tasks.push(task) - 1);
    ready.push(task.step + latencyOf(task.node, needs[node]));
    taskNeeds.set(task, needs[node]);
  }
  // Delayed values move on in the last step.
  const last = largest(ready, Number);
  const free = { kind: null, areaUm2: 0, delayPs: 0 };
  for (const { from, age } of delayed.values()) {
    const node = { ...carrying(graph.nodes[from]), id: `${graph.nodes[from].id}[n-${age}]` };
    const bits = bitsOf(node.type);
    const module = numberOf({
      ...free,
      name: `${graph.name}/${node.id}`,
      role: 'register',
      label: `${age}D`,
      operandBits: bits,
      resultBits: bits,
    });
    tasks.push({ node, module, slot: 0, step: last, operands: [taskOf.get(from) ?? 0], after: [], age });
  }
  allotRegisters(tasks, (task) => taskNeeds.get(task) ?? free);
  alignOperands(tasks);
  return { graph, tasks, steps: last + 1 };
}
