import { pureGraph } from '../../hardware/dataflow/pure-graph';
import {
  type DataflowEdge,
  isCommutative,
  isOperation,
  type NamedGraph,
  type NamedNode,
  operandEdges,
  operationName,
  outgoingEdges,
} from '../../model/dataflow';
import { cached, groupBy } from '../../search/collections';
import type { DataflowInput } from '../dataflow-input';
import type { FoldingProblem } from './design';
import { ALL_GRAPHS } from '../graph-knob';

export const DELAY = 'delay';

/** A graph in which each tap of a delay line is a node, so that a core can hold delays as the paper's do. */
export interface Model {
  original: NamedGraph;
  nodes: NamedNode[];
  operands: DataflowEdge[][];
  outgoing: DataflowEdge[][];
  /** What each node does; null for an input, a constant or an output. */
  operations: (string | null)[];
  /** Equal for nodes that one unit can carry out. */
  kinds: string[];
  indexOf: Map<string, number>;
}

function sideBySide(graphs: NamedGraph[]): NamedGraph {
  const all: NamedGraph = { ...graphs[0], name: ALL_GRAPHS, nodes: [], edges: [] };
  for (const { name, nodes, edges } of graphs) {
    const offset = all.nodes.length;
    for (const edge of edges) all.edges.push({ ...edge, from: edge.from + offset, to: edge.to + offset });
    for (const node of nodes)
      all.nodes.push({
        ...node,
        id: `${name}/${node.id}`,
        groups: [name, ...(node.groups ?? []).map((group) => `${name}/${group}`)],
      });
  }
  return all;
}

function withDelayNodes(graph: NamedGraph): NamedGraph {
  const delayed = graph.edges.filter(({ distance }) => distance > 0);
  const taps = [...groupBy(delayed, ({ from }) => from)].flatMap(([from, edges]) =>
    [...new Set(edges.map(({ distance }) => distance))]
      .sort((a, b) => a - b)
      .map((distance) => ({ from, distance })),
  );
  const places = new Map(taps.map(({ from, distance }, tap) => [`${from} ${distance}`, tap]));
  const lines = taps.map(({ from, distance }, to): DataflowEdge =>
    taps[to - 1]?.from === from
      ? { from: to - 1, to, port: 0, distance: distance - taps[to - 1].distance }
      : { from: from + taps.length, to, port: 0, distance },
  );
  const nodes = taps.map(({ from, distance }): NamedNode => {
    const { id, type } = graph.nodes[from];
    return { id: `${id}[n-${distance}]`, opcode: 'freeze', type, name: DELAY };
  });
  const edges = graph.edges.map(({ from, to, port, distance }) => ({
    from: places.get(`${from} ${distance}`) ?? from + taps.length,
    to: to + taps.length,
    port,
    distance: 0,
  }));
  return { ...graph, nodes: [...nodes, ...graph.nodes], edges: [...lines, ...edges] };
}

const foldedOperation = (node: NamedNode): string =>
  node.opcode === 'freeze' && node.name === DELAY ? DELAY : operationName(node);

const models = new WeakMap<DataflowInput, Map<string, Model>>();

export function modelOf({ input, knobs: { kernel } }: FoldingProblem): Model {
  return cached(
    cached(models, input, () => new Map()),
    kernel,
    () => {
      const chosen = input.graphs.find(({ name }) => name === kernel);
      const original = chosen ? pureGraph(chosen) : sideBySide(input.graphs.map(pureGraph));
      const graph = withDelayNodes(original);
      const { nodes } = graph;
      return {
        original,
        nodes,
        operands: operandEdges(graph),
        outgoing: outgoingEdges(graph),
        operations: nodes.map((node) => (isOperation(node) ? foldedOperation(node) : null)),
        kinds: nodes.map(({ opcode, name, type, operandType }) => [opcode, name, type, operandType].join()),
        indexOf: new Map(nodes.map(({ id }, index) => [id, index])),
      };
    },
  );
}

/** A delay that is in no core is only a register, so it goes back onto the edges. Null for such a node. */
export function wiresOf(
  { operands, operations }: Model,
  isInCore: (node: number) => boolean,
): (DataflowEdge[] | null)[] {
  const isRegister = (node: number): boolean => operations[node] === DELAY && !isInCore(node);
  return operands.map((edges, node) =>
    isRegister(node)
      ? null
      : edges.map(({ from, to, port, distance }) => {
          for (; isRegister(from); from = operands[from][0].from) distance += operands[from][0].distance;
          return { from, to, port, distance };
        }),
  );
}

/** The operand that an edge is, or -1 where the operands may change places. */
export const portOf = ({ nodes }: Model, { to, port }: DataflowEdge): number =>
  isCommutative(nodes[to]) ? -1 : (port ?? 0);

/** Equal for two lists of nodes exactly when they are isomorphic, place by place. */
export function shapeOf(model: Model, members: readonly number[]): string {
  const places = new Map(members.map((node, place) => [node, place]));
  const linksOf = (node: number): string[] =>
    model.operands[node].flatMap((edge) =>
      places.has(edge.from) ? `${places.get(edge.from)} ${portOf(model, edge)} ${edge.distance}` : [],
    );
  return members.map((node) => `${model.kinds[node]}(${linksOf(node).sort().join()})`).join();
}

/** In the paper's notation: {2mul,add}. */
export function coreName(operations: readonly (string | null)[]): string {
  const counts = [...groupBy(operations, String)].sort(([a], [b]) => (a < b ? 1 : -1));
  return `{${counts.map(([name, { length }]) => (length > 1 ? length : '') + name).join()}}`;
}
