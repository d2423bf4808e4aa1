import { carrying, type Netlist, NetlistBuilder, type Tap } from '../../hardware/netlist/netlist';
import { operandEdges } from '../../model/dataflow';
import { range } from '../../search/collections';
import { type DatapathProblem, type Design, NOUNS } from './design';
import { startsIn } from './evaluate';
import { type Block, machineOf } from './machine';
import { lengthOf, lifetimesOf } from './occupancy';

/** Which unit of its kind a task runs on, and the buses that carry its operands and its result. */
export interface Binding {
  instance: number;
  sourceBuses: number[];
  destinationBus: number | null;
}

/** Hands out the lowest number that is free from one cycle to another. Requests must come in order of their first. */
function leftEdge(): (from: number, until: number) => number {
  const freeAt: number[] = [];
  return (from, until) => {
    const free = freeAt.findIndex((cycle) => cycle <= from);
    const number = free < 0 ? freeAt.length : free;
    freeAt[number] = until;
    return number;
  };
}

export function bind({ tasks }: Block, starts: readonly number[]): Binding[] {
  const units = { alus: leftEdge(), multipliers: leftEdge(), memoryPorts: leftEdge() };
  const [sourceBus, writesIn] = [leftEdge(), [] as number[]];
  const bindings: Binding[] = [];
  for (const task of range(tasks.length).sort((a, b) => starts[a] - starts[b])) {
    const [{ unit, occupancy, latency, reads, writes }, start] = [tasks[task], starts[task]];
    writesIn[start + latency] ??= 0;
    bindings[task] = {
      instance: units[unit](start, start + occupancy),
      sourceBuses: range(reads).map(() => sourceBus(start, start + 1)),
      destinationBus: writes ? writesIn[start + latency]++ : null,
    };
  }
  return bindings;
}

/** One cycle loads the inputs, the schedule follows, and one more gives the outputs and shifts the state. */
function addMode(builder: NetlistBuilder, block: Block, starts: number[]): void {
  const { graph, tasks } = block;
  const end = lengthOf(block, starts) + 1;
  builder.mode(graph.name, end + 1);
  const at = (unit: number): Tap => ({ unit, delay: 0 });
  const register = (number: number): number =>
    builder.unit(`R${number}`, { role: 'register', label: 'Register', latency: 1, holds: true });
  const { lifetimes, delays } = lifetimesOf(block, starts);
  const nextRegister = leftEdge();
  // For each node, where its value is, and then where its earlier values are.
  const homes = graph.nodes.map((node, index) => {
    const own =
      node.opcode === 'constant'
        ? builder.unit(`${graph.name} ${node.id}`, { role: 'constant', label: node.id })
        : -1;
    return [own, ...range(delays[index]).map(() => register(nextRegister(0, Infinity)))];
  });
  for (const { node, from, to } of lifetimes.toSorted((a, b) => a.from - b.from))
    homes[node][0] = register(nextRegister(from, to + 1));

  const operands = operandEdges(graph).map((edges) =>
    edges.map(({ from, distance }) => ({ node: graph.nodes[from], home: homes[from][distance] })),
  );
  const isTask = new Set(tasks.map(({ node }) => node));
  graph.nodes.forEach((node, index) => {
    const [home, ...state] = homes[index];
    state.forEach((word, age) => builder.step(word, end, carrying(node), [at(homes[index][age])]));
    if (isTask.has(index)) return;
    if (node.opcode === 'constant') return builder.step(home, 0, node);
    const role = node.opcode === 'input' ? 'input' : 'output';
    const port = builder.unit(`${role} ${node.id}`, { role, label: node.id });
    builder.step(
      port,
      role === 'input' ? 0 : end,
      node,
      operands[index].map((operand) => at(operand.home)),
    );
    if (role === 'input') builder.step(home, 0, carrying(node), [at(port)]);
  });
  bind(block, starts).forEach(({ instance, sourceBuses, destinationBus }, task) => {
    const { node, unit: kind, latency } = tasks[task];
    const [first, last, buses] = [starts[task] + 1, starts[task] + latency, [...sourceBuses]];
    const taps = operands[node].map((operand) => {
      if (buses.length === 0 || builder.netlist.units[operand.home].role === 'constant')
        return at(operand.home);
      const bus = builder.unit(`source bus ${buses.shift()}`, { role: 'wiring', label: 'Source bus' });
      builder.step(bus, first, carrying(operand.node), [at(operand.home)]);
      return at(bus);
    });
    const role = kind === 'memoryPorts' ? 'load' : 'operator';
    const unit = builder.unit(`${NOUNS[kind]} ${instance}`, {
      role,
      label: NOUNS[kind],
      latency: latency - 1,
    });
    builder.step(unit, first, graph.nodes[node], taps);
    if (destinationBus === null) return;
    const bus = builder.unit(`destination bus ${destinationBus}`, {
      role: 'wiring',
      label: 'Destination bus',
    });
    builder.step(bus, last, carrying(graph.nodes[node]), [at(unit)]);
    builder.step(homes[node][0], last, carrying(graph.nodes[node]), [at(bus)]);
  });
}

/** Section 4.6, with multiplexers for buses, and only the connections that some step uses. Each graph is a mode. */
export function netlistOf(problem: DatapathProblem, design: Design): Netlist {
  const builder = new NetlistBuilder();
  for (const block of machineOf(problem).blocks) addMode(builder, block, startsIn(design, block));
  return builder.netlist;
}
