import * as z from 'zod';
import { bitsOfType } from '../../model/kernel/arithmetic';
import { WIDEST_BITS } from './knobs';
import type { Model, Setting } from './model';

const factor = z
  .int()
  .min(1)
  .max(2 ** 30);

/** Loops and buffers go by name. One that is left out gets no pragma. */
export const designSchema = z.strictObject({
  /** The iterations of a top-level loop whose data are loaded together, which sets each buffer's capacity. */
  block: factor,
  loops: z.record(z.string(), z.strictObject({ unroll: factor, pipeline: z.boolean() })),
  /** The bits of its port, and the cyclic banks in each of its dimensions. */
  buffers: z.record(
    z.string(),
    z.strictObject({ width: z.int().min(8).max(WIDEST_BITS), partition: z.array(factor) }),
  ),
});

export type Design = z.infer<typeof designSchema>;

export function designOf(
  { loops, buffers }: Model,
  { unroll, pipeline, block, widths, partitions }: Setting,
): Design {
  return {
    block,
    loops: Object.fromEntries(
      loops.map(({ name }, index) => [name, { unroll: unroll[index], pipeline: pipeline[index] }]),
    ),
    buffers: Object.fromEntries(
      buffers.map(({ array }, index) => [array.name, { width: widths[index], partition: partitions[index] }]),
    ),
  };
}

export function settingOf({ loops, buffers }: Model, design: Design): Setting {
  const [given, placed] = [new Map(Object.entries(design.loops)), new Map(Object.entries(design.buffers))];
  return {
    unroll: loops.map(({ name }) => given.get(name)?.unroll ?? 1),
    pipeline: loops.map(({ name }) => given.get(name)?.pipeline ?? false),
    block: design.block,
    widths: buffers.map(({ array }) => placed.get(array.name)?.width ?? bitsOfType(array.type)),
    partitions: buffers.map(({ array }) =>
      array.dimensions.map((_, dimension) => placed.get(array.name)?.partition[dimension] ?? 1),
    ),
  };
}
