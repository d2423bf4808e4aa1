// What a schedule uses, cycle by cycle.
import { largest, sum } from '../../search/collections';
import { byResource, type Resource } from './design';
import type { Block } from './machine';

export type Starts = ArrayLike<number>;

export const lengthOf = ({ tasks }: Block, starts: Starts): number =>
  largest(tasks.keys(), (task) => starts[task] + tasks[task].latency);

/** Section 4.3. */
export function histogramsOf(block: Block, starts: Starts): Record<Resource, number[]> {
  const length = lengthOf(block, starts);
  const histograms = byResource(() => new Array<number>(length).fill(0));
  block.tasks.forEach(({ unit, occupancy, latency, reads, writes }, task) => {
    for (let cycle = 0; cycle < occupancy; cycle++) histograms[unit][starts[task] + cycle]++;
    histograms.readPorts[starts[task]] += reads;
    histograms.writePorts[starts[task] + latency - 1] += writes;
  });
  return histograms;
}

/** A value is in its register from cycle `from` to cycle `to`, both included. */
export interface Lifetime {
  node: number;
  from: number;
  to: number;
}

/** Inputs are there from the start, and outputs and state stay to the end. `delays` is each node's words of state. */
export function lifetimesOf(block: Block, starts: Starts): { lifetimes: Lifetime[]; delays: number[] } {
  const { graph, tasks } = block;
  const length = lengthOf(block, starts);
  const readAt = new Array<number>(graph.nodes.length).fill(length);
  const writtenAt = graph.nodes.map(({ opcode }): number => (opcode === 'input' ? 0 : -1));
  tasks.forEach(({ node, latency, writes }, task) => {
    readAt[node] = starts[task];
    writtenAt[node] = writes ? starts[task] + latency : -1;
  });
  const [lastRead, delays] = [[...writtenAt], graph.nodes.map(() => 0)];
  for (const { from, to, port, distance } of graph.edges) {
    if (port === null) continue;
    lastRead[from] = Math.max(lastRead[from], distance > 0 ? length : readAt[to]);
    delays[from] = Math.max(delays[from], distance);
  }
  return {
    lifetimes: writtenAt.flatMap((from, node) => (from < 0 ? [] : { node, from, to: lastRead[node] })),
    delays,
  };
}

export function registersOf(block: Block, starts: Starts): number {
  const { lifetimes, delays } = lifetimesOf(block, starts);
  const changes = new Int32Array(lengthOf(block, starts) + 2);
  for (const { from, to } of lifetimes) {
    changes[from]++;
    changes[to + 1]--;
  }
  let live = 0;
  return largest(changes, (change) => (live += change)) + sum(delays, Number);
}
