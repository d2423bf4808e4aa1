import { nonDominated } from '../../search/pareto';
import type { KnapsackNode, Version } from '../../search/tree-knapsack';

export interface Solution<V> {
  cost: number;
  merit: number;
  versions: V[];
  /** As bits: the shared functions that it has absorbed as callees, and those that it has accelerators in. */
  absorbs: bigint;
  occupies: bigint;
}

const EMPTY: Solution<never> = { cost: 0, merit: 0, versions: [], absorbs: 0n, occupies: 0n };

/** Without a filter ⊗ grows as a product; past this size a front is filtered lightly whatever α is. */
const MOST_SOLUTIONS = 1000;
const LIGHTEST_ALPHA = 1.01;

function pareto<V>(solutions: Solution<V>[]): Solution<V>[] {
  return nonDominated(solutions, ({ cost, merit }) => [cost, -merit]);
}

/** Keeps a solution only if its area is more than α times that of the last one kept. */
function filter<V>(front: Solution<V>[], alpha: number): Solution<V>[] {
  const ratio = front.length > MOST_SOLUTIONS ? Math.max(alpha, LIGHTEST_ALPHA) : alpha;
  let kept = -Infinity;
  return front.filter(({ cost }) => {
    if (cost <= ratio * kept) return false;
    kept = cost;
    return true;
  });
}

/** ⊗: every union of one solution from each side, unless one accelerates a function that the other calls. */
function combine<V>(left: Solution<V>[], right: Solution<V>[]): Solution<V>[] {
  const pairs = left.flatMap((a) =>
    right.flatMap((b) =>
      (a.absorbs & b.occupies) | (b.absorbs & a.occupies)
        ? []
        : { a, b, costs: [a.cost + b.cost, -a.merit - b.merit] },
    ),
  );
  return nonDominated(pairs, ({ costs }) => costs).map(({ a, b }) => ({
    cost: a.cost + b.cost,
    merit: a.merit + b.merit,
    versions: [...a.versions, ...b.versions],
    absorbs: a.absorbs | b.absorbs,
    occupies: a.occupies | b.occupies,
  }));
}

/** Sees a node's front take in a child's, or with no child its own versions: what was on offer, and what is kept. */
export type FrontWatcher = (
  node: KnapsackNode<Version>,
  child: KnapsackNode<Version> | null,
  offered: readonly Version[],
  kept: readonly Version[],
) => void;

/** Cayman's Algorithm 1. Each front starts from the empty selection, without which ⊗ would lose solutions. */
export function* algorithmOne<V extends Version>(
  root: KnapsackNode<V>,
  alpha: number,
  watch?: FrontWatcher,
): Generator<null, Solution<V>[]> {
  const bits = new Map<KnapsackNode<V>, bigint>();
  const number = (node: KnapsackNode<V>): void => {
    for (const shared of node.excludes ?? [])
      if (!bits.has(shared)) bits.set(shared, 1n << BigInt(bits.size));
    node.children.forEach(number);
  };
  number(root);

  function* frontOf(node: KnapsackNode<V>, around: bigint): Generator<null, Solution<V>[]> {
    const occupies = around | (bits.get(node) ?? 0n);
    let front: Solution<V>[] = node.required ? [] : [EMPTY];
    for (const child of node.children) {
      const unions = combine(front, yield* frontOf(child, occupies));
      front = filter(unions, alpha);
      watch?.(node, child, unions, front);
      yield null;
    }
    const absorbs = (node.excludes ?? []).reduce((all, shared) => all | (bits.get(shared) ?? 0n), 0n);
    const own = node.versions.map((version) => ({
      cost: version.cost,
      merit: version.merit,
      versions: [version],
      absorbs,
      occupies,
    }));
    const offered = [...front, ...own];
    const kept = filter(pareto(offered), alpha);
    watch?.(node, null, offered, kept);
    return kept;
  }
  return yield* frontOf(root, 0n);
}
