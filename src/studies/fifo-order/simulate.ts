import type { Network, Side } from './network';
import type { Segment } from './segments';

export interface Run {
  latency: number;
  /** By position in each process's order. */
  starts: Record<Side, number[]>;
  /** By position in the transfers' order: when each is written, and when it is read. */
  written: number[];
  read: number[];
}

/**
 * Plays both processes. A write or a read takes a cycle of its process. The channel carries one value at a time, for
 * `transfer` cycles; a write waits for it and for a free place in the FIFO, and a read for its value.
 */
export function simulate(
  network: Network,
  segments: Record<Side, Segment[]>,
  depth: number,
  transfer: number,
): Run {
  const run: Run = { latency: 0, starts: { producer: [], consumer: [] }, written: [], read: [] };
  const { starts, written, read } = run;
  const [making, using] = [segments.producer, segments.consumer].map((own) => ({
    steps: own.flatMap(({ steps }) => steps),
    moved: own.flatMap(({ moved }) => moved),
    next: 0,
    time: 0,
  }));
  const work = (side: Side, process: typeof making): void => {
    starts[side].push(process.time);
    process.time += network[side].steps[process.steps[process.next++]].cycles;
  };
  for (let position = 0; position < network.transfers.length; position++) {
    while (making.next < making.steps.length && (making.moved[making.next - 1] ?? 0) <= position)
      work('producer', making);
    while (using.moved[using.next] <= position) work('consumer', using);
    const [channelFree, placeFree] = [
      position > 0 ? written[position - 1] + transfer : 0,
      position >= depth ? read[position - depth] + 1 : 0,
    ];
    written.push(Math.max(making.time, channelFree, placeFree));
    read.push(Math.max(using.time, written[position] + transfer));
    making.time = written[position] + 1;
    using.time = read[position] + 1;
  }
  while (making.next < making.steps.length) work('producer', making);
  while (using.next < using.steps.length) work('consumer', using);
  run.latency = Math.max(making.time, using.time);
  return run;
}
