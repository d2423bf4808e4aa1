import { type DataflowEdge, type NamedGraph, type NamedNode, operandEdges } from '../../model/dataflow';
import { cached } from '../../search/collections';

const pureGraphs = new WeakMap<NamedGraph, NamedGraph>();

/**
 * The arithmetic of a graph, for a datapath that leaves memory to its host. What a load or a call gives is an
 * input, what a load, a store or a call takes is an output, and edges that only set an order are dropped.
 */
export function pureGraph(graph: NamedGraph): NamedGraph {
  return cached(pureGraphs, graph, () => {
    const nodes: NamedNode[] = [];
    const edges: DataflowEdge[] = [];
    const places: number[] = [];
    const read = new Set(graph.edges.flatMap(({ from, port }) => (port === null ? [] : from)));
    operandEdges(graph).forEach((operands, index) => {
      const node = graph.nodes[index];
      const { id, opcode, type, line, groups } = node;
      if (opcode !== 'load' && opcode !== 'store' && opcode !== 'call') {
        places[index] = nodes.push(node) - 1;
        for (const edge of operands) edges.push({ ...edge, to: places[index] });
        return;
      }
      for (const edge of operands) {
        const name = edge.port === 0 && opcode === 'store' ? id : `${id}.${edge.port}.out`;
        const to =
          nodes.push({ id: name, name, opcode: 'output', type: graph.nodes[edge.from].type, line }) - 1;
        edges.push({ ...edge, to, port: 0 });
      }
      const name = opcode === 'store' ? `${id}.result` : id;
      if (read.has(index))
        places[index] = nodes.push({ id: name, name, opcode: 'input', type, line, groups }) - 1;
    });
    return { ...graph, nodes, edges: edges.map((edge) => ({ ...edge, from: places[edge.from] })) };
  });
}
