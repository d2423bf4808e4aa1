import { cached } from '../search/collections';
import { type Adjacency, type Dominators, reversed } from '../search/graph';
import type { NaturalLoop } from './loops';

/** A function's control flow, with its blocks in reverse postorder. */
export interface FlowGraph {
  successors: Adjacency;
  /** Blocks that return. One with no successor that does not, such as a call to exit, is a dead end. */
  returns: ReadonlySet<number>;
  dominators: Dominators;
  loops: readonly NaturalLoop[];
}

export interface RegionNode {
  kind: 'loop' | 'branch' | 'block';
  /** Ascending, so the entry comes first. */
  blocks: number[];
  loop?: number;
  children: RegionNode[];
}

/** Stands for the caller, as the exit of a region that returns. */
const CALLER = -1;

/** The blocks from `entry` up to but excluding `exit`, if control enters them only at `entry`. */
function blocksBetween(
  graph: FlowGraph,
  predecessors: Adjacency,
  entry: number,
  exit: number,
  mostBlocks: number,
): Set<number> | null {
  const inside = new Set([entry]);
  for (const block of inside) {
    if (!graph.dominators.dominates(entry, block) || inside.size > mostBlocks) return null;
    if (graph.returns.has(block) && exit !== CALLER) return null;
    for (const next of graph.successors[block]) if (next !== exit) inside.add(next);
  }
  for (const block of inside) {
    if (block !== entry && predecessors[block].some((source) => !inside.has(source))) return null;
  }
  return inside;
}

/**
 * Where a region around `core` might end: a block that the core immediately dominates, one that
 * control can leave the entry's dominance for, or any that follows a cycle with two ways in.
 */
function possibleExits(graph: FlowGraph, core: readonly number[]): number[] {
  const { dominators, successors } = graph;
  const inCore = new Set(core);
  const exits = new Set([CALLER]);
  let isIrreducible = false;
  for (let block = core[0]; block < successors.length; block++) {
    if (!dominators.dominates(core[0], block)) continue;
    if (!inCore.has(block) && (isIrreducible || inCore.has(dominators.parent[block]))) exits.add(block);
    for (const next of successors[block]) {
      isIrreducible ||= next <= block && !dominators.dominates(next, block);
      if (next === core[0] || !dominators.dominates(core[0], next)) exits.add(next);
    }
  }
  return [...exits].reverse();
}

/** The smallest single-entry single-exit region that starts at `core[0]` and passes `accept`. */
function smallestRegion(
  graph: FlowGraph,
  predecessors: Adjacency,
  core: readonly number[],
  accept: (blocks: Set<number>) => boolean,
): number[] | null {
  let smallest: Set<number> | null = null;
  for (const exit of possibleExits(graph, core)) {
    const blocks = blocksBetween(graph, predecessors, core[0], exit, (smallest?.size ?? Infinity) - 1);
    if (blocks && accept(blocks)) smallest = blocks;
  }
  return smallest && [...smallest].sort((a, b) => a - b);
}

/** Hangs `region` in the forest under `siblings`, unless it would cut across a region already there. */
function insert(
  siblings: RegionNode[],
  region: RegionNode,
  membersOf: (node: RegionNode) => Set<number>,
): void {
  const members = membersOf(region);
  const touching = siblings.filter((node) => node.blocks.some((block) => members.has(block)));
  const holder = touching.find((node) => region.blocks.every((block) => membersOf(node).has(block)));
  if (holder && holder.kind !== 'block') {
    if (holder.blocks.length > region.blocks.length) insert(holder.children, region, membersOf);
  } else if (touching.every((node) => node.blocks.every((block) => members.has(block)))) {
    region.children = touching;
    const adopted = new Set(touching);
    const rest = siblings.filter((node) => !adopted.has(node));
    siblings.splice(0, siblings.length, ...[...rest, region].sort((a, b) => a.blocks[0] - b.blocks[0]));
  }
}

/**
 * The program structure tree of one function. A region is entered only at its first block and left
 * only for one block, though by any number of edges. Each loop and each branch gets the smallest such
 * region, if it has one: a loop that returns early takes in the code up to the function's end, and
 * irreducible flow stays whole inside the branch that leads into it.
 */
export function findRegions(graph: FlowGraph): RegionNode[] {
  const predecessors = reversed(graph.successors);
  const forest = graph.successors.map((_, block): RegionNode => ({
    kind: 'block',
    blocks: [block],
    children: [],
  }));
  const memberSets = new Map<RegionNode, Set<number>>();
  const membersOf = (node: RegionNode): Set<number> => cached(memberSets, node, () => new Set(node.blocks));

  graph.loops.forEach((natural, loop) => {
    const blocks = smallestRegion(graph, predecessors, natural.blocks, (found) =>
      natural.blocks.every((block) => found.has(block)),
    );
    if (blocks) insert(forest, { kind: 'loop', blocks, loop, children: [] }, membersOf);
  });
  graph.successors.forEach((targets, entry) => {
    if (new Set(targets).size < 2) return;
    // A region that jumps back to its own entry is a loop, or a part of one.
    const blocks = smallestRegion(
      graph,
      predecessors,
      [entry],
      (found) => found.size > 1 && !predecessors[entry].some((source) => found.has(source)),
    );
    if (blocks) insert(forest, { kind: 'branch', blocks, children: [] }, membersOf);
  });
  return forest;
}
