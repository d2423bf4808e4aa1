import * as z from 'zod';
import { worstOf } from '../../model/distribution';
import { successorsOf, type TaskGraph } from '../../model/task-graph';
import { largest, sum } from '../../search/collections';
import { stronglyConnectedComponents } from '../../search/graph';
import { baselineKnob, methodKnob, numberKnob } from '../knobs';
import type { TaskGraphInput } from '../task-graph-input';

/** The file's own; or a quarter of all the work, but enough for any cycle to stay on one processor. */
function usualPeriod(graph: TaskGraph): number {
  const workOf = (tasks: Iterable<number>): number => sum(tasks, (task) => worstOf(graph.tasks[task].time));
  const least =
    largest(
      stronglyConnectedComponents(successorsOf(graph, graph.edges)),
      workOf,
      workOf(graph.tasks.keys()) / 4,
    ) || 1;
  const step = 10 ** (Math.floor(Math.log10(least)) - 2);
  return graph.period ?? Number((step * Math.ceil(least / step)).toPrecision(4));
}

const cost = { unit: '', min: 0, max: 1e9, scale: 'log', default: 0 } as const;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: TaskGraphInput) =>
  z.object({
    period: numberKnob({
      label: 'Period',
      help: "The longest time between two inputs, in the unit of the tasks' times.",
      unit: '',
      min: 0,
      max: Infinity,
      default: input ? usualPeriod(input.graph) : 100,
    }),
    method: methodKnob(
      'labelling, clustering and first-fit-decreasing packing, for the least latency.',
      'that, and packings for the fewest processors, with a lower bound.',
    ),
    probability: numberKnob({
      label: 'Success probability',
      help: 'How likely each processor must be to finish within the period.',
      unit: '',
      min: 0.01,
      max: 1,
      default: 1,
    }),
    commInit: numberKnob({
      label: 'FIFO start-up',
      help: 'The time to start a transfer to another processor.',
      ...cost,
    }),
    commUnit: numberKnob({
      label: 'FIFO time per unit',
      help: "The time to send one unit of an edge's volume.",
      ...cost,
    }),
    baseline: baselineKnob([{ value: 'ilp', label: 'ILP' }]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
