import * as z from 'zod';
import type { Problem } from '../contract';
import type { OnKernel } from '../kernel-engine';
import type { KernelInput } from '../kernel-input';
import type { Knobs } from './knobs';
import type { Nest } from './nests';
import type { Tiling } from './plan';

const tilingSchema = z.strictObject({
  /** By the loops' counters, outermost first. A counter that is left out is not tiled. */
  tiles: z.array(z.strictObject({ counter: z.string(), size: z.int().min(1) })),
  doubleBuffered: z.boolean(),
});

/** By the name of each nest's outer loop. A nest that is left out stays as it is written. */
export const designSchema = z.strictObject({ nests: z.record(z.string(), tilingSchema) });

export type Design = z.infer<typeof designSchema>;
export type NestDesign = z.infer<typeof tilingSchema>;
export type DdrProblem = Problem<OnKernel<KernelInput>, Knobs>;

export function tilingIn({ nests }: Design, { loop, axes }: Nest): Tiling | undefined {
  if (!Object.hasOwn(nests, loop.name)) return undefined;
  const { tiles, doubleBuffered } = nests[loop.name];
  const named = tiles
    .map((tile) => axes.findIndex(({ counter }) => counter === tile.counter))
    .filter((axis) => axis >= 0);
  return {
    order: [...new Set([...named, ...axes.keys()])],
    sizes: axes.map(({ counter, length }) =>
      Math.min(length, tiles.find((tile) => tile.counter === counter)?.size ?? length),
    ),
    isDoubleBuffered: doubleBuffered,
  };
}

export const nestDesignOf = ({ axes }: Nest, { order, sizes, isDoubleBuffered }: Tiling): NestDesign => ({
  tiles: order.map((axis) => ({ counter: axes[axis].counter, size: sizes[axis] })),
  doubleBuffered: isDoubleBuffered,
});

export const describeTiling = ({ tiles, doubleBuffered }: NestDesign): string =>
  `${tiles.map(({ counter, size }) => `${counter} by ${size}`).join(', ') || 'one tile'}, ${doubleBuffered ? 'double' : 'single'} buffers`;
