import { cached } from '../../search/collections';

/** The operations of one or more laws. A node's children are the operations that feed it. */
export interface OperationGraph {
  kinds: string[];
  children: number[][];
}

/** Nodes of the first graph and of the second that correspond. */
export type Subgraph = readonly (readonly [number, number])[];

/** Of two large graphs, only about this many pairs of roots are tried. */
const MOST_ROOTS = 4000;

/**
 * COMMON_GRAPH_SET. Figure 6 goes breadth first, and on through pairs that it cannot take, so its result may be in
 * pieces. Figure 8 goes depth first, and takes only a pair that hangs on one already taken.
 */
function commonGraphSet(
  first: OperationGraph,
  second: OperationGraph,
  root: [number, number],
  isConnected: boolean,
): Subgraph {
  const list: [number, number][] = [];
  const [taken, seen] = [new Set<number>(), new Set<number>()];
  const pending = [root];
  for (let next = 0; next < pending.length;) {
    const [i, j] = isConnected ? (pending.pop() ?? root) : pending[next++];
    const pair = i * second.kinds.length + j;
    if (first.kinds[i] !== second.kinds[j] || seen.has(pair)) continue;
    seen.add(pair);
    if (!taken.has(i) && !taken.has(~j)) {
      taken.add(i).add(~j);
      list.push([i, j]);
    } else if (isConnected) continue;
    const below = first.children[i].flatMap((k) => second.children[j].map((m): [number, number] => [k, m]));
    pending.push(...(isConnected ? below.reverse() : below));
  }
  return list;
}

/** Figures 5 and 7: the distinct common subgraphs above the threshold, from every pair of roots, the largest first. */
export function commonSubgraphs(
  first: OperationGraph,
  second: OperationGraph,
  isConnected: boolean,
  threshold: number,
): Subgraph[] {
  const found = new Map<string, Subgraph>();
  const width = second.kinds.length;
  const pairs = first.kinds.length * width;
  const stride = Math.max(1, pairs / MOST_ROOTS);
  for (let at = 0; at < pairs; at += stride) {
    const [i, j] = [Math.floor(at / width), Math.floor(at) % width];
    if (first.kinds[i] !== second.kinds[j]) continue;
    const subgraph = commonGraphSet(first, second, [i, j], isConnected);
    if (subgraph.length > threshold) cached(found, subgraph.map(String).sort().join(' '), () => subgraph);
  }
  return [...found.values()].sort((a, b) => b.length - a.length);
}
