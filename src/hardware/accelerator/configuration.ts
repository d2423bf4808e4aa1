import * as z from 'zod';

export const INTERFACES = ['coupled', 'decoupled', 'scratchpad'] as const;
export type Interface = (typeof INTERFACES)[number];

export const MOST_UNROLL = 64;
export const MOST_BANKS = 64;

const index = z.int().min(0);

/** One accelerator. Numbers refer to the regions, loops and accesses that `paretoscope profile` lists. */
export const configurationSchema = z.strictObject({
  region: index,
  /** For the reader; it has no effect. */
  name: z.string().optional(),
  /** A functional unit inside the CPU, which keeps the block's loads, stores and branch. */
  dataflowOnly: z.boolean().optional(),
  /** A loop that is not listed runs one iteration after another. */
  loops: z.array(
    z.strictObject({ loop: index, unroll: z.int().min(1).max(MOST_UNROLL), pipeline: z.boolean() }),
  ),
  /** An access that is neither here nor to an array in a scratchpad is coupled. */
  decoupled: z.array(index),
  /** An array goes by the number of its first access. */
  scratchpads: z.array(z.strictObject({ array: index, banks: z.int().min(1).max(MOST_BANKS) })),
});

export type Configuration = z.infer<typeof configurationSchema>;
export type LoopSetting = Configuration['loops'][number];
