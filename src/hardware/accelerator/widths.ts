import { type DataflowEdge, type DataflowGraph, type DataflowNode, operandEdges } from '../../model/dataflow';
import { bitsOf } from '../../model/opcode';
import { cached, largest, sum } from '../../search/collections';
import type { Operator } from '../operators';

/** Operations whose low bits depend only on their operands' low bits. */
const FROM_LOW_BITS = /^(add|sub|mul|and|or|xor|shl|select|[zs]ext|trunc|freeze|output)$/;

const lengthOf = (value?: number): number =>
  value !== undefined && value >= 0 ? value.toString(2).length : Infinity;

const operandLists = new WeakMap<DataflowGraph, DataflowEdge[][]>();
const operandsIn = (graph: DataflowGraph): DataflowEdge[][] =>
  cached(operandLists, graph, () => operandEdges(graph));

/** From the bits that vary in each operand. NaN if any bit may. */
function varyingBits({ opcode, type, value }: DataflowNode, [a, b, c]: number[], shift: number): number {
  // A small integer fills only the sign, the exponent and the top of a fraction.
  if (opcode === 'sitofp' || opcode === 'uitofp') return a + (type === 'f32' ? 9 : 12);
  switch (type[0] === 'i' && opcode) {
    case 'constant':
      return lengthOf(value);
    case 'zext':
    case 'sext':
    case 'trunc':
    case 'freeze':
    case 'output':
      return a;
    case 'select':
      return Math.max(b, c);
    case 'and':
      return Math.min(a, b);
    case 'or':
    case 'xor':
      return Math.max(a, b);
    case 'add':
      return Math.max(a, b) + 1;
    case 'mul':
      return a + b;
    case 'shl':
      return a + shift;
    case 'lshr':
    case 'ashr':
      return bitsOf(type) - shift;
    default:
      return NaN;
  }
}

const knownWidths = new WeakMap<DataflowGraph, number[]>();

/** The bits of each value that synthesis keeps: those that can vary, and that something reads. */
export function widthsOf(graph: DataflowGraph): number[] {
  return cached(knownWidths, graph, () => {
    const { nodes } = graph;
    const operands = operandsIn(graph);
    const constantOf = (node: number): number | undefined => nodes[operands[node][1]?.from]?.value;
    const varying: number[] = [];
    nodes.forEach((own, node) => {
      const given = operands[node].map(({ from, distance }) =>
        distance > 0 ? bitsOf(nodes[from].type) : varying[from],
      );
      varying.push(Math.min(bitsOf(own.type), varyingBits(own, given, constantOf(node) ?? NaN) || Infinity));
    });

    const read = nodes.map(() => Infinity);
    for (const edges of operands) for (const { from, distance } of edges) if (distance === 0) read[from] = 0;
    for (const edges of operands)
      for (const { from, distance } of edges) if (distance > 0) read[from] = Infinity;
    for (let node = nodes.length - 1; node >= 0; node--) {
      const { opcode, type } = nodes[node];
      const needed = Math.min(
        read[node],
        bitsOf(type),
        opcode === 'and' ? lengthOf(constantOf(node)) : Infinity,
      );
      operands[node].forEach(({ from, port }) => {
        const isAmount = opcode === 'shl' && port === 1;
        read[from] = Math.max(read[from], FROM_LOW_BITS.test(opcode) && !isAmount ? needed : Infinity);
      });
    }
    return varying.map((bits, node) => Math.min(bits, read[node]));
  });
}

/** The bits that vary among a node's operands, or in one of them. */
export function operandBits(graph: DataflowGraph, node: number, port?: number): number {
  return sum(operandsIn(graph)[node], (edge) => {
    const { type, value } = graph.nodes[edge.from];
    if ((port ?? edge.port) !== edge.port) return 0;
    return edge.distance > 0 ? bitsOf(type) : value === undefined ? widthsOf(graph)[edge.from] : 0;
  });
}

/** The bits in each word of a stream's FIFO. */
export const streamBits = (graph: DataflowGraph, node: number): number =>
  graph.nodes[node].opcode === 'store' ? operandBits(graph, node, 0) : widthsOf(graph)[node];

/** With one operand fixed, an adder is made of half adders, and a comparator or an xor has a small gate for each bit. */
const WITH_CONSTANT: Partial<Record<string, number>> = {
  add: 0.5,
  sub: 0.5,
  select: 0.5,
  icmp: 0.25,
  xor: 0.25,
};

/** The bits of partial product that reach a result. */
function partialProducts(a: number, b: number, result: number): number {
  let bits = 0;
  for (let row = 0; row < a; row++) bits += Math.max(0, Math.min(b, result - row));
  return bits;
}

/** The part of a whole operator that each node keeps, once synthesis has used its widths and constants. */
function keptShares(graph: DataflowGraph, operators: readonly (Operator | null)[]): number[] {
  const { nodes } = graph;
  const widths = widthsOf(graph);
  return operandsIn(graph).map((edges, node) => {
    const { opcode, type, operandType = type } = nodes[node];
    const [bits, [a, b]] = [bitsOf(operandType), edges.map(({ from }) => widths[from])];
    if (opcode === 'sitofp' || opcode === 'uitofp') return Math.min(1, a / bits);
    if (operators[node]?.resource)
      return opcode === 'mul' ? partialProducts(a, b, widths[node]) / partialProducts(bits, bits, bits) : 1;
    const hasConstant = edges.some(({ from, distance }) => distance === 0 && nodes[from].value !== undefined);
    const used = opcode === 'icmp' ? Math.max(a, b) : FROM_LOW_BITS.test(opcode) ? widths[node] : bits;
    return (used / bits) * ((hasConstant && WITH_CONSTANT[opcode]) || 1);
  });
}

/** Operators at the area that synthesis leaves them. A unit on which several take turns fits the largest. */
export function trimOperators(
  graph: DataflowGraph,
  operators: readonly (Operator | null)[],
): (Operator | null)[] {
  const shares = keptShares(graph, operators);
  const ofResource = new Map<string, number>();
  const shareOf = (resource: string): number =>
    cached(ofResource, resource, () =>
      largest(shares.keys(), (node) => (operators[node]?.resource === resource ? shares[node] : 0)),
    );
  return operators.map(
    (operator, node) =>
      operator && {
        ...operator,
        areaUm2: operator.areaUm2 * (operator.resource ? shareOf(operator.resource) : shares[node]),
      },
  );
}
