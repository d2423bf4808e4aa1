import * as z from 'zod';
import type { Problem } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import type { Knobs } from './knobs';

const index = z.int().min(0).max(100_000);

/** `rows` is the superpath: the kind of operator in each row, from the top. */
const arraySchema = z.strictObject({
  rows: z.array(z.string()),
  columns: index.min(1),
  tracks: index.min(1),
});

/**
 * A wire brings one operand, along one track. Its path lists channel segments as `x,y`, on a grid where the
 * operator in row r and column c is at 2c + 1, 2r + 1.
 */
const mappingSchema = z.strictObject({
  graph: z.string(),
  cells: z.array(z.strictObject({ node: z.string(), row: index, column: index })),
  wires: z.array(
    z.strictObject({
      from: z.string(),
      to: z.string(),
      port: index,
      track: index,
      path: z.string().regex(/^\d+,\d+( \d+,\d+)*$/),
    }),
  ),
});

const refusalSchema = z.strictObject({ graph: z.string(), obstacle: z.string() });
const outcomeSchema = z.union([mappingSchema, refusalSchema]);

/** For each operation of a graph its unit, such as `mul 2`, and whether its two operands change places. */
const bindingSchema = z.strictObject({
  graph: z.string(),
  units: z.array(z.strictObject({ node: z.string(), unit: z.string(), isSwapped: z.boolean() })),
});

/**
 * `trials` are the evidence for generality: each graph in turn, on the hardware that the same recipe makes of the
 * others. `guests` are the new graphs, on the design's own.
 */
export const designSchema = z.discriminatedUnion('style', [
  z.strictObject({
    style: z.literal('array'),
    array: arraySchema,
    mappings: z.array(mappingSchema),
    trials: z.array(z.strictObject({ array: arraySchema, outcome: outcomeSchema })),
    guests: z.array(outcomeSchema),
  }),
  z.strictObject({
    style: z.literal('merged'),
    bindings: z.array(bindingSchema),
    trials: z.array(
      z.strictObject({ bindings: z.array(bindingSchema), outcome: z.union([bindingSchema, refusalSchema]) }),
    ),
    guests: z.array(z.union([bindingSchema, refusalSchema])),
  }),
  z.strictObject({ style: z.literal('dedicated') }),
]);

export type OperatorArray = z.infer<typeof arraySchema>;
export type Mapping = z.infer<typeof mappingSchema>;
export type Refusal = z.infer<typeof refusalSchema>;
export type Binding = z.infer<typeof bindingSchema>;
export type Design = z.infer<typeof designSchema>;
export type ArrayDesign = Extract<Design, { style: 'array' }>;
export type MergedDesign = Extract<Design, { style: 'merged' }>;
export type LatticeProblem = Problem<DataflowInput, Knobs>;

export const isRefusal = (outcome: object): outcome is Refusal => 'obstacle' in outcome;

export const segmentsOf = (path: string): number[][] =>
  path.split(' ').map((segment) => segment.split(',').map(Number));

/** The choice that a graph helps to shape the array. Forbidding it makes the graph a new one. */
export const shapesKey = (graph: string): string => `shapes:${graph}`;
