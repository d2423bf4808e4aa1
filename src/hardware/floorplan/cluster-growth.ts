import { range, sum } from '../../search/collections';
import {
  beside,
  boundingBox,
  centreDistance,
  contains,
  gapBetween,
  nearestFreePlace,
  overlaps,
  type Rect,
  SIDES,
  type Size,
  transposed,
  turned,
} from './geometry';

/** For each cell, the cells that it exchanges data with, and how much. */
export type Traffic = readonly (readonly { other: number; load: number }[])[];

export interface Floorplan {
  cells: readonly Rect[];
  /** Where cells may go. */
  die: Rect;
}

/** On each side of the grown cluster, as a fraction of its size: room to move cells about. */
const DIE_MARGIN = 0.075;
const CENTRE_WEIGHT = 0.25;
const OUTLINE_WEIGHT = 0.5;

/** The linear ordering: next is the cell with most traffic to those placed, then with most traffic of all. */
function growthOrder(traffic: Traffic, placed: readonly number[]): number[] {
  const totals = traffic.map((peers) => sum(peers, ({ load }) => load));
  const attraction = traffic.map(() => 0);
  const waiting = new Set(range(traffic.length));
  const take = (cell: number): number => {
    waiting.delete(cell);
    for (const { other, load } of traffic[cell]) attraction[other] += load;
    return cell;
  };
  placed.forEach(take);
  return range(waiting.size).map(() =>
    take(
      [...waiting].reduce((a, b) => ((attraction[b] - attraction[a] || totals[b] - totals[a]) > 0 ? b : a)),
    ),
  );
}

/** The free place against the cluster that is nearest to the cell's peers and keeps the cluster square. */
function bestPlace(size: Size, peers: Traffic[number], cells: Map<number, Rect>, die?: Rect): Rect | null {
  const cluster = [...cells.values()];
  const outline = boundingBox(cluster);
  const placedPeers = peers.flatMap(({ other, load }) => {
    const rect = cells.get(other);
    return rect ? [{ rect, load }] : [];
  });
  const totalLoad = sum(placedPeers, ({ load }) => load);
  let [best, least]: [Rect | null, number] = [null, Infinity];
  const consider = (place: Rect): void => {
    if (die && !contains(die, place)) return;
    const { width, height } = boundingBox([outline, place]);
    let score = OUTLINE_WEIGHT * (Math.max(width, height) + (width + height) / 2);
    for (const { rect, load } of placedPeers)
      score += (load / totalLoad) * (gapBetween(place, rect) + CENTRE_WEIGHT * centreDistance(place, rect));
    if (score < least && !cluster.some((other) => overlaps(place, other))) [best, least] = [place, score];
  };
  for (const shape of size.width === size.height ? [size] : [size, turned(size)]) {
    for (const anchor of cluster) {
      for (let side = 0; side < SIDES; side++) {
        consider(beside(anchor, shape, side, 0));
        consider(beside(anchor, shape, side, 1));
      }
    }
  }
  return best;
}

function* grow(
  sizes: readonly Size[],
  traffic: Traffic,
  seeds: ReadonlyMap<number, Rect>,
  die?: Rect,
): Generator<null, Rect[]> {
  const cells = new Map(seeds);
  for (const cell of growthOrder(traffic, [...seeds.keys()])) {
    const { width, height } = sizes[cell];
    const place = bestPlace(sizes[cell], traffic[cell], cells, die);
    cells.set(cell, place ?? nearestFreePlace({ x: 0, y: 0, width, height }, [...cells.values()]));
    yield null;
  }
  return [...cells].sort(([a], [b]) => a - b).map(([, rect]) => rect);
}

/** Cluster-growth placement: cells join the cluster one at a time. The die is drawn round the result. */
export function* placeByClusterGrowth(sizes: readonly Size[], traffic: Traffic): Generator<null, Floorplan> {
  const grown = yield* grow(sizes, traffic, new Map());
  // Screens are wider than they are tall.
  const outline = boundingBox(grown);
  const cells = outline.height > outline.width ? grown.map(transposed) : grown;
  const { x, y, width, height } = boundingBox(cells);
  const [left, bottom] = [Math.ceil(width * DIE_MARGIN), Math.ceil(height * DIE_MARGIN)];
  return {
    die: { x: 0, y: 0, width: width + 2 * left, height: height + 2 * bottom },
    cells: cells.map((cell) => ({ ...cell, x: cell.x - x + left, y: cell.y - y + bottom })),
  };
}

/** Moves pinned cells to their pins. Cells in their way join the cluster again, and the rest stay put. */
export function* applyPins(
  { cells, die }: Floorplan,
  traffic: Traffic,
  pins: ReadonlyMap<number, Rect>,
): Generator<null, Floorplan> {
  if (pins.size === 0) return { cells, die };
  const pinned = [...pins.values()];
  const staying = [...cells.entries()].filter(([, rect]) => !pinned.some((pin) => overlaps(pin, rect)));
  const placed = yield* grow(cells, traffic, new Map([...staying, ...pins]), boundingBox([die, ...pinned]));
  return { cells: placed, die: boundingBox([die, ...placed]) };
}
