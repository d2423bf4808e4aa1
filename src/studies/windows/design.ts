import * as z from 'zod';
import type { Problem } from '../contract';
import type { OnKernel } from '../kernel-engine';
import type { KernelInput } from '../kernel-input';
import type { Knobs } from './knobs';

export const designSchema = z.strictObject({
  /** `shift` slides down the frame in strips; `lines` keeps whole rows, and slides along them. */
  buffer: z.enum(['none', 'shift', 'lines']),
  datapaths: z.int().min(1),
  /** The elements of each array that are read in one cycle. */
  inputWidth: z.int().min(1),
});

export type Design = z.infer<typeof designSchema>;
export type WindowProblem = Problem<OnKernel<KernelInput>, Knobs>;
