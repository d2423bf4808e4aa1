import * as z from 'zod';
import type { Problem } from '../contract';
import type { TaskGraphInput } from '../task-graph-input';
import type { Knobs } from './knobs';

/** In every period a processor runs its tasks in this order, each on the input of `stage` periods before. */
export const designSchema = z.strictObject({
  processors: z.array(z.array(z.strictObject({ task: z.string(), stage: z.int().min(0).max(1e6) })).min(1)),
});

export type Design = z.infer<typeof designSchema>;
export type MappingProblem = Problem<TaskGraphInput, Knobs>;

const PREFIX = 'together:';

/** The choice that two tasks share a processor. */
export const togetherKey = (a: string, b: string): string => PREFIX + JSON.stringify([a, b].sort());

export function pairNamed(key: string): [string, string] | null {
  try {
    return key.startsWith(PREFIX)
      ? z.tuple([z.string(), z.string()]).parse(JSON.parse(key.slice(PREFIX.length)))
      : null;
  } catch {
    return null;
  }
}
