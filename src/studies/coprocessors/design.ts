import * as z from 'zod';
import type { Problem } from '../contract';
import type { JobsInput } from '../jobs-input';
import type { Knobs } from './knobs';

/** Each processor's jobs. One without a configuration runs in software. */
export const designSchema = z.strictObject({
  processors: z.array(z.array(z.strictObject({ job: z.string(), configuration: z.string().optional() }))),
});

export type Design = z.infer<typeof designSchema>;
export type Slot = Design['processors'][number][number];
export type JobsProblem = Problem<JobsInput, Knobs>;

/** The choice that a job has a coprocessor. */
export const coprocessorKey = (job: string): string => `coprocessor:${job}`;
