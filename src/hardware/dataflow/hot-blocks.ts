import {
  type DataflowGraph,
  isOperation,
  type NamedGraph,
  type NamedNode,
  operationName,
  uniqueNamer,
} from '../../model/dataflow';
import type { Program } from '../../model/program';
import { Counts } from '../../model/program-queries';
import { blockGraph } from './program-graphs';

const MOST_BLOCKS = 256;

/** The operations that a graph carries out over the whole run. */
const workOf = ({ nodes, weight }: NamedGraph): number => weight * nodes.filter(isOperation).length;

/** The `count` graphs with the most work, in their own order. */
export function hottestGraphs(graphs: readonly NamedGraph[], count: number): NamedGraph[] {
  const chosen = new Set(graphs.toSorted((a, b) => workOf(b) - workOf(a)).slice(0, count));
  return graphs.filter((graph) => chosen.has(graph));
}

function namedNodes({ nodes }: DataflowGraph): NamedNode[] {
  const unique = uniqueNamer();
  return nodes.map((node) => {
    const { opcode, name, value } = node;
    const stem =
      opcode === 'constant' || opcode === 'input' ? String(value ?? name ?? opcode) : operationName(node);
    return {
      ...node,
      id: unique(['load', 'store', 'call'].includes(opcode) && name ? `${stem} ${name}` : stem),
    };
  });
}

/**
 * A graph for each basic block that ran and can become hardware, the hottest first. A call stays a node,
 * since the callee's blocks are graphs of their own. A block is named for its function and its first line.
 */
export function hotBlockGraphs(program: Program): NamedGraph[] {
  const counts = new Counts(program);
  const unique = uniqueNamer();
  const regions = new Map(
    program.regions.flatMap(({ kind, blocks }, id) => (kind === 'block' ? [[blocks[0], id]] : [])),
  );
  const graphs = program.blocks.flatMap(({ function: owner, forbidden, lines }, block): NamedGraph[] => {
    const { name, file, line: firstLine, region } = program.functions[owner];
    const weight = counts.block(block);
    if (weight === 0 || forbidden || file === program.driver?.file) return [];
    const graph = blockGraph(program, block, null, false);
    if (!graph.nodes.some((node) => isOperation(node) && node.opcode !== 'call')) return [];
    const line = lines.at(0) ?? firstLine;
    const about = { weight, place: { file, line }, block, region: regions.get(block) ?? region };
    return [
      { name: unique(`${name}:${line}`), origin: 'program', ...about, ...graph, nodes: namedNodes(graph) },
    ];
  });
  return graphs.sort((a, b) => workOf(b) - workOf(a)).slice(0, MOST_BLOCKS);
}
