import * as z from 'zod';
import type { Problem } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import type { Knobs } from './knobs';

export const UNITS = ['alus', 'multipliers', 'memoryPorts'] as const;
export const RESOURCES = [...UNITS, 'readPorts', 'writePorts'] as const;

export type UnitKind = (typeof UNITS)[number];
export type Resource = (typeof RESOURCES)[number];
export type Allocation = Record<Resource, number>;

export const NOUNS: Record<Resource, string> = {
  alus: 'ALU',
  multipliers: 'multiplier',
  memoryPorts: 'memory port',
  readPorts: 'read port',
  writePorts: 'write port',
};

export const byResource = <Value>(valueOf: (resource: Resource) => Value): Record<Resource, Value> =>
  Object.fromEntries(RESOURCES.map((resource) => [resource, valueOf(resource)])) as Record<Resource, Value>;

/** The schedule gives, for each graph and each of its operations, the cycle in which it reads its operands. */
export const designSchema = z.strictObject({
  ...byResource(() => z.int().min(0).max(1e5)),
  schedule: z.record(z.string(), z.record(z.string(), z.int().min(0).max(1e6))),
});

export type Design = z.infer<typeof designSchema>;
export type DatapathProblem = Problem<DataflowInput, Knobs>;
