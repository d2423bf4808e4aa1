/** A directed graph on 0..n-1, as each node's successors. */
export type Adjacency = readonly (readonly number[])[];

export function reversed(successors: Adjacency): number[][] {
  const predecessors = successors.map((): number[] => []);
  successors.forEach((targets, node) => targets.forEach((target) => predecessors[target].push(node)));
  return predecessors;
}

/** The nodes reachable from `roots`, each before its successors except along an edge that closes a cycle. */
export function reversePostorder(successors: Adjacency, roots: readonly number[]): number[] {
  const seen = new Uint8Array(successors.length);
  const order: number[] = [];
  for (const root of roots) {
    if (seen[root]) continue;
    seen[root] = 1;
    // Last successor first, so that the first one comes first in the reversed order.
    const stack = [{ node: root, left: successors[root].length }];
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.left === 0) {
        order.push(top.node);
        stack.pop();
        continue;
      }
      const next = successors[top.node][--top.left];
      if (seen[next]) continue;
      seen[next] = 1;
      stack.push({ node: next, left: successors[next].length });
    }
  }
  return order.reverse();
}

/** Everything reachable from `roots`, the roots included. */
export function reachable<T>(roots: Iterable<T>, successorsOf: (node: T) => Iterable<T>): Set<T> {
  const found = new Set(roots);
  for (const node of found) for (const next of successorsOf(node)) found.add(next);
  return found;
}

/** Strongly connected components in topological order (Kosaraju). */
export function stronglyConnectedComponents(successors: Adjacency): number[][] {
  const predecessors = reversed(successors);
  const taken = new Uint8Array(successors.length);
  const components: number[][] = [];
  for (const root of reversePostorder(successors, [...successors.keys()].reverse())) {
    if (taken[root]) continue;
    const component = [...reachable([root], (node) => predecessors[node].filter((other) => !taken[other]))];
    for (const node of component) taken[node] = 1;
    components.push(component);
  }
  return components;
}

export interface Dominators {
  /** Each node's immediate dominator; -1 for the root and for unreachable nodes. */
  parent: Int32Array;
  dominates(ancestor: number, node: number): boolean;
}

/** The iterative algorithm of Cooper, Harvey and Kennedy. */
export function findDominators(successors: Adjacency, root: number): Dominators {
  const order = reversePostorder(successors, [root]);
  const rank = new Int32Array(successors.length).fill(-1);
  order.forEach((node, index) => (rank[node] = index));
  const predecessors = reversed(successors);
  const parent = new Int32Array(successors.length).fill(-1);
  const meet = (a: number, b: number): number => {
    while (a !== b) {
      if (rank[a] > rank[b]) a = parent[a];
      else b = parent[b];
    }
    return a;
  };
  for (let changed = true; changed;) {
    changed = false;
    for (const node of order.slice(1)) {
      const next = predecessors[node].filter((other) => other === root || parent[other] >= 0).reduce(meet);
      changed ||= parent[node] !== next;
      parent[node] = next;
    }
  }

  const size = new Int32Array(successors.length).fill(1);
  for (const node of order.slice(1).reverse()) size[parent[node]] += size[node];
  const first = new Int32Array(successors.length).fill(-1);
  const nextFree = new Int32Array(successors.length);
  for (const node of order) {
    first[node] = node === root ? 0 : nextFree[parent[node]];
    if (node !== root) nextFree[parent[node]] += size[node];
    nextFree[node] = first[node] + 1;
  }
  return {
    parent,
    dominates: (ancestor, node) =>
      first[ancestor] >= 0 &&
      first[node] >= first[ancestor] &&
      first[node] < first[ancestor] + size[ancestor],
  };
}

export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = Int32Array.from({ length: size }, (_, index) => index);
  }

  /** The smallest member of the item's set. */
  find(item: number): number {
    while (this.parent[item] !== item) item = this.parent[item] = this.parent[this.parent[item]];
    return item;
  }

  join(a: number, b: number): void {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    this.parent[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }
}
