import { carrying, type Netlist, NetlistBuilder, type Tap, terminalOf } from '../../hardware/netlist/netlist';
import { isCommutative } from '../../model/dataflow';
import { type Binding, type Mapping, type OperatorArray, segmentsOf } from './design';
import type { Kernel } from './domain';

export const SWITCH = 'switch';

/** What the host does for a value that comes from outside: it supplies it, or plays back an earlier output. */
function hostTap(builder: NetlistBuilder, { graph, feedback }: Kernel, node: number, pad: string): Tap {
  const own = graph.nodes[node];
  const unit = builder.unit(pad, { role: 'input', label: 'in' });
  const earlier = feedback.get(node);
  if (earlier)
    builder.step(unit, 0, carrying(own), [
      { unit: outputUnit(builder, graph, earlier.output), delay: earlier.distance },
    ]);
  else builder.step(unit, 0, own);
  return { unit, delay: 0 };
}

const outputUnit = (builder: NetlistBuilder, { nodes, name }: Kernel['graph'], node: number): number =>
  builder.unit(`${name} out ${nodes[node].id}`, terminalOf(nodes[node]));

function areAdjacent([x, y]: number[], [nextX, nextY]: number[]): boolean {
  const [across, down] = [Math.abs(nextX - x), Math.abs(nextY - y)];
  return (
    (across === 1 && down === 1) || (y % 2 === 0 ? across === 2 && down === 0 : across === 0 && down === 2)
  );
}

/** What is wrong with a mapping on an array. */
export function faultsOfMapping(
  { name, graph, kinds, operations, operands }: Kernel,
  { rows, columns, tracks }: OperatorArray,
  mapping: Mapping,
): string[] {
  const cells = new Map(mapping.cells.map((cell) => [cell.node, cell]));
  const seated = new Set(mapping.cells.map(({ row, column }) => `${row} ${column}`));
  const misplaced = operations.flatMap((node) => {
    const { id } = graph.nodes[node];
    const cell = cells.get(id);
    return cell && rows[cell.row] === kinds[node] && cell.column < columns
      ? []
      : `${id} of ${name} needs a cell in a row of ${kinds[node]}.`;
  });
  if (misplaced.length > 0) return misplaced;
  if (seated.size < mapping.cells.length) return [`Two operations of ${name} are in one cell.`];

  const wires = new Map(mapping.wires.map((wire) => [`${wire.to} ${wire.port}`, wire]));
  const drivers = new Map<string, string>();
  const isAt = ([x, y]: number[], node: number, below: number): boolean => {
    const cell = kinds[node] && cells.get(graph.nodes[node].id);
    return cell
      ? x === 2 * cell.column + 1 && y === 2 * (cell.row + below)
      : x === 0 || y === 0 || y === 2 * rows.length;
  };
  return operands.flat().flatMap(({ from, to, port }) => {
    if (!kinds[from] && !kinds[to]) return [];
    const wire = wires.get(`${graph.nodes[to].id} ${port}`);
    const what = `wire from ${graph.nodes[from].id} to ${graph.nodes[to].id} of ${name}`;
    if (wire?.from !== graph.nodes[from].id) return `There is no ${what}.`;
    const path = segmentsOf(wire.path);
    if (
      wire.track >= tracks ||
      path.some(([x, y]) => (x + y) % 2 === 0 || x > 2 * columns || y > 2 * rows.length)
    )
      return `The ${what} leaves the channels.`;
    if (
      !isAt(path[0], from, 1) ||
      !isAt(path[path.length - 1], to, 0) ||
      path.some((segment, at) => at > 0 && !areAdjacent(path[at - 1], segment))
    )
      return `The ${what} is broken.`;
    const contested = path.find((segment, at) => {
      const [key, driver] = [`${segment} ${wire.track}`, `${from} ${path[at - 1]}`];
      if (!drivers.has(key)) drivers.set(key, driver);
      return drivers.get(key) !== driver;
    });
    return contested ? `The ${what} meets another on track ${wire.track} at ${contested}.` : [];
  });
}

