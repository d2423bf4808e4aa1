import { pureGraph } from '../../hardware/dataflow/pure-graph';
import { isCommutative, isOperation, type NamedGraph, operandEdges } from '../../model/dataflow';
import { cached, groupBy, largest, sum } from '../../search/collections';
import { reversePostorder } from '../../search/graph';
import type { DataflowInput } from '../dataflow-input';
import { COEFFICIENT, CONCENTRATION, kindOf } from './modules';

/** A rate law function, with the reactions that follow it. It is named for the first of them. */
export interface Law {
  name: string;
  graph: NamedGraph;
  reactions: NamedGraph[];
  /** How often one step of the model computes it. */
  count: number;
  kinds: (string | null)[];
  operands: number[][];
  concentrations: number;
  coefficients: number;
  /** Section 2: the cycles that its inputs need to come in through three ports. */
  pitch: number;
}

const MOST_BLOCKS = 12;

const sourcesOf = (graph: NamedGraph): number[][] =>
  operandEdges(graph).map((edges) => edges.map(({ from }) => from));

/** Equal only for graphs that differ in nothing but their inputs' names and the order of commuting operands. */
function formOf(graph: NamedGraph, shapes: Map<string, number>): string {
  const labels = graph.nodes.map((node) =>
    [
      node.opcode,
      node.type,
      node.isCoefficient,
      node.value,
      /put$/.test(node.opcode) ? '' : node.name,
    ].join(),
  );
  const trees: number[] = [];
  const operands = sourcesOf(graph).map((sources, node) => {
    const ordered = isCommutative(graph.nodes[node])
      ? sources.toSorted((a, b) => trees[a] - trees[b])
      : sources;
    trees[node] = cached(
      shapes,
      `${labels[node]} ${ordered.map((source) => trees[source])}`,
      () => shapes.size,
    );
    return ordered;
  });
  const outputs = [...graph.nodes.keys()].filter((node) => graph.nodes[node].opcode === 'output');
  const order = reversePostorder(operands, outputs);
  const places = new Map(order.map((node, place) => [node, place]));
  return order
    .map((node) => `${labels[node]} ${operands[node].map((source) => places.get(source))}`)
    .join(';');
}

function lawOf(reactions: NamedGraph[]): Law {
  const [graph] = reactions;
  const kinds = graph.nodes.map(kindOf);
  const [concentrations, coefficients] = [CONCENTRATION, COEFFICIENT].map(
    (kind) => kinds.filter((own) => own === kind).length,
  );
  return {
    name: graph.name,
    graph,
    reactions,
    count: sum(reactions, ({ weight }) => weight),
    kinds,
    operands: sourcesOf(graph),
    concentrations,
    coefficients,
    pitch: Math.max(1, concentrations, Math.ceil(coefficients / 2)),
  };
}

export const hasState = ({ edges }: NamedGraph): boolean =>
  edges.some(({ distance, port }) => distance > 0 && port !== null);

const lawsByInput = new WeakMap<DataflowInput, Law[]>();

/** The distinct functions of an input; of a program, those of its hottest blocks. */
export function lawsOf(input: DataflowInput): Law[] {
  return cached(lawsByInput, input, () => {
    const graphs = input.graphs.filter((graph) => !hasState(graph) && graph.weight > 0).map(pureGraph);
    const blocks = graphs
      .filter(({ origin, nodes }) => origin === 'program' && nodes.some(isOperation))
      .slice(0, MOST_BLOCKS);
    const shapes = new Map<string, number>();
    const taken = [...blocks, ...graphs.filter(({ origin }) => origin !== 'program')];
    return [...groupBy(taken, (graph) => formOf(graph, shapes)).values()].map(lawOf);
  });
}

export const pitchOf = (laws: readonly Law[]): number => largest(laws, ({ pitch }) => pitch);

/** The cycles that a core of these laws is busy in one step of the model. */
export const loadOf = (laws: readonly Law[]): number => pitchOf(laws) * sum(laws, ({ count }) => count);
