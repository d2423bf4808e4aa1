import * as z from 'zod';
import { listedKey } from '../../model/candidates';
import type { CandidatesInput } from '../candidates-input';
import type { Problem } from '../contract';
import type { Knobs } from './knobs';

const entrySchema = z.strictObject({
  name: z.string(),
  /** In an AccelSeeker list. */
  bench: z.string().optional(),
  /** In a program, its number as `paretoscope profile` lists it. The name then has no effect. */
  region: z.int().min(0).optional(),
  /** From 1: in the order of a list's rows, and by rising cost in a program. */
  version: z.int().min(1),
  /** These three are for the reader, and have no effect. */
  traits: z.string().optional(),
  cost: z.number().optional(),
  merit: z.number().optional(),
});

export const designSchema = z.strictObject({ regions: z.array(entrySchema) });

export type Entry = z.infer<typeof entrySchema>;
export type Identity = Pick<Entry, 'name' | 'bench' | 'region'>;
export type Design = z.infer<typeof designSchema>;
export type RegionsProblem = Problem<CandidatesInput, Knobs>;

export const identityKey = (identity: Identity): string | number => identity.region ?? listedKey(identity);
