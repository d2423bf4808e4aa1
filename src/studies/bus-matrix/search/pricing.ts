import { range } from '../../../search/collections';
import { ascending } from '../platform';
import type { Clustering } from './clustering';

/** A cluster's profit is the sum of its items' prices less its buses. */
export interface ClusterQuery {
  prices: readonly number[];
  /** Only clusters with more profit are wanted. It may rise during the search. */
  leastProfit(): number;
  /** Returns the profit that other clusters with the same masters must pass. */
  visit(members: number[], profit: number): number;
  mostSteps: number;
}

/**
 * Visits the valid clusters that are profitable enough, and returns the steps taken: fewer than `mostSteps` if
 * it saw them all. It branches on which masters a cluster has; with those fixed, its items are a knapsack.
 * Both levels are bounded by the fractional knapsack over the items that are left.
 */
export function searchClusters({ items, capacity, allows }: Clustering, query: ClusterQuery): number {
  const { prices, mostSteps } = query;
  let steps = 0;

  const mostValue = (pool: number[], from: number, room: number): number => {
    let value = 0;
    for (let at = from; at < pool.length && room > 0; at++, steps++) {
      const { load } = items[pool[at]];
      value += prices[pool[at]] * Math.min(1, room / load);
      room -= load;
    }
    return value;
  };

  const members: number[] = [];
  let bar = 0;
  const extend = (pool: number[], from: number, room: number, profit: number): void => {
    if (profit > bar && members.length > 0) {
      bar = query.visit(ascending(members), profit);
      steps += 50;
    }
    for (let at = from; at < pool.length && steps < mostSteps; at++) {
      const { load } = items[pool[at]];
      if (load > room) continue;
      if (profit + mostValue(pool, at, room) <= bar) return;
      members.push(pool[at]);
      if (allows) steps += 20;
      if (allows?.(members) ?? true) extend(pool, at + 1, room - load, profit + prices[pool[at]]);
      members.pop();
    }
  };

  const chosen = new Set<number>();
  const isOpen = (master: number): boolean => !chosen.has(master);
  const branch = (pool: number[]): void => {
    steps += pool.length + 1;
    bar = query.leastProfit();
    if (steps >= mostSteps || mostValue(pool, 0, capacity) - chosen.size <= bar) return;
    const master = items[pool.find((item) => items[item].masters.some(isOpen)) ?? -1]?.masters.find(isOpen);
    if (master === undefined) return extend(pool, 0, capacity, -chosen.size);
    branch(pool.filter((item) => !items[item].masters.includes(master)));
    chosen.add(master);
    branch(pool);
    chosen.delete(master);
  };

  const density = (item: number): number => prices[item] / items[item].load;
  const isOfUse = (item: number): boolean => prices[item] > 0 || query.leastProfit() < 0;
  branch(
    range(items.length)
      .filter(isOfUse)
      .sort((a, b) => density(b) - density(a)),
  );
  return steps;
}
