// Section 4.4: communication coalescing, and the contraction of local arrays.
import { bytesOfType } from '../../model/kernel/arithmetic';
import { isWrittenFirst } from '../../model/kernel/coverage';
import { elementsOf } from '../../model/kernel/walk';
import { sum } from '../../search/collections';
import { dependencesIn, type Temporary } from './legality';
import { type Axis, type Nest, spansAxis } from './nests';
import type { Extent, Group } from './views';

/** By the index of each axis. */
export interface Tiling {
  /** Outermost first. */
  order: number[];
  sizes: number[];
  isDoubleBuffered: boolean;
}

export interface LocalArray {
  group: Group;
  lengths: number[];
  /** The successive tiles that use one filling. It is loaded before the first and stored after the last. */
  span: number;
  sets: number;
  isLoaded: boolean;
}

/** A scalar that has become an array, as long as a tile or as the whole axis in each dimension. */
export interface Expansion extends Temporary {
  lengths: number[];
}

export interface Plan extends Tiling {
  nest: Nest;
  /** By axis. */
  counts: number[];
  tiles: number;
  arrays: LocalArray[];
  expansions: Expansion[];
  /** An array that a tile would load before the last tile has stored it, if loads ran ahead. */
  hazard?: Group;
  bytes: number;
}

export const factorOf = ({ terms }: Extent, { counter }: Axis): number => terms[counter] ?? 0;

export const lengthOf = (extent: Extent, axes: readonly Axis[], sizes: readonly number[]): number =>
  1 +
  extent.high -
  extent.low +
  sum(axes.keys(), (axis) => Math.abs(factorOf(extent, axes[axis])) * (sizes[axis] - 1));

/** Whether its first access sets every element of the buffer before any is read. */
function isOverwritten({ accesses, extents }: Group, axes: Axis[]): boolean {
  const moves = extents.flatMap((extent) => axes.filter((axis) => factorOf(extent, axis) !== 0));
  const isPlain = ({ terms, low, high }: Extent): boolean =>
    low === high && sum(Object.values(terms), Math.abs) <= 1;
  const isSure = accesses[0].loops.every((loop) => {
    const axis = axes.find(({ loops }) => loops.includes(loop));
    return !axis || spansAxis(loop, axis);
  });
  return isWrittenFirst(accesses) && isSure && extents.every(isPlain) && new Set(moves).size === moves.length;
}

export function planOf(nest: Nest, tiling: Tiling): Plan {
  const { axes, groups } = nest;
  const { order, sizes, isDoubleBuffered } = tiling;
  const counts = axes.map(({ length }, axis) => Math.ceil(length / sizes[axis]));
  const cut = order.filter((axis) => counts[axis] > 1);
  const tilesAlong = (some: number[]): number => some.reduce((product, axis) => product * counts[axis], 1);
  const moversOf = (extent: Extent): number[] => cut.filter((axis) => factorOf(extent, axes[axis]) !== 0);
  const isApart = (extent: Extent): boolean => {
    const [axis, other] = moversOf(extent);
    return (
      axis === undefined ||
      (other === undefined &&
        lengthOf(extent, axes, sizes) <= Math.abs(factorOf(extent, axes[axis])) * sizes[axis])
    );
  };

  const arrays = groups.map((group): LocalArray => {
    const movers = new Set(group.extents.flatMap(moversOf));
    const level = cut.findLastIndex((axis) => movers.has(axis));
    const isRevisited = level >= movers.size;
    return {
      group,
      lengths: group.extents.map((extent) => lengthOf(extent, axes, sizes)),
      span: tilesAlong(cut.slice(level + 1)),
      sets: isDoubleBuffered && level >= 0 ? 2 : 1,
      isLoaded: isRevisited || !isOverwritten(group, axes),
    };
  });
  const expansions = dependencesIn(nest).temporaries.flatMap((temporary) => {
    const crossing = cut.findIndex((axis) => temporary.crosses.includes(axes[axis]));
    const lengths = temporary.privateTo.map((own) =>
      cut.indexOf(axes.indexOf(own)) > crossing ? own.length : sizes[axes.indexOf(own)],
    );
    return crossing >= 0 && lengths.length > 0 ? { ...temporary, lengths } : [];
  });
  const bytes =
    sum(
      arrays,
      ({ group, lengths, sets }) =>
        sets * elementsOf({ dimensions: lengths }) * bytesOfType(group.array.type),
    ) +
    sum(
      expansions,
      ({ variable, lengths }) => elementsOf({ dimensions: lengths }) * bytesOfType(variable.type),
    );
  const hazard = groups.find(({ isWritten, extents }) => isWritten && !extents.every(isApart));
  return { ...tiling, nest, counts, tiles: tilesAlong(cut), arrays, expansions, hazard, bytes };
}
