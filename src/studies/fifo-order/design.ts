import * as z from 'zod';
import type { Problem } from '../contract';
import type { ProcessPairInput } from './input/kind';
import type { Knobs } from './knobs';
import { type Network, networkOf, type Side } from './network';

/**
 * Steps are numbered in the order of the source. With `interleaves`, a value is sent as soon as it can be, or received
 * just before it is needed; without, values move only after, or before, a whole loop.
 */
const processSchema = z.strictObject({ steps: z.array(z.int().min(0)), interleaves: z.boolean() });

export const designSchema = z.strictObject({
  depth: z.int().min(1).max(1e6),
  order: z.array(z.string()),
  producer: processSchema,
  consumer: processSchema,
});

export type Design = z.infer<typeof designSchema>;
export type FifoProblem = Problem<ProcessPairInput, Knobs>;

/** A design's orders, with numbers for the transfers. */
export type Plan = Record<Side, Design[Side]> & { order: number[] };

export function networkFor({ input: { processes }, knobs }: FifoProblem): Network {
  const [producer, consumer] = [knobs.producer, knobs.consumer].map(
    (name) => processes.find((each) => each.name === name) ?? processes[0],
  );
  return networkOf(producer, consumer);
}

/** Both processes as they are written, and the arrays in the order of their layout. */
export function originalPlan({ producer, consumer, transfers }: Network): Plan {
  const [first, second] = [producer, consumer].map(({ steps }) => ({
    steps: [...steps.keys()],
    interleaves: true,
  }));
  return { producer: first, consumer: second, order: [...transfers.keys()] };
}
