import { sum } from '../../../search/collections';
import { type Clustering, mastersIn } from './clustering';
import { EPSILON, totalOf } from './linear-bound';
import { searchClusters } from './pricing';

/** Items are bits of two words. */
const MOST_ITEMS = 64;
const MOST_LISTING_STEPS = 6_000_000;
/** A step of listing takes about as long as this many of covering. */
const LISTING_WEIGHT = 4;
const STEPS_PER_PAUSE = 500_000;

interface Column {
  members: number[];
  /** Its buses less its items' prices; never negative. */
  waste: number;
  low: number;
  high: number;
}

/** Every valid cluster that wastes no more than this, least first; null if they are too many to list. */
function columnsWithin(
  problem: Clustering,
  prices: readonly number[],
  slack: number,
  mostSteps: number,
): { columns: Column[] | null; steps: number } {
  const columns: Column[] = [];
  const steps = searchClusters(problem, {
    prices,
    leastProfit: () => -slack,
    visit: (members, profit) => {
      const waste = mastersIn(problem.items, members).length - sum(members, (item) => prices[item]);
      const word = (half: number): number =>
        members.reduce((bits, item) => (item >> 5 === half ? bits | (1 << item) : bits), 0);
      // A cluster also turns up under each set of masters that is larger than its own.
      if (waste + profit > -0.5) columns.push({ members, waste, low: word(0), high: word(1) });
      return -slack;
    },
    mostSteps,
  });
  return { columns: steps < mostSteps ? columns.sort((a, b) => a.waste - b.waste) : null, steps };
}

/**
 * A clustering costs the sum of the prices plus the waste of its clusters. So one with `from` buses, then one
 * more, and so on below `below`, can only use the few clusters that waste little, and is sought among those.
 * Returns the first that exists, which is optimal if `from` was a lower bound, and how far the proof got.
 */
export function* coverExactly(
  problem: Clustering,
  prices: readonly number[],
  { from, below, mostSteps }: { from: number; below: number; mostSteps: number },
): Generator<null, { groups: number[][] | null; lowerBound: number }> {
  const count = problem.items.length;
  const isCovered = new Uint8Array(count);
  const uses = new Int32Array(count);
  let [steps, pausedAt] = [0, 0];

  /** Branches on the item with the fewest clusters left. */
  function* cover(columns: Column[], slack: number): Generator<null, number[][] | null> {
    uses.fill(0);
    for (const { members } of columns) for (let at = 0; at < members.length; at++) uses[members[at]]++;
    let item = -1;
    for (let other = 0; other < count; other++)
      if (!isCovered[other] && (item < 0 || uses[other] < uses[item])) item = other;
    if (item < 0) return [];
    steps += 4 * columns.length + count;
    if (steps - pausedAt > STEPS_PER_PAUSE) {
      pausedAt = steps;
      yield null;
    }
    for (const { members, waste, low, high } of columns) {
      if (steps > mostSteps) return null;
      if ((((item < 32 ? low : high) >> item) & 1) === 0) continue;
      const rest: Column[] = [];
      for (let at = 0; at < columns.length && columns[at].waste <= slack - waste; at++, steps++)
        if ((columns[at].low & low) === 0 && (columns[at].high & high) === 0) rest.push(columns[at]);
      for (const member of members) isCovered[member] = 1;
      const groups = yield* cover(rest, slack - waste);
      if (groups) return [members, ...groups];
      for (const member of members) isCovered[member] = 0;
    }
    return null;
  }

  let lowerBound = from;
  for (; count <= MOST_ITEMS && lowerBound < below; lowerBound++) {
    const slack = lowerBound - totalOf(prices) + EPSILON;
    const allowance = Math.min(MOST_LISTING_STEPS, (mostSteps - steps) / LISTING_WEIGHT);
    const { columns, steps: taken } = columnsWithin(problem, prices, slack, allowance);
    steps += LISTING_WEIGHT * taken;
    yield null;
    if (!columns) break;
    const groups = yield* cover(columns, slack);
    if (groups) return { groups, lowerBound };
    if (steps > mostSteps) break;
  }
  return { groups: null, lowerBound };
}
