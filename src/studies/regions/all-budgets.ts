import { groupBy } from '../../search/collections';
import { solveConflictKnapsack } from '../../search/conflict-knapsack';
import { reachable } from '../../search/graph';
import {
  type KnapsackFront,
  type KnapsackNode,
  type KnapsackOptions,
  solveTreeKnapsack,
} from '../../search/tree-knapsack';
import type { Item, Selection } from './selection';
import { splitConflicts } from './split-conflicts';

/** Sets of pending exclusions, summed over all items, that the walk may tell apart. */
const MOST_STATES_IN_ALL = 200_000;
const FEWEST_STATES = 48;
const MOST_TREE_STATES = 256;
const MOST_ITEMS_TO_SPLIT = 500;
/** A large group is split by this share of its members at a time. */
const HUB_SHARE = 1 / 64;

function treeOf({ regions, items }: Selection): KnapsackNode<Item> {
  const versions = groupBy(items, ({ region }) => region);
  const root = { versions: [], children: [] as KnapsackNode<Item>[] };
  const nodes = regions.map((_, position) => ({
    versions: versions.get(position) ?? [],
    children: [] as KnapsackNode<Item>[],
    excludes: [] as KnapsackNode<Item>[],
  }));
  const isUsed = (node: KnapsackNode<Item>): boolean => node.versions.length + node.children.length > 0;
  for (let position = regions.length - 1; position >= 0; position--) {
    const [{ parent, callees }, node] = [regions[position], nodes[position]];
    node.children.reverse();
    if (node.versions.length > 0) node.excludes = callees.map((callee) => nodes[callee]).filter(isUsed);
    if (isUsed(node)) (parent === null ? root : nodes[parent]).children.push(node);
  }
  root.children.reverse();
  return root;
}

/**
 * The best-connected region of a group comes first, then each group that is left without it. Rivals then
 * follow each other closely whatever the order of the rows, which keeps the walk's states few.
 */
function* hubsFirst({ rivalsOf }: Selection, used: number[]): Generator<null, number[]> {
  const order: number[] = [];
  for (let stack = [used], rest = stack.pop(); rest; rest = stack.pop()) {
    const members = new Set(rest);
    const rivals = new Map(
      rest.map((region) => [region, rivalsOf(region).filter((rival) => members.has(rival))]),
    );
    const degree = (region: number): number => rivals.get(region)?.length ?? 0;
    const groups: number[][] = [];
    for (const region of rest) {
      if (!members.has(region)) continue;
      groups.push([...reachable([region], (member) => rivals.get(member) ?? [])]);
      for (const member of groups[groups.length - 1]) members.delete(member);
    }
    if (groups.length > 1) for (const group of groups.reverse()) stack.push(group);
    else if (groups.length === 1) {
      const ranked = groups[0].sort((a, b) => degree(b) - degree(a));
      order.push(...ranked.splice(0, Math.ceil(HUB_SHARE * ranked.length)));
      stack.push(ranked);
    }
    if (rest.length > 1 / HUB_SHARE) yield null;
  }
  return order;
}

function* conflictGraphOf(selection: Selection): Generator<null, { items: Item[]; conflicts: number[][] }> {
  const versions = groupBy(selection.items, ({ region }) => region);
  const order = yield* hubsFirst(selection, [...versions.keys()]);
  const items = order.flatMap((region) => versions.get(region) ?? []);
  const places = groupBy(items.keys(), (place) => items[place].region);
  const conflicts = items.map(({ region }, place) =>
    [region, ...selection.rivalsOf(region)]
      .flatMap((rival) => places.get(rival) ?? [])
      .filter((other) => other !== place),
  );
  return { items, conflicts };
}

const isTree = ({ regions }: Selection): boolean => regions.every(({ indices }) => indices.length === 0);

/** The front for all budgets at once, by one walk over the regions. */
export function* walkAllBudgets(
  selection: Selection,
  thinning: KnapsackOptions,
): Generator<null, KnapsackFront<Item>> {
  if (isTree(selection))
    return yield* solveTreeKnapsack(treeOf(selection), { ...thinning, mostStates: MOST_TREE_STATES });
  const { items, conflicts } = yield* conflictGraphOf(selection);
  const mostStates = Math.max(FEWEST_STATES, Math.floor(MOST_STATES_IN_ALL / (items.length + 1)));
  return yield* solveConflictKnapsack(items, conflicts, new Set(), { ...thinning, mostStates });
}

/** A second try at the exact front, where the walk could not keep every set of exclusions apart. */
export function* splitAllBudgets(selection: Selection): Generator<null, KnapsackFront<Item> | null> {
  if (isTree(selection) || selection.items.length > MOST_ITEMS_TO_SPLIT) return null;
  const { items, conflicts } = yield* conflictGraphOf(selection);
  return yield* splitConflicts(items, conflicts);
}
