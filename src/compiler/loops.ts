import { type Adjacency, type Dominators, reachable, reversed } from '../search/graph';

export interface NaturalLoop {
  header: number;
  /** Ascending. */
  blocks: number[];
  /** The blocks that jump back to the header. */
  latches: number[];
  parent: number | null;
}

/** The natural loops of a graph whose nodes are in reverse postorder. Outer loops come first. */
export function findLoops(successors: Adjacency, dominators: Dominators): NaturalLoop[] {
  const predecessors = reversed(successors);
  const innermost = new Map<number, number>();
  const loops: NaturalLoop[] = [];
  predecessors.forEach((sources, header) => {
    const latches = sources.filter((source) => dominators.dominates(header, source));
    if (latches.length === 0) return;
    const body = reachable([header, ...latches], (block) => (block === header ? [] : predecessors[block]));
    const parent = innermost.get(header) ?? null;
    for (const block of body) innermost.set(block, loops.length);
    loops.push({ header, blocks: [...body].sort((a, b) => a - b), latches, parent });
  });
  return loops;
}
