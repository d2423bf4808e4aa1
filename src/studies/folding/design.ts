import * as z from 'zod';
import type { Problem } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import type { Knobs } from './knobs';

/**
 * Each core is built once, and carries out each of its instances in that instance's step. The instances of
 * a core list corresponding nodes in the same order. Any other operation keeps a unit of its own.
 */
export const designSchema = z.strictObject({
  foldingFactor: z.int().min(1).max(100_000),
  cores: z.array(
    z.array(z.strictObject({ step: z.int().min(0).max(1e6), nodes: z.array(z.string()).min(1) })).min(2),
  ),
});

export type Design = z.infer<typeof designSchema>;
export type FoldingProblem = Problem<DataflowInput, Knobs>;

/** The choice that some core holds this kind of operation. */
export const foldKey = (operation: string): string => `fold:${operation}`;

export const coreLetter = (core: number): string =>
  String.fromCharCode(65 + (core % 26)) + (core < 26 ? '' : Math.floor(core / 26));
