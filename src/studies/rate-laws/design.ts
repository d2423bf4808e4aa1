import * as z from 'zod';
import type { Problem } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import type { Knobs } from './knobs';

/**
 * A core is a list of laws. Each input, operation and output of a law has a unit, such as `X`, `k1`, `mul 2` or
 * `v 1`, and a cycle. Nodes of different laws with the same unit and cycle are one node of the combined graph.
 */
const coreSchema = z
  .array(
    z.strictObject({
      law: z.string(),
      steps: z.array(z.strictObject({ node: z.string(), unit: z.string(), cycle: z.int().min(0).max(1e6) })),
    }),
  )
  .min(1);

export const designSchema = z.strictObject({ cores: z.array(coreSchema) });

export type Core = z.infer<typeof coreSchema>;
export type Design = z.infer<typeof designSchema>;
export type LawProblem = Problem<DataflowInput, Knobs>;

/** The choice that a law has a core to itself. */
export const aloneKey = (law: string): string => `alone:${law}`;
