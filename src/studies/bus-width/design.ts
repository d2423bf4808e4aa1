import * as z from 'zod';
import type { Problem } from '../contract';
import type { Knobs, SessionInput } from './knobs';

export const designSchema = z.strictObject({
  width: z.int().min(1).max(1e6),
  /** Each bus's modules. */
  buses: z.array(z.array(z.string()).min(1)),
  starts: z.array(z.strictObject({ transfer: z.string(), cycle: z.int().min(0) })),
});

export type Design = z.infer<typeof designSchema>;
export type WidthProblem = Problem<SessionInput, Knobs>;
