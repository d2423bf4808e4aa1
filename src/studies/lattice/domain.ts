import { hottestGraphs } from '../../hardware/dataflow/hot-blocks';
import { pureGraph } from '../../hardware/dataflow/pure-graph';
import { operatorFor, OperatorLibrary } from '../../hardware/operators';
import {
  type DataflowEdge,
  isOperation,
  type NamedGraph,
  type NamedNode,
  operandEdges,
  operationName,
} from '../../model/dataflow';
import { bitsOf } from '../../model/opcode';
import { baseName } from '../../model/source-file';
import { cached, largest } from '../../search/collections';
import type { DataflowInput } from '../dataflow-input';
import { type LatticeProblem, shapesKey } from './design';
import { rebalanced } from './rebalance';

/** A graph as it is mapped. The host keeps delayed values, so those leave the array and come in again. */
export interface Kernel {
  name: string;
  /** As it was given, less its memory operations. */
  original: NamedGraph;
  graph: NamedGraph;
  operands: DataflowEdge[][];
  /** The kind of operator that each node needs; null for an input, a literal or an output. */
  kinds: (string | null)[];
  operations: number[];
  /** For each node, the operations that feed it within one sample. */
  sources: number[][];
  /** For each input that stands for a delayed value: the output that gave it, and how many samples ago. */
  feedback: Map<number, { output: number; distance: number }>;
}

export interface OperatorCost {
  areaUm2: number;
  delayPs: number;
  ports: number;
}

export interface Domain {
  /** The graphs that shape the hardware, and those that are only tried on it. */
  kernels: Kernel[];
  guests: Kernel[];
  costs: Map<string, OperatorCost>;
  library: OperatorLibrary;
  wordBits: number;
}

/** Chooses the speed of each operator in the technology. */
const CLOCK_MHZ = 500;
const FAMILIES: [RegExp, string][] = [
  [/^(shl|[al]shr)$/, 'shift'],
  [/^(and|or|xor)$/, 'logic'],
  [/cmp$/, 'compare'],
];

function kindOf(node: NamedNode, addSubtract: boolean): string {
  const { opcode, type, operandType = type } = node;
  if (!operatorFor(node, undefined)) return 'wire';
  const name = FAMILIES.find(([pattern]) => pattern.test(opcode))?.[1] ?? operationName(node);
  const word = [operandType, type].find((own) => own.startsWith('f') || bitsOf(own) > 32);
  return [addSubtract && name === 'sub' ? 'add' : name, word].filter(Boolean).join(' ');
}

/** An operator is as wide as a word. Subtracting takes gates beside the adder. */
function costOf(
  node: NamedNode,
  kind: string,
  ports: number,
  library: OperatorLibrary,
  addSubtract: boolean,
): OperatorCost {
  const use = operatorFor(node, undefined) ?? { kind: 'select', bits: 32, count: 1 };
  const { areaUm2, cycles, delayPs } = library.operator({ ...use, bits: Math.max(32, use.bits) });
  const subtracts = kind.startsWith(addSubtract ? 'add' : 'sub');
  return {
    areaUm2: areaUm2 + (subtracts ? library.areaOf('logic', 32) : 0),
    delayPs: cycles * library.periodPs || delayPs,
    ports,
  };
}

function cutAtDelays(graph: NamedGraph): Pick<Kernel, 'graph' | 'feedback'> {
  const delayed = graph.edges.filter(({ distance }) => distance > 0);
  const taps = [...new Map(delayed.map(({ from, distance }) => [`${from} ${distance}`, { from, distance }]))];
  const places = new Map(taps.map(([key], at) => [key, at]));
  const nodes = [
    ...taps.map(([, { from, distance }]): NamedNode => ({
      id: `${graph.nodes[from].id}[n-${distance}]`,
      opcode: 'input',
      type: graph.nodes[from].type,
    })),
    ...graph.nodes,
  ];
  const edges = graph.edges.map(({ from, to, port, distance }) => ({
    from: places.get(`${from} ${distance}`) ?? from + taps.length,
    to: to + taps.length,
    port,
    distance: 0,
  }));
  const outputs = new Map<number, number>();
  const outputFor = (from: number): number =>
    cached(outputs, from, () => {
      const { id, type } = graph.nodes[from];
      edges.push({ from: from + taps.length, to: nodes.length, port: 0, distance: 0 });
      return nodes.push({ id: `${id}[n]`, opcode: 'output', type }) - 1;
    });
  const feedback = new Map(
    taps.map(([, { from, distance }], at) => [at, { output: outputFor(from), distance }]),
  );
  return { graph: { ...graph, nodes, edges }, feedback };
}

function kernelOf(given: NamedGraph, { addSubtract, rebalance }: LatticeProblem['knobs']): Kernel {
  const original = pureGraph(given);
  const { graph, feedback } = cutAtDelays(rebalance ? rebalanced(original) : original);
  const operands = operandEdges(graph);
  const kinds = graph.nodes.map((node) => (isOperation(node) ? kindOf(node, addSubtract) : null));
  const sources = operands.map((edges) => edges.map(({ from }) => from).filter((from) => kinds[from]));
  return {
    name: graph.name,
    original,
    graph,
    operands,
    kinds,
    operations: [...kinds.keys()].filter((node) => kinds[node]),
    sources,
    feedback,
  };
}

const domains = new WeakMap<DataflowInput, Map<string, Domain>>();

export function domainOf({ input, knobs, choices }: LatticeProblem): Domain {
  const { addSubtract, rebalance, graphs, newGraphs } = knobs;
  return cached(
    cached(domains, input, () => new Map()),
    JSON.stringify([addSubtract, rebalance, graphs, newGraphs, choices]),
    () => {
      const named = newGraphs.split(',').map((name) => name.trim());
      const isForced = ({ name }: NamedGraph): boolean => choices.forced.includes(shapesKey(name));
      const isNew = (graph: NamedGraph): boolean =>
        !isForced(graph) &&
        (named.includes(graph.name) ||
          choices.forbidden.includes(shapesKey(graph.name)) ||
          [graph.name, baseName(graph.place.file ?? '')].some((name) => /^new(?![a-z])/.test(name)));
      const usable = input.graphs.filter((graph) => pureGraph(graph).nodes.some(isOperation));
      const hottest = hottestGraphs(
        usable.filter((graph) => !isNew(graph)),
        graphs,
      );
      const [kernels, guests] = [
        usable.filter((graph) => hottest.includes(graph) || isForced(graph)),
        usable.filter(isNew),
      ].map((own) => own.map((graph) => kernelOf(graph, knobs)));
      const library = new OperatorLibrary(input.technology, CLOCK_MHZ);
      const costs = new Map<string, OperatorCost>();
      for (const { graph, kinds, operands } of [...kernels, ...guests])
        kinds.forEach(
          (kind, node) =>
            kind &&
            cached(costs, kind, () =>
              costOf(graph.nodes[node], kind, operands[node].length, library, addSubtract),
            ),
        );
      const wordBits = largest(
        kernels.flatMap(({ graph }) => graph.nodes),
        ({ type }) => bitsOf(type),
        32,
      );
      return { kernels, guests, costs, library, wordBits };
    },
  );
}
