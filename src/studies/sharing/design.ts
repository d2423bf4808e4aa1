import * as z from 'zod';
import type { Problem } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import type { Knobs } from './knobs';

/** Each list names modules of different blocks, such as `fit:31/mul 1`, that become one. Any other module stays its block's own. */
export const designSchema = z.strictObject({ shared: z.array(z.array(z.string()).min(2)) });

export type Design = z.infer<typeof designSchema>;
export type SharingProblem = Problem<DataflowInput, Knobs>;

/** The choice that a block shares no module. */
export const privateKey = (block: string): string => `private:${block}`;
