import * as z from 'zod';
import { configurationSchema } from '../../hardware/accelerator/configuration';
import type { Problem } from '../contract';
import type { ProgramInput } from '../program-input';
import type { Knobs } from './knobs';

/** An accelerator's region, and the region of one of its blocks. A loop that is scheduled whole goes by its header. */
const placeSchema = z.strictObject({ region: z.int().min(0), block: z.int().min(0) });

export const designSchema = z.strictObject({
  accelerators: z.array(configurationSchema),
  /** In order. Each joins the datapaths that by then hold these two blocks. */
  merges: z.array(z.tuple([placeSchema, placeSchema])).optional(),
});

export type Place = z.infer<typeof placeSchema>;
export type Design = z.infer<typeof designSchema>;
export type AcceleratorProblem = Problem<ProgramInput, Knobs>;
