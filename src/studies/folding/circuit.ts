import { type Netlist, NetlistBuilder, type Tap, terminalOf } from '../../hardware/netlist/netlist';
import type { DataflowEdge } from '../../model/dataflow';
import { coreLetter, type Design } from './design';
import { type Model, shapeOf, wiresOf } from './model';

/** P of equation 1: what leaves a core goes through a register. Any other unit is combinational. */
export const CORE_LATENCY = 1;

export interface Seat {
  core: number;
  instance: number;
  place: number;
}

/** An edge with the terms of the folding equation, D = N·w − P + v − u. */
export interface FoldedEdge extends DataflowEdge {
  latency: number;
  registers: number;
}

export interface Circuit {
  seats: (Seat | undefined)[];
  steps: number[];
  edges: FoldedEdge[];
  netlist: Netlist;
}

function seatNodes(
  model: Model,
  { cores, foldingFactor }: Design,
  violations: string[],
): (Seat | undefined)[] {
  const seats: (Seat | undefined)[] = [];
  cores.forEach((instances, core) => {
    const name = coreLetter(core);
    const faults = violations.length;
    const members = instances.map(({ nodes }, instance) =>
      nodes.map((id, place) => {
        const node = model.indexOf.get(id) ?? -1;
        if (!model.operations[node]) violations.push(`The graph has no operation ${id}.`);
        else if (seats[node]) violations.push(`${id} is in two instances.`);
        else seats[node] = { core, instance, place };
        return node;
      }),
    );
    if (violations.length === faults && new Set(members.map((nodes) => shapeOf(model, nodes))).size > 1)
      violations.push(`The instances of core ${name} are not isomorphic.`);
    if (new Set(instances.map(({ step }) => step % foldingFactor)).size < instances.length)
      violations.push(`Two instances need core ${name} in the same cycle.`);
  });
  return seats;
}

function netlistOf(
  model: Model,
  factor: number,
  { seats, steps }: Pick<Circuit, 'seats' | 'steps'>,
  wires: (DataflowEdge[] | null)[],
): Netlist {
  const builder = new NetlistBuilder();
  builder.mode(model.original.name, factor);
  const units = model.nodes.map((node, index) => {
    const [seat, label] = [seats[index], model.operations[index]];
    if (!wires[index]) return -1;
    if (!label)
      return builder.unit(node.id, {
        ...terminalOf(node, node.isCoefficient),
        holds: node.opcode !== 'output',
      });
    return builder.unit(seat ? `core ${coreLetter(seat.core)}.${seat.place}` : node.id, {
      role: 'operator',
      label,
    });
  });
  const tapOf = ({ from, to, distance }: DataflowEdge): Tap => {
    const delay = factor * distance + steps[to] - steps[from];
    // An input stays for a whole sample period, so it needs registers only for whole periods.
    return { unit: units[from], delay: model.operations[from] ? delay : delay - (delay % factor) };
  };
  wires.forEach((edges, node) => {
    const operation = model.nodes[node];
    if (edges)
      builder.step(
        units[node],
        steps[node],
        operation,
        builder.commuted(units[node], operation, edges.map(tapOf)),
      );
  });
  return builder.netlist;
}

/**
 * The folded circuit. An operation outside the cores runs as early as equation 1 allows. An edge inside an
 * instance gets N registers for each of its delays, which is pipeline interleaving.
 */
export function foldCircuit(model: Model, design: Design): Circuit | { violations: string[] } {
  const violations: string[] = [];
  const seats = seatNodes(model, design, violations);
  if (violations.length > 0) return { violations };
  const factor = design.foldingFactor;
  const wires = wiresOf(model, (node) => seats[node] !== undefined);
  const steps = model.nodes.map((_, node) =>
    seats[node] ? design.cores[seats[node].core][seats[node].instance].step : 0,
  );
  const all = wires.flatMap((edges) => edges ?? []);
  const latencyOf = ({ from, to }: DataflowEdge): number =>
    !seats[from] || (seats[from].core === seats[to]?.core && seats[from].instance === seats[to].instance)
      ? 0
      : CORE_LATENCY;
  const registersOn = (edge: DataflowEdge): number =>
    factor * edge.distance - latencyOf(edge) + steps[edge.to] - steps[edge.from];
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const edge of all) {
      if (seats[edge.to] || registersOn(edge) >= 0) continue;
      steps[edge.to] -= registersOn(edge);
      isSettled = false;
    }
  }
  // V8 copies slowly where a spread is followed by new fields, and this runs for every design.
  const edges = all.map((edge) => ({ latency: latencyOf(edge), registers: registersOn(edge), ...edge }));
  for (const { from, to, registers } of edges.filter((edge) => edge.registers < 0))
    violations.push(
      `The folding equation gives ${registers} registers from ${model.nodes[from].id} to ${model.nodes[to].id}.`,
    );
  return violations.length > 0
    ? { violations }
    : { seats, steps, edges, netlist: netlistOf(model, factor, { seats, steps }, wires) };
}
