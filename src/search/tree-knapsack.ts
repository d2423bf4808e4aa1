import { cached, largest, sum } from './collections';
import { choicesAt, type Staircase, StaircasePool } from './staircase';

export interface Version {
  cost: number;
  merit: number;
}

/** Taking a version of a node rules out its other versions, its ancestors and its descendants. */
export interface KnapsackNode<V extends Version> {
  /** The caller's number for it, by which a watcher knows it. */
  id?: number;
  versions: readonly V[];
  children: readonly KnapsackNode<V>[];
  /** Further subtrees that taking this node rules out. Each must come after it in preorder. */
  excludes?: readonly KnapsackNode<V>[];
  /** One of its versions must be taken. Its ancestors must have none. */
  required?: boolean;
}

export interface KnapsackFront<V> {
  /** Both strictly rising. */
  costs: Float64Array;
  merits: Float64Array;
  /** No point was thinned away and no exclusion was widened. */
  exact: boolean;
  selectionAt(index: number): V[];
}

/**
 * Sees the fronts that reach a node, those that wait after its subtree once its versions are added, and at
 * last the result. There is one front for each set of pending exclusions, and their buffers are reused.
 */
export type KnapsackWatcher = (
  event: 'reach' | 'add' | 'end',
  node: KnapsackNode<Version>,
  fronts: Iterable<Staircase<Version>>,
) => void;

export interface KnapsackOptions {
  /** Thins points whose merits are within this fraction of each other; 0 keeps them all. */
  tolerance?: number;
  /** Only a front with more points than this is thinned. */
  thinAbove?: number;
  /** Sets of pending exclusions that are told apart at one position; beyond this they are lumped together. */
  mostStates?: number;
  watch?: KnapsackWatcher;
}

/** A tolerance for a quick first front, which in practice stays within 1% of the exact one. */
export const COARSE_TOLERANCE = 0.009;

/** Thinning takes a pass of its own, so it waits until a front has grown by this factor. */
const GROWTH_BEFORE_THINNING = 1.2;
/** Points merged between two pauses. */
const WORK_PER_PAUSE = 2e6;
const MERGE_OVERHEAD = 500;

interface Step<V extends Version> {
  node: KnapsackNode<V>;
  /** The position after its subtree. */
  end: number;
}

/** Preorder, with cheap subtrees first where exclusions allow: fronts then stay small for as long as they can. */
function flatten<V extends Version>(root: KnapsackNode<V>): Step<V>[] {
  const nodes = [root];
  for (const node of nodes) for (const child of node.children) nodes.push(child);
  const excluded = new Set(nodes.flatMap((node) => node.excludes ?? []));
  const facts = new Map<KnapsackNode<V>, { size: number; cost: number; tied: boolean }>();
  const factsOf = (node: KnapsackNode<V>): { size: number; cost: number; tied: boolean } =>
    cached(facts, node, () => {
      const below = node.children.map(factsOf);
      return {
        size: 1 + sum(below, ({ size }) => size),
        cost: largest(
          node.versions,
          ({ cost }) => cost,
          sum(below, ({ cost }) => cost),
        ),
        tied: excluded.has(node) || Boolean(node.excludes?.length) || below.some(({ tied }) => tied),
      };
    });
  for (const node of nodes.toReversed()) factsOf(node);

  const steps: Step<V>[] = [];
  const rank = (node: KnapsackNode<V>): number => (factsOf(node).tied ? -1 : factsOf(node).cost);
  for (let stack = [root], node = stack.pop(); node; node = stack.pop()) {
    steps.push({ node, end: steps.length + factsOf(node).size });
    for (const child of node.children.toSorted((a, b) => rank(a) - rank(b)).reverse()) stack.push(child);
  }
  return steps;
}

/**
 * The front of cost against merit over all selections. It walks the tree in preorder: the front at a node
 * passes on to the next node, and with each version added to the node after its subtree. Each step is a
 * linear merge, where combining two subtrees' fronts would be a product. It yields now and then, so that
 * a caller can stop it.
 */
export function* solveTreeKnapsack<V extends Version>(
  root: KnapsackNode<V>,
  { tolerance = 0, thinAbove = 0, mostStates = 48, watch }: KnapsackOptions = {},
): Generator<null, KnapsackFront<V>> {
  const steps = flatten(root);
  const positionOf = new Map(steps.map(({ node }, position) => [node, position]));
  // Excluded subtrees are numbered from the last, so that those still ahead are the low bits of a state.
  const gates = [...new Set(steps.flatMap(({ node }) => node.excludes ?? []))]
    .map((node) => positionOf.get(node) ?? -1)
    .sort((a, b) => b - a);
  const bitAt = new Map(gates.map((position, bit) => [position, 1n << BigInt(bit)]));
  const ahead = new Array<bigint>(steps.length + 1).fill(0n);
  for (let position = steps.length - 1; position >= 0; position--)
    ahead[position] = ahead[position + 1] | (bitAt.get(position) ?? 0n);

  const pool = new StaircasePool<V>();
  const waiting = new Map<number, Map<bigint, Staircase<V>>>([[0, new Map([[0n, pool.origin()]])]]);
  let exact = true;
  let work = 0;
  let thinnedSize = 0;
  const offer = (position: number, ruledOut: bigint, front: Staircase<V>, version: V | null): void => {
    const states = cached(waiting, position, () => new Map());
    let state = ruledOut & ahead[position];
    if (!states.has(state) && states.size >= mostStates && state !== 0n)
      [state, exact] = [ahead[position], false];
    const present = states.get(state);
    if (!present && !version) {
      front.owners++;
      states.set(state, front);
      return;
    }
    states.set(state, pool.merge(present, front, version?.cost ?? 0, version?.merit ?? 0, version));
    work += front.size + MERGE_OVERHEAD;
    if (present) pool.release(present);
  };
  const thinned = (front: Staircase<V>): Staircase<V> => {
    if (tolerance === 0 || front.size <= Math.max(thinAbove, GROWTH_BEFORE_THINNING * thinnedSize))
      return front;
    const result = pool.thin(front, tolerance);
    thinnedSize = result.size;
    exact &&= result.size === front.size;
    pool.release(front);
    return result;
  };

  for (const [position, { node, end }] of steps.entries()) {
    const excludes = (node.excludes ?? []).reduce(
      (bits, other) => bits | (bitAt.get(positionOf.get(other) ?? -1) ?? 0n),
      0n,
    );
    watch?.('reach', node, waiting.get(position)?.values() ?? []);
    for (const [state, whole] of waiting.get(position) ?? []) {
      const front = node.versions.length > 0 ? thinned(whole) : whole;
      if (state & (bitAt.get(position) ?? 0n)) {
        offer(end, state, front, null);
      } else {
        if (!node.required) offer(position + 1, state, front, null);
        for (const version of node.versions) offer(end, state | excludes, front, version);
      }
      pool.release(front);
    }
    watch?.('add', node, waiting.get(end)?.values() ?? []);
    waiting.delete(position);
    if (work > WORK_PER_PAUSE) {
      work = 0;
      yield null;
    }
  }

  const last = waiting.get(steps.length)?.get(0n);
  const result = last && thinned(last);
  watch?.('end', root, result ? [result] : []);
  const { points, size, trace } = result ?? { points: [], size: 0, trace: null };
  return {
    costs: Float64Array.from({ length: size }, (_, index) => points[2 * index]),
    merits: Float64Array.from({ length: size }, (_, index) => points[2 * index + 1]),
    exact,
    selectionAt: (index) => choicesAt(trace, index),
  };
}
