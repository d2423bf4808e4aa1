import type { LoopGraph } from '../../../model/loop-graph';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';

/** Each loop reads one or two of the three before it. Its cost falls roughly as its interval rises. */
export function randomLoops(
  seed: number,
  count: number,
  intervals: number[],
): { graph: LoopGraph; warnings: [] } {
  const random = seededRandom(seed);
  const loops = range(count).map((loop) => {
    const [trip, fixed, falling] = [
      20 * (2 + random.below(4)),
      100 + random.below(200),
      200 + random.below(1200),
    ];
    const versions = intervals.map((interval) => ({
      interval,
      cycles: trip * interval,
      cost: fixed + Math.round(falling / interval) + random.below(40),
    }));
    return { name: `k${loop}`, trip, versions };
  });
  const edges = range(count)
    .slice(1)
    .flatMap((to) =>
      range(1 + random.below(2)).map(() => ({ from: to - 1 - random.below(Math.min(3, to)), to })),
    );
  const arrays = range(count)
    .map((loop) => ({
      name: `a${loop}`,
      cost: 20 + random.below(250),
      edges: edges.filter(({ from }) => from === loop),
    }))
    .filter((array) => array.edges.length > 0);
  return { graph: { loops, arrays }, warnings: [] };
}
