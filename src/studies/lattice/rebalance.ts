import {
  type DataflowEdge,
  type NamedGraph,
  type NamedNode,
  operandEdges,
  outgoingEdges,
} from '../../model/dataflow';
import { largest } from '../../search/collections';

const ASSOCIATIVE = 'add mul and or xor fadd fmul'.split(' ');

/**
 * Figure 5: each chain of one associative operation becomes the lowest tree over the same operands, by always
 * joining the two that are ready first. The tree's nodes keep the chain's names.
 */
export function rebalanced(graph: NamedGraph): NamedGraph {
  const [operands, outgoing] = [operandEdges(graph), outgoingEdges(graph)];
  const isInner = (node: number): boolean => {
    const [{ opcode, type }, [use, other]] = [graph.nodes[node], outgoing[node]];
    const user = use && !other && use.distance === 0 ? graph.nodes[use.to] : undefined;
    return ASSOCIATIVE.includes(opcode) && user?.opcode === opcode && user.type === type;
  };
  const nodes: NamedNode[] = [];
  const edges: DataflowEdge[] = [];
  const [places, heights] = [[] as number[], [] as number[]];
  type Source = Pick<DataflowEdge, 'from' | 'distance'>;
  const heightOf = ({ from, distance }: Source): number => (distance > 0 ? 0 : heights[from]);
  const add = (node: number, sources: Source[]): void => {
    places[node] = nodes.push(graph.nodes[node]) - 1;
    heights[node] = largest(sources, (source) => heightOf(source) + 1);
    sources.forEach(({ from, distance }, port) => edges.push({ from, to: places[node], port, distance }));
  };
  for (const root of graph.nodes.keys()) {
    if (isInner(root)) continue;
    const [chain, leaves] = [[root], [] as Source[]];
    for (const node of chain)
      for (const edge of operands[node]) {
        if (isInner(edge.from)) chain.push(edge.from);
        else leaves.push(edge);
      }
    for (const inner of chain.slice(1).sort((a, b) => a - b)) {
      add(inner, leaves.sort((a, b) => heightOf(a) - heightOf(b) || a.from - b.from).splice(0, 2));
      leaves.push({ from: inner, distance: 0 });
    }
    add(root, leaves);
  }
  return { ...graph, nodes, edges: edges.map((edge) => ({ ...edge, from: places[edge.from] })) };
}
