import { range, sum } from '../../../search/collections';
import type { LinearSolver } from '../../../search/linear-program';
import { ascending } from '../platform';
import { type Clustering, costOfGroups, countingBound, mastersIn } from './clustering';

const MOST_ITEMS = 120;
const MOST_ROUNDS = 40;
const COLUMNS_PER_ROUND = 40;
const STEPS_PER_ROUND = 600_000;
const MOST_STEPS = 4_000_000;
const EPSILON = 1e-6;

interface Pricing {
  /** Clusters whose items' prices come to more than their buses, the best first. */
  columns: number[][];
  /** By how much, at most, if the search was complete. */
  mostProfit: number | null;
  steps: number;
}

/**
 * Branches on which masters a cluster has; with those fixed, its best items are a knapsack. Both searches
 * are bounded by the fractional knapsack over the items that are left.
 */
function priceClusters({ items, capacity, allows }: Clustering, prices: readonly number[]): Pricing {
  const found: { members: number[]; profit: number }[] = [];
  let mostProfit = EPSILON;
  let steps = 0;
  const worthKeeping = (): number => Math.max(EPSILON, mostProfit / 2);

  const mostValue = (pool: number[], from: number, room: number): number => {
    let value = 0;
    for (let at = from; at < pool.length && room > 0; at++, steps++) {
      const { load } = items[pool[at]];
      value += prices[pool[at]] * Math.min(1, room / load);
      room -= load;
    }
    return value;
  };
  const packBest = (pool: number[], buses: number): void => {
    const members: number[] = [];
    let best = { members: [] as number[], profit: worthKeeping() };
    const extend = (from: number, room: number, profit: number): void => {
      if (profit > best.profit) best = { members: ascending(members), profit };
      for (let at = from; at < pool.length && steps < STEPS_PER_ROUND; at++) {
        const { load } = items[pool[at]];
        if (load > room) continue;
        if (profit + mostValue(pool, at, room) <= best.profit) return;
        members.push(pool[at]);
        if (allows) steps += 20;
        if (allows?.(members) ?? true) extend(at + 1, room - load, profit + prices[pool[at]]);
        members.pop();
      }
    };
    extend(0, capacity, -buses);
    if (best.members.length > 0) found.push(best);
    if (best.members.length > 0) mostProfit = Math.max(mostProfit, best.profit);
  };
  const chosen = new Set<number>();
  const branch = (pool: number[]): void => {
    steps += pool.length + 1;
    if (steps >= STEPS_PER_ROUND || mostValue(pool, 0, capacity) - chosen.size <= worthKeeping()) return;
    const open = pool.find((item) => items[item].masters.some((master) => !chosen.has(master)));
    const master = open === undefined ? undefined : items[open].masters.find((other) => !chosen.has(other));
    if (master === undefined) return packBest(pool, chosen.size);
    branch(pool.filter((item) => !items[item].masters.includes(master)));
    chosen.add(master);
    branch(pool);
    chosen.delete(master);
  };
  const density = (item: number): number => prices[item] / items[item].load;
  branch(
    range(items.length)
      .filter((item) => prices[item] > 0)
      .sort((a, b) => density(b) - density(a)),
  );

  const distinct = new Map(
    found.sort((a, b) => b.profit - a.profit).map(({ members }) => [members.join(), members]),
  );
  return {
    columns: [...distinct.values()].slice(0, COLUMNS_PER_ROUND),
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
    const rows = items.map(() => ({ terms: [] as [number, number][], min: 1 }));
    columns.forEach((members, column) => members.forEach((item) => rows[item].terms.push([column, 1])));
    const solution = solveLinear({
      variables: columns.map((members) => ({ cost: mastersIn(items, members).length })),
      rows,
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
