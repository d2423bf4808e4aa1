import * as z from 'zod';
import type { Problem } from '../contract';
import type { ProgramInput } from '../program-input';
import type { Knobs } from './knobs';

/** A function goes by its region's id, since static functions may share a name. The name is for the reader. */
export const designSchema = z.strictObject({
  functions: z.array(z.strictObject({ region: z.int().min(0), name: z.string().optional() })),
});

export type Design = z.infer<typeof designSchema>;
export type FunctionsProblem = Problem<ProgramInput, Knobs>;
