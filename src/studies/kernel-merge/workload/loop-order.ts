import type { ArrayDependence } from '../../../model/kernel/dependences';
import { mostBy, range, sum } from '../../../search/collections';
import type { Call } from './workload';

/** Deeper nests keep their order. */
const MOST_PERMUTED = 5;

const permutations = (items: number[]): number[][] =>
  items.length <= 1
    ? [items]
    : items.flatMap((first, at) => permutations(items.toSpliced(at, 1)).map((rest) => [first, ...rest]));

/**
 * Section 3.4: of the legal orders, the first whose innermost loop carries no flow dependence; failing that, the
 * one that puts a write and its read furthest apart. `dependences` are a statement's on itself, and its loops
 * start at `depth`.
 */
export function chooseLoopOrder(
  trips: readonly number[],
  dependences: readonly ArrayDependence[],
  depth: number,
): Pick<Call, 'reuseDistance' | 'isDivisible'> & { order: number[] } {
  const loops = range(trips.length);
  const vectors = dependences.map(({ kind, distance, common }) => ({
    isFlow: kind === 'flow',
    distances: loops.map((loop) => {
      const [{ low, high }, step] = [distance(depth + loop), Math.abs(common[depth + loop].step)];
      return { low: Math.max(1 - trips[loop], Math.ceil(low / step)), high };
    }),
  }));
  const orders = (trips.length > MOST_PERMUTED ? [loops] : permutations(loops))
    .filter(
      (order, index) =>
        index === 0 ||
        vectors.every(({ distances }) => (order.map((loop) => distances[loop].low).find(Boolean) ?? 0) >= 0),
    )
    .map((order) => {
      const pitchOf = (at: number): number =>
        order.slice(at + 1).reduce((product, loop) => product * trips[loop], 1);
      const apart = vectors
        .filter(({ isFlow }) => isFlow)
        .map(({ distances }) =>
          Math.max(
            1,
            sum(loops, (at) => distances[order[at]].low * pitchOf(at)),
          ),
        );
      const distance = Math.min(...apart);
      return {
        order,
        distance,
        isInnermostFree: distance >= (trips[order[order.length - 1]] ?? 1) && distance > 1,
      };
    });
  const { order, distance } =
    orders.find(({ isInnermostFree }) => isInnermostFree) ?? mostBy(orders, ({ distance }) => distance);
  return {
    order,
    reuseDistance: Number.isFinite(distance) ? distance : null,
    isDivisible:
      order.length > 0 &&
      vectors.every(({ distances }) => distances[order[0]].low === 0 && distances[order[0]].high === 0),
  };
}
