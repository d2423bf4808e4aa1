import { sum } from '../../search/collections';
import type { Version } from '../../search/tree-knapsack';
import type { Item, Selection } from './selection';

/** A node of the thesis's Figure 1.3. Its cost and merit are those of the set X. */
export interface SearchNode extends Version {
  parent: SearchNode | null;
  /** What the branch from the parent decided on, and how. */
  item: Item | null;
  isTaken: boolean;
  /** The set P is `open` from `first` on. Each of its items fits beside X. */
  open: Item[];
  first: number;
  /** M(P). */
  openMerit: number;
}

/** `bound` is a pruned branch; `leaf` has nothing left to add. */
export type Outcome = 'branch' | 'bound' | 'leaf';

export interface Answer extends Version {
  items: Item[];
  /** The search ran to its end. */
  isComplete: boolean;
  work: number;
}

export interface SearchOptions {
  /** In items looked at. The first descent always ends, so 0 is the greedy method of section 1.3.2. */
  mostWork: number;
  /** Hears of each node in turn, with the best so far. Returning false ends the search. */
  watch?(node: SearchNode, outcome: Outcome, best: SearchNode): boolean;
}

const WORK_PER_PAUSE = 300_000;
const WORK_PER_NODE = 4;

export function takenAt(node: SearchNode): Item[] {
  const items: Item[] = [];
  for (let at: SearchNode | null = node; at; at = at.parent) if (at.item && at.isTaken) items.push(at.item);
  return items.reverse();
}

/** Configuration 2: X stays, and P loses u. */
function leaving(node: SearchNode): SearchNode {
  const { cost, merit, open, first } = node;
  const item = open[first];
  const openMerit = node.openMerit - item.merit;
  return { cost, merit, parent: node, item, isTaken: false, open, first: first + 1, openMerit };
}

/** Configuration 1: X gains u, and P loses u, its neighbours, and what no longer fits. */
function taking(node: SearchNode, room: number, rivals: number[], isRival: Uint8Array): SearchNode {
  const item = node.open[node.first];
  const cost = node.cost + item.cost;
  const open: Item[] = [];
  let openMerit = 0;
  for (const rival of rivals) isRival[rival] = 1;
  for (let at = node.first + 1; at < node.open.length; at++) {
    const other = node.open[at];
    if (isRival[other.region] || other.region === item.region || cost + other.cost > room) continue;
    open.push(other);
    openMerit += other.merit;
  }
  for (const rival of rivals) isRival[rival] = 0;
  return {
    cost,
    merit: node.merit + item.merit,
    parent: node,
    item,
    isTaken: true,
    open,
    first: 0,
    openMerit,
  };
}

/** Section 1.3.1: the independent set with the most merit that fits `room`; of several, the cheapest. */
export function* branchAndBound(
  { regions, items, rivalsOf }: Selection,
  room: number,
  { mostWork, watch }: SearchOptions,
): Generator<null, Answer> {
  const open = items.filter(({ cost }) => cost <= room);
  const openMerit = sum(open, ({ merit }) => merit);
  let best: SearchNode = {
    cost: 0,
    merit: 0,
    parent: null,
    item: null,
    isTaken: false,
    open,
    first: 0,
    openMerit,
  };
  const stack = [best];
  const isRival = new Uint8Array(regions.length);
  let [work, pausedAt, hasLeaf] = [items.length + WORK_PER_NODE, 0, false];
  while (stack.length > 0 && (work <= mostWork || !hasLeaf)) {
    const node = stack.pop() as SearchNode;
    if (node.merit > best.merit || (node.merit === best.merit && node.cost < best.cost)) best = node;
    // Optimisation 1.
    const isHopeless = node.merit + node.openMerit < best.merit;
    const outcome = node.first === node.open.length ? 'leaf' : isHopeless ? 'bound' : 'branch';
    hasLeaf ||= outcome === 'leaf';
    if (outcome === 'branch') {
      const rivals = rivalsOf(node.open[node.first].region);
      stack.push(leaving(node), taking(node, room, rivals, isRival));
      work += 2 * WORK_PER_NODE + node.open.length - node.first + rivals.length;
    }
    if (watch?.(node, outcome, best) === false) break;
    if (work - pausedAt > WORK_PER_PAUSE) {
      pausedAt = work;
      yield null;
    }
  }
  return { cost: best.cost, merit: best.merit, items: takenAt(best), isComplete: stack.length === 0, work };
}
