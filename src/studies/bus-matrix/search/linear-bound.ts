import { largest, range, sum } from '../../../search/collections';
import type { LinearSolver } from '../../../search/linear-program';
import { ascending } from '../platform';
import { type Clustering, costOfGroups, countingBound, mastersIn } from './clustering';

const MOST_ITEMS = 120;
const MOST_ROUNDS = 40;
const COLUMNS_PER_ROUND = 25;
const STEPS_PER_ROUND = 400_000;
const MOST_STEPS = 4_000_000;
const EPSILON = 1e-6;

interface Pricing {
  /** Clusters whose items' prices come to more than their buses, the best last. */
  columns: number[][];
  /** By how much, at most, if the search was complete. */
  mostProfit: number | null;
  steps: number;
}

/** Searches the clusters depth first, bounding what the remaining items can add by a fractional knapsack. */
function priceClusters({ items, capacity, allows }: Clustering, prices: readonly number[]): Pricing {
  const order = range(items.length)
    .filter((item) => prices[item] > 0)
    .sort((a, b) => prices[b] / items[b].load - prices[a] / items[a].load);
  const masterCount = 1 + largest(items, ({ masters }) => masters.at(-1) ?? 0);
  const uses = new Int32Array(masterCount);
  const sharers = new Int32Array(masterCount);
  const found: { members: number[]; profit: number }[] = [];
  const members: number[] = [];
  let mostProfit = EPSILON;
  let steps = 0;

  /** Each item pays an equal share for a master that is not yet there, which is never more than it would cost. */
  const mostToGain = (from: number, room: number): number => {
    let [byRoom, left, byShares] = [0, room, 0];
    sharers.fill(0);
    for (let at = from; at < order.length; at++) {
      const { load, masters } = items[order[at]];
      if (load > room) continue;
      if (left > 0) byRoom += prices[order[at]] * Math.min(1, left / load);
      left -= load;
      for (const master of masters) sharers[master]++;
      steps += masters.length;
    }
    for (let at = from; at < order.length; at++) {
      const { load, masters } = items[order[at]];
      if (load > room) continue;
      let gain = prices[order[at]];
      for (const master of masters) if (uses[master] === 0) gain -= 1 / sharers[master];
      if (gain > 0) byShares += gain;
    }
    return Math.min(byRoom, byShares);
  };
  const extend = (from: number, room: number, profit: number): void => {
    if (profit > EPSILON && profit > mostProfit / 2) found.push({ members: ascending(members), profit });
    mostProfit = Math.max(mostProfit, profit);
    for (let at = from; at < order.length && steps < STEPS_PER_ROUND; at++) {
      const { load, masters } = items[order[at]];
      if (load > room) continue;
      if (profit + mostToGain(at, room) <= mostProfit) return;
      members.push(order[at]);
      let added = 0;
      for (const master of masters) if (uses[master]++ === 0) added++;
      if (allows) steps += 100;
      if (allows?.(members) ?? true) extend(at + 1, room - load, profit + prices[order[at]] - added);
      for (const master of masters) uses[master]--;
      members.pop();
    }
  };
  extend(0, capacity, 0);
  return {
    columns: found
      .sort((a, b) => a.profit - b.profit)
      .slice(-COLUMNS_PER_ROUND)
      .map((column) => column.members),
    mostProfit: steps < STEPS_PER_ROUND ? mostProfit : null,
    steps,
  };
}

/**
 * The LP relaxation of covering the items with valid clusters, by column generation. Yields the bound as it
 * rises. Each bound is Farley's, from prices scaled until no cluster is overpriced, so it does not depend on
 * the LP's accuracy or on running to the end.
 */
export function* linearBound(
  problem: Clustering,
  start: readonly number[][],
  solveLinear: LinearSolver,
): Generator<number, number> {
  const { items } = problem;
  let bound = countingBound(problem);
  if (items.length > MOST_ITEMS) return bound;
  const cost = costOfGroups(problem, start);
  const fewestMasters = Math.min(...items.map(({ masters }) => masters.length));
  const columns = [...start, ...range(items.length).map((item) => [item])];
  for (let [round, steps] = [0, 0]; round < MOST_ROUNDS && steps < MOST_STEPS && bound < cost; round++) {
    const solution = solveLinear({
      variables: columns.map((members) => ({ cost: mastersIn(items, members).length })),
      rows: items.map((_, item) => ({
        terms: columns.flatMap((members, column) => (members.includes(item) ? [[column, 1] as const] : [])),
        min: 1,
      })),
    });
    if (solution.status !== 'optimal' || Math.ceil(solution.cost - EPSILON) <= bound) break;
    const prices = solution.duals.map((price) => Math.max(0, price));
    const pricing = priceClusters(problem, prices);
    steps += pricing.steps;
    if (pricing.mostProfit !== null) {
      const scaled = sum(prices, (price) => price) / (1 + pricing.mostProfit / fewestMasters);
      bound = Math.max(bound, Math.ceil(scaled - EPSILON));
    }
    yield bound;
    if (pricing.columns.length === 0) break;
    columns.push(...pricing.columns);
  }
  return bound;
}
