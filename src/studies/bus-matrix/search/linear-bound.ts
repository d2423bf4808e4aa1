import { range, sum } from '../../../search/collections';
import type { LinearSolver } from '../../../search/linear-program';
import { type Clustering, costOfGroups, countingBound, mastersIn } from './clustering';
import { searchClusters } from './pricing';

const MOST_ITEMS = 120;
const MOST_ROUNDS = 40;
const COLUMNS_PER_ROUND = 40;
const STEPS_PER_ROUND = 600_000;
const MOST_STEPS = 4_000_000;
export const EPSILON = 1e-6;

export interface LinearBound {
  bound: number;
  /** One for each item, such that no valid cluster's prices come to more than its buses. Null if none were proved. */
  prices: number[] | null;
}

export const totalOf = (prices: readonly number[] | null): number => sum(prices ?? [], (price) => price);

/** The most profitable cluster of each set of masters, best first, and the most profit of all if that is proved. */
function findColumns(
  problem: Clustering,
  prices: number[],
): { columns: number[][]; mostProfit: number | null; steps: number } {
  const found = new Map<string, { members: number[]; profit: number }>();
  let mostProfit = EPSILON;
  const steps = searchClusters(problem, {
    prices,
    leastProfit: () => Math.max(EPSILON, mostProfit / 2),
    visit: (members, profit) => {
      const key = mastersIn(problem.items, members).join();
      if (profit > (found.get(key)?.profit ?? 0)) found.set(key, { members, profit });
      mostProfit = Math.max(mostProfit, profit);
      return profit;
    },
    mostSteps: STEPS_PER_ROUND,
  });
  const best = [...found.values()].sort((a, b) => b.profit - a.profit).slice(0, COLUMNS_PER_ROUND);
  return {
    columns: best.map(({ members }) => members),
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
): Generator<LinearBound, LinearBound> {
  const { items } = problem;
  let best: LinearBound = { bound: countingBound(problem), prices: null };
  if (items.length > MOST_ITEMS) return best;
  const cost = costOfGroups(problem, start);
  const fewestMasters = Math.min(...items.map(({ masters }) => masters.length));
  const columns = [...start, ...range(items.length).map((item) => [item])];
  for (let [round, steps] = [0, 0]; round < MOST_ROUNDS && steps < MOST_STEPS && best.bound < cost; round++) {
    const rows = items.map(() => ({ terms: [] as [number, number][], min: 1 }));
    columns.forEach((members, column) => members.forEach((item) => rows[item].terms.push([column, 1])));
    const solution = solveLinear({
      variables: columns.map((members) => ({ cost: mastersIn(items, members).length })),
      rows,
    });
    if (solution.status !== 'optimal') break;
    const duals = solution.duals.map((price) => Math.max(0, price));
    const { columns: more, mostProfit, steps: taken } = findColumns(problem, duals);
    steps += taken;
    const prices =
      mostProfit === null ? null : duals.map((price) => price / (1 + mostProfit / fewestMasters));
    if (totalOf(prices) > totalOf(best.prices))
      best = { bound: Math.max(best.bound, Math.ceil(totalOf(prices) - EPSILON)), prices };
    yield best;
    if (more.length === 0) break;
    columns.push(...more);
  }
  return best;
}
