// Sections 4.2 and 4.3: the load, compute and store processes, timed tile by tile as their tokens allow.
import { bytesOfType } from '../../model/kernel/arithmetic';
import { range, sum } from '../../search/collections';
import type { Knobs } from './knobs';
import { type Burst, Ddr, layOut } from './memory';
import type { Cost } from './original';
import { factorOf, lengthOf, type LocalArray, type Plan } from './plan';

interface Tile {
  ordinal: number;
  /** By axis. */
  firsts: number[];
  sizes: number[];
  /** The tiles that it stands for. */
  weight: number;
}

/** The rows that are timed for one design. Past this, some tiles in the middle of an axis stand for all. */
const MOST_RUNS = 1500;

function tilesOf({ nest: { axes }, order, sizes, counts, arrays }: Plan, mostRuns: number): Tile[] {
  const runs = sum(arrays, ({ lengths, span }) => lengths.slice(0, -1).reduce((a, b) => a * b, 1) / span) + 2;
  const taken = [...counts];
  while (runs * taken.reduce((a, b) => a * b) > mostRuns && Math.max(...taken) > 3) {
    const longest = taken.indexOf(Math.max(...taken));
    taken[longest] = Math.max(3, Math.floor(taken[longest] / 2));
  }
  return order.reduce<Tile[]>(
    (tiles, axis) =>
      tiles.flatMap((tile) =>
        range(taken[axis]).map((index) => {
          const place = index === taken[axis] - 1 ? counts[axis] - 1 : index;
          const isEnd = index === 0 || index === taken[axis] - 1;
          return {
            ordinal: tile.ordinal * counts[axis] + place,
            firsts: tile.firsts.with(axis, axes[axis].first + place * sizes[axis]),
            sizes: tile.sizes.with(axis, Math.min(sizes[axis], axes[axis].length - place * sizes[axis])),
            weight: tile.weight * (isEnd ? 1 : (counts[axis] - 2) / (taken[axis] - 2)),
          };
        }),
      ),
    [{ ordinal: 0, firsts: sizes, sizes, weight: 1 }],
  );
}

/** Moves a buffer's box row by row. Rows that follow each other in memory make one run. */
function move(
  memory: Ddr,
  { nest: { axes } }: Plan,
  { group: { array, extents } }: LocalArray,
  tile: Tile,
  base: number,
  isWriting: boolean,
): void {
  const bytes = bytesOfType(array.type);
  const lengths = extents.map((extent) => lengthOf(extent, axes, tile.sizes));
  const corner = sum(extents, (extent) => {
    const reach = (axis: number): number =>
      factorOf(extent, axes[axis]) *
      (tile.firsts[axis] + (factorOf(extent, axes[axis]) < 0 ? tile.sizes[axis] - 1 : 0));
    return extent.pitch * (extent.low + sum(axes.keys(), reach));
  });
  let [outer, run] = [extents.length, 1];
  while (outer > 0 && extents[outer - 1].pitch === run) run *= lengths[--outer];
  const scan = (dimension: number, element: number): void => {
    if (dimension === outer)
      return memory.transfer(array.name, Math.max(0, base + element * bytes), run, bytes, isWriting);
    for (let index = 0; index < lengths[dimension]; index++)
      scan(dimension + 1, element + index * extents[dimension].pitch);
  };
  scan(0, corner);
}

export interface Activity {
  process: 'load' | 'compute' | 'store';
  tile: number;
  start: number;
  end: number;
}

export interface Observer {
  burst?(burst: Burst): void;
  activity?(activity: Activity): void;
}

export interface PipelineCost extends Cost {
  /** How long the memory and the computation are each busy. */
  transferring: number;
  computing: number;
}

/**
 * The memory serves load(t + 1), store(t), load(t + 2) and so on; with a single buffer, load(t) and store(t).
 * A computation waits for its data to arrive, and a store for its computation.
 */
export function runPipeline(
  plan: Plan,
  knobs: Knobs,
  observer: Observer = {},
  mostRuns = MOST_RUNS,
): PipelineCost {
  const { nest, arrays } = plan;
  const [memory, starts] = [new Ddr(knobs, observer.burst), layOut(nest.kernel, knobs.rowBytes)];
  const tiles = tilesOf(plan, mostRuns);
  const timePerPoint =
    (nest.iterations * knobs.iterationTime) / nest.axes.reduce((product, { length }) => product * length, 1);
  const cost = { time: 0, rowChanges: 0, transferring: 0, computing: nest.iterations * knobs.iterationTime };
  const computed: number[] = [];

  const transfer = (process: 'load' | 'store', tile: Tile): boolean => {
    const [start, changes] = [memory.now, memory.rowChanges];
    for (const local of arrays) {
      const isDue =
        process === 'load'
          ? local.isLoaded && tile.ordinal % local.span === 0
          : local.group.isWritten && (tile.ordinal + 1) % local.span === 0;
      if (isDue)
        move(memory, plan, local, tile, starts.get(local.group.array.name) ?? 0, process === 'store');
    }
    observer.activity?.({ process, tile: tile.ordinal, start, end: memory.now });
    cost.transferring += tile.weight * (memory.now - start);
    cost.rowChanges += tile.weight * (memory.rowChanges - changes);
    return memory.now > start;
  };

  const lag = Number(plan.isDoubleBuffered);
  let finished = 0;
  for (let step = 0; step < tiles.length + lag; step++) {
    if (step < tiles.length) {
      const tile = tiles[step];
      const delay = transfer('load', tile) ? knobs.fetchDelay : 0;
      const start = Math.max(memory.now + delay, computed[step - 1] ?? 0);
      computed.push(start + timePerPoint * tile.sizes.reduce((a, b) => a * b));
      observer.activity?.({ process: 'compute', tile: tile.ordinal, start, end: computed[step] });
    }
    if (step < lag) continue;
    memory.now = Math.max(memory.now, computed[step - lag]);
    transfer('store', tiles[step - lag]);
    cost.time += tiles[step - lag].weight * (memory.now - finished);
    finished = memory.now;
  }
  // Sampling must not make it faster than either of its parts.
  return { ...cost, time: Math.max(cost.time, cost.transferring, cost.computing) };
}
