import { reachable } from './graph';
import {
  type KnapsackFront,
  type KnapsackNode,
  type KnapsackOptions,
  solveTreeKnapsack,
  type Version,
} from './tree-knapsack';

/** Fronts stay small where conflicts are dense, so many more sets of exclusions are affordable than in a tree. */
const MOST_STATES = 4096;

/**
 * The front over all sets of items that are free of conflict, for any pattern of conflicts. `conflicts` lists
 * each item's rivals by index, both ways. Connected items are taken together, in their given order; the walk
 * is quickest where each item's rivals follow it closely, as in a depth-first order of a hierarchy.
 */
export function solveConflictKnapsack<V extends Version>(
  items: readonly V[],
  conflicts: readonly (readonly number[])[],
  required: ReadonlySet<number> = new Set(),
  options: KnapsackOptions = {},
): Generator<null, KnapsackFront<V>> {
  // An item that gains nothing is in no best set, and a required one has no rivals left.
  const isFree = (item: number): boolean =>
    !required.has(item) && items[item].merit > 0 && !conflicts[item].some((rival) => required.has(rival));
  const nodes = new Map<number, KnapsackNode<V>>();
  for (const item of required) nodes.set(item, { versions: [items[item]], children: [], required: true });
  for (const first of items.keys()) {
    if (nodes.has(first) || !isFree(first)) continue;
    const component = [...reachable([first], (item) => conflicts[item].filter(isFree))].sort((a, b) => a - b);
    for (const item of component) nodes.set(item, { versions: [items[item]], children: [] });
  }
  for (const [item, node] of nodes)
    node.excludes = conflicts[item].flatMap((rival) => (rival > item ? (nodes.get(rival) ?? []) : []));
  return solveTreeKnapsack(
    { versions: [], children: [...nodes.values()] },
    { mostStates: MOST_STATES, ...options },
  );
}
