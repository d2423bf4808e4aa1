import * as z from 'zod';
import type { Problem } from '../contract';
import type { WorkloadInput } from './input';
import type { Knobs } from './knobs';

/** A unit runs a call of one problem of the batch: all of it, or the rows from one value of its outermost counter up to another. */
const instructionSchema = z.strictObject({
  unit: z.int().min(0),
  problem: z.int().min(0),
  call: z.string(),
  rows: z.tuple([z.int().min(0), z.int().min(0)]).optional(),
});

/** Each unit is its operators. The instructions of a step start together. A dedicated circuit, for a baseline, has no steps. */
export const designSchema = z.strictObject({
  units: z.array(z.array(z.string())).min(1),
  steps: z.array(z.array(instructionSchema)).nullable(),
});

export type Instruction = z.infer<typeof instructionSchema>;
export type Design = z.infer<typeof designSchema>;
export type MergeProblem = Problem<WorkloadInput, Knobs>;

export const describeUnit = (operators: readonly string[]): string =>
  operators
    .map((operator) => ({ add: '±', mul: '×', div: '÷', sqrt: '√' })[operator] ?? operator)
    .join(' ') || 'move';
