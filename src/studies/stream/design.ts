import * as z from 'zod';
import { loopGraphOf } from '../../hardware/stream/loop-graph-of';
import { systemFunctionsOf } from '../../hardware/stream/system-function';
import type { LoopGraph } from '../../model/loop-graph';
import { cached } from '../../search/collections';
import type { Problem } from '../contract';
import type { LoopGraphInput } from '../loop-graph-input';
import type { Knobs } from './knobs';

export const designSchema = z.strictObject({
  accelerators: z.array(z.array(z.strictObject({ loop: z.string(), interval: z.int().min(1) })).min(1)),
  buffers: z.array(z.strictObject({ array: z.string(), count: z.int().min(1).max(1000) })),
});

export type Design = z.infer<typeof designSchema>;
export type StreamProblem = Problem<LoopGraphInput, Knobs>;

/** The choice that a loop runs at this initiation interval. */
export const intervalKey = (loop: string, interval: number): string => `interval:${loop}:${interval}`;

const graphs = new WeakMap<LoopGraphInput, Map<string, LoopGraph>>();

export function graphOf({
  input,
  knobs: { system, clock },
}: Pick<StreamProblem, 'input' | 'knobs'>): LoopGraph {
  if (!('program' in input) || (system === input.systems[0] && clock === input.graph.clockMhz))
    return input.graph;
  const { program, technology } = input;
  return cached(
    cached(graphs, input, () => new Map()),
    `${system} ${clock}`,
    () => {
      const found = systemFunctionsOf(program).find(
        (other) => program.functions[other.function].name === system,
      );
      return found ? loopGraphOf(program, technology, found, clock).graph : input.graph;
    },
  );
}