/** The array as a faultless mapping sets it: a unit for each operator and each switch that is in use. */
export function configuredArray(kernel: Kernel, { cells, wires }: Mapping): Netlist {
  const { name, graph, kinds, operands } = kernel;
  const builder = new NetlistBuilder();
  builder.mode(name, 1);
  const seats = new Map(cells.map(({ node, row, column }) => [node, `cell ${row} ${column}`]));
  const unitOf = (node: number): number => {
    const label = kinds[node];
    return label
      ? builder.unit(seats.get(graph.nodes[node].id) ?? '', { role: 'operator', label })
      : outputUnit(builder, graph, node);
  };
  const wireTo = new Map(wires.map((wire) => [`${wire.to} ${wire.port}`, wire]));
  const driven = new Set<number>();
  graph.nodes.forEach((node, to) => {
    if (!kinds[to] && node.opcode !== 'output') return;
    const taps = operands[to].map(({ from, port }): Tap => {
      const start = (): Tap =>
        kinds[from] ? { unit: unitOf(from), delay: 0 } : hostTap(builder, kernel, from, `pad ${to} ${port}`);
      const wire = kinds[from] || kinds[to] ? wireTo.get(`${node.id} ${port}`) : undefined;
      let tap: Tap | undefined;
      for (const segment of wire?.path.split(' ') ?? []) {
        const unit = builder.unit(`track ${wire?.track} at ${segment}`, { role: 'wiring', label: SWITCH });
        if (!driven.has(unit)) builder.step(unit, 0, carrying(graph.nodes[from]), [tap ?? start()]);
        driven.add(unit);
        tap = { unit, delay: 0 };
      }
      return tap ?? start();
    });
    builder.step(unitOf(to), 0, node, taps);
  });
  return builder.netlist;
}

export function faultsOfBinding({ name, graph, kinds, operations }: Kernel, { units }: Binding): string[] {
  const seats = new Map(units.map((seat) => [seat.node, seat]));
  const faults = operations.flatMap((node) => {
    const own = graph.nodes[node];
    const seat = seats.get(own.id);
    if (seat?.unit.replace(/ \d+$/, '') !== kinds[node])
      return `${own.id} of ${name} needs a unit of the kind ${kinds[node]}.`;
    return seat.isSwapped && !isCommutative(own)
      ? `The operands of ${own.id} of ${name} cannot change places.`
      : [];
  });
  return new Set(units.map(({ unit }) => unit)).size < units.length
    ? [...faults, `Two operations of ${name} are on one unit.`]
    : faults;
}

/** A merged datapath, with a mode for each faultless binding. The host has a way into every port that needs one. */
export function mergedDatapath(bound: readonly (readonly [Kernel, Binding])[]): Netlist {
  const builder = new NetlistBuilder();
  for (const [kernel, binding] of bound) {
    const { name, graph, kinds, operands } = kernel;
    const seats = new Map(binding.units.map((seat) => [seat.node, seat]));
    const units: number[] = [];
    builder.mode(name, 1);
    graph.nodes.forEach((node, to) => {
      const [label, seat] = [kinds[to], seats.get(node.id)];
      if (!label && node.opcode !== 'output') return;
      units[to] =
        label && seat ? builder.unit(seat.unit, { role: 'operator', label }) : outputUnit(builder, graph, to);
      const taps = (label && seat?.isSwapped ? operands[to].toReversed() : operands[to]).map(
        ({ from }, port): Tap =>
          kinds[from]
            ? { unit: units[from], delay: 0 }
            : hostTap(builder, kernel, from, `${builder.netlist.units[units[to]].name} in ${port}`),
      );
      builder.step(units[to], 0, node, taps);
    });
  }
  return builder.netlist;
}
