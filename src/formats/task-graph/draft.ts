import { type Distribution, distributionOf, fixed } from '../../model/distribution';
import { type Diagnostic, InputError, type Place, warning } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { successorsOf, type TaskGraph } from '../../model/task-graph';
import { sum } from '../../search/collections';
import { stronglyConnectedComponents } from '../../search/graph';
import { readAmount } from '../amounts';
import { MOST_TASK_EDGES, MOST_TASKS } from '../limits';
import { quoted } from '../numbers';

/** A task graph as a reader found it, with names for indices and a place for each complaint. */
export interface Draft {
  tasks: { name: string; time?: Distribution; place: Place }[];
  edges: { source: string; target: string; volume: number; distance: number; place: Place }[];
  period?: number;
  warnings: Diagnostic[];
}

const MOST_NAMED = 8;
/** Lets 0.333, 0.333 and 0.333 pass. */
const SUM_TOLERANCE = 0.002;

/** Reads `10`, or `10:0.2,6:0.8`, or `10:20%, 6:80%`. */
export function readTime(text: string, task: string, place: Place): Distribution {
  const what = `the time of ${task}`;
  if (!text.includes(':')) return fixed(readAmount(text, what, place));
  const outcomes = text.split(/[,;]/).map((outcome) => {
    const [value, share, ...rest] = outcome.split(':').map((part) => part.trim());
    if (share === undefined || rest.length > 0)
      throw new InputError(`${what} has ${quoted(outcome)} where time:probability belongs`, place);
    return [
      readAmount(value, what, place),
      readAmount(share.replace(/%$/, ''), `a probability of ${task}`, place) /
        (share.endsWith('%') ? 100 : 1),
    ] as const;
  });
  const total = sum(outcomes, ([, share]) => share);
  if (Math.abs(total - 1) > SUM_TOLERANCE)
    throw new InputError(
      `the probabilities of ${task} sum to ${Number(total.toPrecision(6))}, not to 1`,
      place,
    );
  return distributionOf(outcomes.map(([value, share]) => [value, share / total]));
}

export function checkSize(tasks: number, edges: number, place: Place): void {
  if (tasks > MOST_TASKS)
    throw new InputError(`the graph has more tasks than the limit of ${formatCount(MOST_TASKS)}`, place);
  if (edges > MOST_TASK_EDGES)
    throw new InputError(`the graph has more edges than the limit of ${formatCount(MOST_TASK_EDGES)}`, place);
}

export const listOf = (names: readonly string[]): string =>
  names.slice(0, MOST_NAMED).join(', ') +
  (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');

export function completeTaskGraph(draft: Draft, file: string): { graph: TaskGraph; warnings: Diagnostic[] } {
  if (draft.tasks.length === 0) throw new InputError('there are no tasks', { file });
  checkSize(draft.tasks.length, draft.edges.length, { file });
  const indexOf = new Map<string, number>();
  for (const { name, place } of draft.tasks) {
    if (indexOf.has(name)) throw new InputError(`there are two tasks named ${quoted(name)}`, place);
    indexOf.set(name, indexOf.size);
  }
  const edges = draft.edges.map(({ source, target, volume, distance, place }) => {
    const [from, to] = [source, target].map((name) => indexOf.get(name));
    if (from === undefined || to === undefined)
      throw new InputError(`there is no task ${quoted(from === undefined ? source : target)}`, place);
    return { from, to, volume, distance };
  });
  const untimed = draft.tasks.filter(({ time }) => !time);
  // Among timed tasks, one without a time is more likely a misspelt name than a wish for the default.
  if (untimed.length > 0 && untimed.length < draft.tasks.length)
    throw new InputError(`the task ${quoted(untimed[0].name)} has no time`, untimed[0].place);
  const graph: TaskGraph = {
    tasks: draft.tasks.map(({ name, time = fixed(1) }) => ({ name, time })),
    edges,
    period: draft.period || undefined,
  };

  const successors = successorsOf(
    graph,
    edges.filter(({ distance }) => distance === 0),
  );
  const cycle = stronglyConnectedComponents(successors).find(
    (tasks) => tasks.length > 1 || successors[tasks[0]].includes(tasks[0]),
  );
  if (cycle) {
    const members = new Set(cycle);
    const closing = edges.findLastIndex(
      ({ from, to, distance }) => distance === 0 && members.has(from) && members.has(to),
    );
    const names = cycle.toSorted((a, b) => a - b).map((task) => graph.tasks[task].name);
    throw new InputError(
      `the cycle through ${listOf(names)} has no distance, so none of them can start; give one of its edges a distance, or initial tokens`,
      draft.edges[closing].place,
    );
  }
  return {
    graph,
    warnings: [
      ...draft.warnings,
      ...(untimed.length > 0 ? [warning('no task has a time, so each is assumed to take 1', { file })] : []),
    ],
  };
}
