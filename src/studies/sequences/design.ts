import * as z from 'zod';
import type { Problem } from '../contract';
import type { InstructionsInput } from '../instructions-input';
import type { Knobs } from './knobs';

/** Each sequence gives, for each of its instructions, the slot of the merged one that executes it. */
export const designSchema = z.strictObject({
  merged: z.array(z.string()).min(1),
  sequences: z.array(
    z.strictObject({ instructions: z.array(z.string()).min(1), slots: z.array(z.int().min(0)) }),
  ),
});

export type Design = z.infer<typeof designSchema>;
export type SequenceProblem = Problem<InstructionsInput, Knobs>;

const PREFIX = 'sequence:';

/** Names a sequence as a choice, and as a part that panes light. */
export const sequenceKey = (instructions: readonly string[]): string => PREFIX + instructions.join(' ');

export const sequenceNamed = (key: string): string[] | null =>
  key.startsWith(PREFIX) ? key.slice(PREFIX.length).split(' ') : null;
