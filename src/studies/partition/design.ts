import * as z from 'zod';
import { range } from '../../search/collections';
import type { AccessGraphInput } from '../access-graph-input';
import type { Problem } from '../contract';
import type { Knobs } from './knobs';

export const designSchema = z.strictObject({
  parts: z.array(z.strictObject({ component: z.string(), objects: z.array(z.string()) })),
  /** Each bus's channels. One that crosses between components and is not listed takes the first bus. */
  buses: z.array(z.array(z.string())),
});

export type Design = z.infer<typeof designSchema>;
export type PartitionProblem = Problem<AccessGraphInput, Knobs>;

export interface Component {
  name: string;
  kind: 'processor' | 'asic' | 'memory';
}

export function componentsOf({ processors, asics, memories }: Knobs): Component[] {
  const some = (count: number, kind: Component['kind']): Component[] =>
    range(count).map((index) => ({ name: `${kind}${index + 1}`, kind }));
  return [...some(processors, 'processor'), ...some(asics, 'asic'), ...some(memories, 'memory')];
}

/** The choice that an object lies on a component. */
export const placeKey = (object: string, component: string): string => `on:${component}:${object}`;
