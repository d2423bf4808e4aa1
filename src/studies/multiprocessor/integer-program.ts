import { worstOf } from '../../model/distribution';
import { groupBy, range, sum } from '../../search/collections';
import type { LinearSolver, Row, Variable } from '../../search/linear-program';
import { honourChoices } from './packing';
import type { System } from './system';

const MOST_VARIABLES = 2500;
export const ILP_SECONDS = 2;

/**
 * The ILP that the paper compares with: the fewest of `most` processors at one period, for worst-case times and
 * with no regard to latency. It does not print its relations, so these are ours; a cycle stays on one processor.
 */
export function solveIntegerProgram(
  system: System,
  period: number,
  most: number,
  solve: LinearSolver,
): { groups: number[][]; isCutShort: boolean } | null {
  const items = honourChoices(system, system.cycles);
  const itemOf = new Map(items.flatMap((item, index) => item.map((task) => [task, index] as const)));
  const crossing = system.edges.filter(
    (edge) => system.transferTime(edge) > 0 && itemOf.get(edge.from) !== itemOf.get(edge.to),
  );
  if ((items.length + crossing.length + 1) * most > MOST_VARIABLES) return null;

  const variables: Variable[] = [];
  const forEachProcessor = (variable: Variable): number[] =>
    range(most).map(() => variables.push(variable) - 1);
  const used = forEachProcessor({ cost: 1, max: 1, integer: true });
  const placed = items.map(() => forEachProcessor({ cost: 0, max: 1, integer: true }));
  const sent = crossing.map(() => forEachProcessor({ cost: 0, max: 1 }));
  const at = (task: number, processor: number): number => placed[itemOf.get(task) ?? 0][processor];
  const rows: Row[] = placed.map((options) => ({
    terms: options.map((variable) => [variable, 1]),
    min: 1,
    max: 1,
  }));
  for (const processor of range(most)) {
    const computing = items.map(
      (item, index) =>
        [placed[index][processor], sum(item, (task) => worstOf(system.tasks[task].time)) / period] as const,
    );
    const sending = crossing.map(
      (edge, index) => [sent[index][processor], system.transferTime(edge) / period] as const,
    );
    rows.push({ terms: [...computing, ...sending, [used[processor], -1]], max: 0 });
    crossing.forEach(({ from, to }, index) =>
      rows.push({
        terms: [
          [sent[index][processor], 1],
          [at(from, processor), -1],
          [at(to, processor), 1],
        ],
        min: 0,
      }),
    );
    for (const pair of system.apart)
      rows.push({ terms: pair.map((task) => [at(task, processor), 1]), max: 1 });
    if (processor > 0)
      rows.push({
        terms: [
          [used[processor - 1], 1],
          [used[processor], -1],
        ],
        min: 0,
      });
  }
  const solution = solve({ variables, rows }, ILP_SECONDS);
  if (!('values' in solution)) return null;
  const groups = groupBy(system.order, (task) =>
    range(most).find((processor) => solution.values[at(task, processor)] > 0.5),
  );
  return { groups: [...groups.values()], isCutShort: solution.status !== 'optimal' };
}
