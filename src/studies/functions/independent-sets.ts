import { sum } from '../../search/collections';
import type { Version } from '../../search/tree-knapsack';

export interface ConflictProblem {
  items: readonly Version[];
  conflicts: readonly (readonly number[])[];
  required: ReadonlySet<number>;
}

/** A selection for one budget; null if the required items alone do not fit. */
type Selector = (budget: number) => { chosen: number[]; isProved: boolean } | null;

const MOST_NODES = 100_000;
/** With more candidates than this, the budgets that are tried lie this far apart. */
const MOST_FOR_EVERY_BUDGET = 14;
const BUDGET_RATIO = 0.93;

function startFrom({ items, conflicts, required }: ConflictProblem): { cost: number; open: number[] } {
  const open = [...items.keys()].filter(
    (item) => !required.has(item) && !conflicts[item].some((rival) => required.has(rival)),
  );
  return { cost: sum(required, (item) => items[item].cost), open };
}

/**
 * Section 3.1.7: grows independent sets of the conflict graph, as Bron and Kerbosch grow cliques. A branch ends
 * when all that is left could not beat the best so far, a bound that holds only without negative merits.
 */
export function bestIndependentSet(problem: ConflictProblem): Selector {
  const { items, conflicts, required } = problem;
  const { cost: fixedCost, open } = startFrom(problem);
  const gainful = open
    .filter((item) => items[item].merit > 0)
    .sort((a, b) => items[b].merit - items[a].merit);
  return (budget) => {
    if (fixedCost > budget) return null;
    let best = { chosen: [] as number[], cost: 0, merit: 0 };
    let nodes = 0;
    const grow = (chosen: number[], cost: number, merit: number, left: number[]): void => {
      if (merit > best.merit || (merit === best.merit && cost < best.cost)) best = { chosen, cost, merit };
      const fitting = left.filter((item) => fixedCost + cost + items[item].cost <= budget);
      let attainable = merit + sum(fitting, (item) => items[item].merit);
      for (const [position, item] of fitting.entries()) {
        if (attainable < best.merit || ++nodes > MOST_NODES) return;
        const compatible = fitting.slice(position + 1).filter((other) => !conflicts[item].includes(other));
        grow([...chosen, item], cost + items[item].cost, merit + items[item].merit, compatible);
        attainable -= items[item].merit;
      }
    };
    grow([], 0, 0, gainful);
    return { chosen: [...required, ...best.chosen], isProved: nodes <= MOST_NODES };
  };
}

/** What a profiler suggests: each function that fits, in order of heat, whatever it would gain. */
export function hottestFirst(problem: ConflictProblem, heat: readonly number[]): Selector {
  const { items, conflicts, required } = problem;
  const { cost: fixedCost, open } = startFrom(problem);
  const ranked = open.sort((a, b) => heat[b] - heat[a]);
  return (budget) => {
    if (fixedCost > budget) return null;
    const chosen = [...required];
    let spent = fixedCost;
    for (const item of ranked) {
      if (spent + items[item].cost > budget || chosen.some((other) => conflicts[item].includes(other)))
        continue;
      chosen.push(item);
      spent += items[item].cost;
    }
    return { chosen, isProved: false };
  };
}

/** Makes a front of a method that answers one budget, by asking again just below the cost of each answer. */
export function* sweepBudgets(
  { items }: ConflictProblem,
  select: Selector,
): Generator<null, { selections: number[][]; isProved: boolean }> {
  const ratio = items.length > MOST_FOR_EVERY_BUDGET ? BUDGET_RATIO : 1;
  const selections: number[][] = [];
  let isProved = ratio === 1;
  for (let answer = select(Infinity); answer;) {
    selections.push(answer.chosen);
    isProved &&= answer.isProved;
    answer = select(ratio * sum(answer.chosen, (item) => items[item].cost) - 1);
    yield null;
  }
  return { selections, isProved };
}
