import * as z from 'zod';
import type { Kernel } from '../../model/kernel/kernel';
import { cached } from '../../search/collections';
import type { Problem } from '../contract';
import type { OnKernel } from '../kernel-engine';
import type { KernelInput } from '../kernel-input';
import { CostModel } from './costs';
import type { Forest } from './forest';
import forests from './forests.json';
import type { Knobs } from './knobs';

/** By the name of each loop. One that is left out stays rolled. */
export const designSchema = z.strictObject({ factors: z.record(z.string(), z.int().min(1)) });

export type Design = z.infer<typeof designSchema>;
export type UnrollProblem = Problem<OnKernel<KernelInput>, Knobs>;

export const factorIn = ({ factors }: Design, loop: string): number =>
  Object.hasOwn(factors, loop) ? factors[loop] : 1;

const models = new WeakMap<Kernel, Map<string, CostModel>>();

/** Its schedules outlive a change of α. */
export const modelOf = ({ input: { kernel, technology }, knobs }: UnrollProblem): CostModel =>
  cached(
    cached(models, kernel, () => new Map()),
    `${knobs.ports} ${knobs.acceleratorClock}`,
    () => new CostModel(kernel, technology, knobs),
  );

/** The forest that was trained for the nearest α. */
export const forestFor = (alpha: number): Forest =>
  (forests as unknown as Forest[]).reduce((a, b) =>
    Math.abs(b.alpha - alpha) < Math.abs(a.alpha - alpha) ? b : a,
  );
