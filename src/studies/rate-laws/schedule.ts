import { moduloSchedule } from '../../hardware/modulo-scheduler';
import type { DataflowEdge } from '../../model/dataflow';
import { cached, groupBy, range } from '../../search/collections';
import { reversePostorder } from '../../search/graph';
import type { Combined } from './combine';
import { type Law, pitchOf } from './laws';
import { COEFFICIENT, CONCENTRATION, INPUT_PORTS, isInputKind, moduleFor, OUTPUT } from './modules';

/** A core before its cycles are fixed. A slot is a unit in one cycle of the pitch: unit × pitch + phase. */
export interface Layout {
  laws: Law[];
  pitch: number;
  /** The first three are the input ports. */
  unitKinds: string[];
  /** For each law, the slot of each node; -1 for a literal. */
  slots: number[][];
}

/** Input data scheduling: what has the longest way to go comes in first. */
function inputSlots({ kinds, operands }: Law, pitch: number): Map<number, number> {
  const remaining = kinds.map(() => 0);
  for (let node = kinds.length - 1; node >= 0; node--)
    for (const source of operands[node])
      remaining[source] = Math.max(remaining[source], remaining[node] + moduleFor(kinds[node] ?? '').cycles);
  const inOrder = (kind: string): number[] =>
    [...kinds.keys()].filter((node) => kinds[node] === kind).sort((a, b) => remaining[b] - remaining[a]);
  return new Map([
    ...inOrder(CONCENTRATION).map((node, at) => [node, at] as const),
    ...inOrder(COEFFICIENT).map((node, at) => [node, (1 + (at % 2)) * pitch + (at >> 1)] as const),
  ]);
}

/** List scheduling of the combined graph modulo the pitch, on as few units as the pitch allows, and binding. */
export function schedulePipeline({ laws, places, kinds: operations }: Combined): Layout {
  const pitch = pitchOf(laws);
  const inputs = INPUT_PORTS.length * pitch;
  // The nodes are the input slots, the operations, and then the outputs.
  const kinds = [...range(inputs).map(() => CONCENTRATION), ...operations];
  const sources = kinds.map((): number[] => []);
  const nodesOf = laws.map((law, at) => {
    const ports = inputSlots(law, pitch);
    let output = inputs + operations.length;
    const nodes = law.kinds.map((kind, node) => {
      if (kind !== OUTPUT) return kind ? (ports.get(node) ?? inputs + places[at][node]) : -1;
      kinds[output] = OUTPUT;
      sources[output] ??= [];
      return output++;
    });
    law.operands.forEach((own, node) =>
      sources[nodes[node]]?.push(...own.map((source) => nodes[source]).filter((source) => source >= 0)),
    );
    return nodes;
  });
  const order = reversePostorder(sources, [...kinds.keys()]).reverse();
  const position = new Map(order.map((node, at) => [node, at]));
  const edges = order.flatMap((node, to) =>
    sources[node].map((source): DataflowEdge => ({
      from: position.get(source) ?? 0,
      to,
      port: null,
      distance: 0,
    })),
  );
  const timings = order.map((node) =>
    isInputKind(kinds[node])
      ? { cycles: node % pitch, delayPs: 0, occupancy: 1 }
      : {
          cycles: Math.max(1, moduleFor(kinds[node]).cycles),
          delayPs: 0,
          occupancy: 1,
          resource: kinds[node],
        },
  );
  const graph = { nodes: order.map(() => ({ opcode: 'freeze' as const, type: 'f32' })), edges };
  const { startPs } = moduloSchedule({ graph, timings, periodPs: 1, limits: new Map() }, pitch);

  const unitKinds = [CONCENTRATION, COEFFICIENT, COEFFICIENT];
  const units = new Map<string, number>();
  const slots = range(inputs);
  const phaseOf = (node: number): number => startPs[position.get(node) ?? 0] % pitch;
  for (const together of groupBy(
    range(kinds.length).slice(inputs),
    (node) => `${kinds[node]} ${phaseOf(node)}`,
  ).values())
    together.forEach((node, copy) => {
      slots[node] =
        pitch * cached(units, `${kinds[node]} ${copy}`, () => unitKinds.push(kinds[node]) - 1) +
        phaseOf(node);
    });
  return { laws, pitch, unitKinds, slots: nodesOf.map((nodes) => nodes.map((node) => slots[node] ?? -1)) };
}
