import type { LoopGraph } from '../../model/loop-graph';
import { largest, range } from '../../search/collections';
import { type Pipeline, predecessorsOf } from './evaluate';

/**
 * When each loop starts on each packet, with one packet offered every period. A loop waits for its inputs, its
 * accelerator and a free buffer for each output. Of those that are ready together, the oldest packet's goes first.
 */
export function playPackets(
  graph: LoopGraph,
  { loops, accelerators, arrays, period }: Pipeline,
  packets: number,
): number[][] {
  const predecessors = predecessorsOf(graph);
  const readers = loops.map((_, loop) =>
    graph.arrays.flatMap(({ edges }, array) =>
      edges.filter(({ from }) => from === loop).map(({ to }) => ({ to, lag: arrays[array].count })),
    ),
  );
  const starts = loops.map((): number[] => []);
  const free = accelerators.map(() => 0);
  const end = (loop: number, packet: number): number =>
    packet < 0 ? 0 : (starts[loop][packet] ?? Infinity) + loops[loop].cycles;
  const earliest = (loop: number): number => {
    const packet = starts[loop].length;
    return Math.max(
      packet < packets ? packet * period : Infinity,
      free[loops[loop].accelerator],
      largest(predecessors[loop], (other) => end(other, packet)),
      largest(readers[loop], ({ to, lag }) => end(to, packet - lag)),
    );
  };
  for (let left = packets * loops.length; left > 0; left--) {
    const times = range(loops.length).map(earliest);
    const next = range(loops.length).reduce((a, b) =>
      (times[b] - times[a] || starts[b].length - starts[a].length) < 0 ? b : a,
    );
    starts[next].push(times[next]);
    free[loops[next].accelerator] = times[next] + loops[next].cycles;
  }
  return starts;
}
