import type { DataflowGraph } from '../../model/dataflow';
import type { Program } from '../../model/program';
import { cached } from '../../search/collections';
import type { Schedule, Timing } from '../placement';
import { operandBits, widthsOf } from './widths';

/** The bits in the chains of registers behind the units. A chain has a word for each pass in flight. */
export function chainBits(
  graph: DataflowGraph,
  timings: readonly Timing[],
  { startPs, finishPs }: Schedule,
  periodPs: number,
  interval: number,
): number {
  const { nodes, edges } = graph;
  const widths = widthsOf(graph);
  // Wiring reads its operands when it is read itself, and needs a register only to reach the next pass.
  const [inPass, inAny] = [0, 1].map(() => new Int32Array(nodes.length).fill(-1));
  const isWiring = (node: number): boolean => timings[node].cycles + timings[node].delayPs === 0;
  let bits = 0;
  for (let at = edges.length - 1; at >= 0; at--) {
    const { from, to, port, distance } = edges[at];
    if (port === null) continue;
    if (nodes[to].opcode === 'output') {
      bits += widths[to];
      continue;
    }
    const cycle = Math.max(Math.floor(startPs[to] / periodPs), isWiring(to) ? inPass[to] : -1);
    if (distance === 0) inPass[from] = Math.max(inPass[from], cycle);
    if (distance > 0 || !isWiring(from)) inAny[from] = Math.max(inAny[from], cycle + distance * interval);
  }
  nodes.forEach(({ opcode }, node) => {
    const lifetime = inAny[node] - Math.max(1, Math.ceil(finishPs[node] / periodPs)) + 1;
    if (lifetime > 0 && opcode !== 'constant') bits += widths[node] * Math.ceil(lifetime / interval);
  });
  return bits;
}

/** For each node, the bits of multiplexer that it adds if it takes its turn on a unit or a port. */
export function selectorBits({ accesses }: Program, graph: DataflowGraph): number[] {
  const firstOfFamily = new Map<number, number>();
  return graph.nodes.map(({ opcode, access }, node) => {
    if (access === undefined) return operandBits(graph, node);
    const { family, strides } = accesses[access];
    const isStream = strides.length > 0;
    // Streams of one family differ by a constant, and reach a port through one input.
    const addressBits = isStream && cached(firstOfFamily, family, () => node) !== node ? 0 : 32;
    return addressBits + (opcode === 'store' ? operandBits(graph, node, Number(!isStream)) : 0);
  });
}
