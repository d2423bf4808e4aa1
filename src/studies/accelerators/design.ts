import * as z from 'zod';
import { configurationSchema } from '../../hardware/accelerator/configuration';
import type { Problem } from '../contract';
import type { ProgramInput } from '../program-input';
import type { Knobs } from './knobs';

export const designSchema = z.strictObject({ accelerators: z.array(configurationSchema) });

export type Design = z.infer<typeof designSchema>;
export type AcceleratorProblem = Problem<ProgramInput, Knobs>;
