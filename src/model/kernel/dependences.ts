import { cached, range } from '../../search/collections';
import { type Bounds, linearBounds, type LinearRow } from '../../search/linear-bounds';
import { type Affine, coefficientOf, fixed, plus, symbol, times } from './affine';
import { accessesUnder, analyse, type ArrayAccess, type LoopShape } from './analysis';
import type { Kernel, KernelLoop } from './kernel';

/** Two accesses that may touch one element, first `from` and then `to`. Different arrays are taken not to overlap. */
export interface ArrayDependence {
  kind: 'flow' | 'anti' | 'output';
  from: ArrayAccess;
  to: ArrayAccess;
  /** The loops around both, outermost first. */
  common: LoopShape[];
  /** The index in `common` of the loop that carries it; `common.length` if both are in one iteration of all. */
  level: number;
  /** How far the iterator of a common loop moves from one to the other, counted in the loop's direction. Never too tight. */
  distance(level: number): Bounds;
  /** Bounds on `second` at the later access less `first` at the earlier, each in its own loops' iterators. */
  gap(first: Affine, second: Affine): Bounds;
}

/** The two iterations as a system of inequalities. Each loop has two columns: its iterator and its count of steps. */
class Pair {
  readonly rows: number[][] = [];
  private readonly ranges: Bounds[];

  constructor(private readonly sides: ArrayAccess[]) {
    this.ranges = sides.flatMap(({ loops }) => loops.map(({ bounds }) => bounds));
    sides.forEach(({ loops, guards }, side) => {
      this.rows.push(...guards.map((guard) => this.rowOf(guard, side)));
      loops.forEach(({ iterator, from, limit, step }, depth) => {
        const [own, sign] = [symbol(iterator), Math.sign(step)];
        if (limit) this.rows.push(this.rowOf(plus(fixed(-1), plus(limit, own, -1), sign), side));
        if (!from) return;
        const travelled = this.rowOf(times(plus(own, from, -1), sign), side);
        this.rows.push(travelled);
        if (Math.abs(step) > 1)
          this.equate(travelled.with(this.columnOf(side, depth) + this.ranges.length, -Math.abs(step)));
      });
    });
    // Where an address is not affine, those of its subscripts that are must still be equal.
    const areWhole = sides.every(({ address }) => address);
    const [firsts, seconds] = sides.map(({ address, subscripts }) => (areWhole ? [address] : subscripts));
    firsts.forEach((first, dimension) => {
      const second = seconds[dimension];
      if (first && second) this.delinearise(this.gapRow(first, second));
    });
  }

  distanceRow(depth: number): number[] {
    const sign = Math.sign(this.sides[0].loops[depth].step);
    return this.rowOf(fixed(0), 0).with(this.columnOf(0, depth), -sign).with(this.columnOf(1, depth), sign);
  }

  gapRow(first: Affine, second: Affine): number[] {
    const earlier = this.rowOf(first, 0);
    return this.rowOf(second, 1).map((value, column) => value - earlier[column]);
  }

  private columnOf(side: number, depth: number): number {
    return 1 + depth + side * this.sides[0].loops.length;
  }

  private rowOf(form: Affine, side: number): number[] {
    const row = [form.constant, ...range(2 * this.ranges.length).fill(0)];
    this.sides[side].loops.forEach(
      ({ iterator }, depth) => (row[this.columnOf(side, depth)] = coefficientOf(form, iterator)),
    );
    return row;
  }

  private equate(row: number[]): void {
    this.rows.push(...bothWays(row));
  }

  /** Splits `64·i + j = 0` into one equation for each dimension, where `j` cannot span a whole row. */
  private delinearise(row: number[]): void {
    const pitches = [...new Set(row.slice(1).map(Math.abs))]
      .filter((pitch) => pitch > 1)
      .sort((a, b) => b - a);
    for (const pitch of pitches) {
      const minor = row.map((value, column) => (column > 0 && value % pitch === 0 ? 0 : value));
      const [least, most] = [-1, 1].map((sign) =>
        minor.reduce((total, value, column) => {
          const { low, high } = this.ranges[column - 1] ?? { low: 0, high: 0 };
          return value === 0 ? total : total + value * (value * sign > 0 ? high : low);
        }),
      );
      const multiple = Math.ceil(least / pitch) * pitch;
      if (!(multiple + pitch > most)) continue;
      minor[0] -= multiple;
      this.equate(row.map((value, column) => value - minor[column]));
      return this.delinearise(minor);
    }
    this.equate(row);
  }
}

const bothWays = (row: number[]): number[][] => [row, row.map((value) => -value)];

function dependenceAt(
  from: ArrayAccess,
  to: ArrayAccess,
  common: LoopShape[],
  level: number,
): ArrayDependence | null {
  // Each iteration of the loop that declares an array, or of one around that, has an array of its own.
  if (level <= common.findIndex(({ loop }) => loop.name === from.array.within)) return null;
  const pair = new Pair([from, to]);
  const rows: LinearRow[] = [
    ...pair.rows,
    ...range(level).flatMap((depth) => bothWays(pair.distanceRow(depth))),
  ];
  if (level < common.length) rows.push(pair.distanceRow(level).with(0, -1));
  const known = new Map<number, Bounds | null>();
  const bound = (depth: number): Bounds | null =>
    cached(known, depth, () => linearBounds(rows, pair.distanceRow(depth)));
  const exists = level < common.length ? bound(level) : rows.length === 0 || linearBounds(rows, rows[0]);
  if (!exists) return null;
  const kind = from.kind === 'read' ? 'anti' : to.kind === 'read' ? 'flow' : 'output';
  const none = { low: 0, high: 0 };
  return {
    kind,
    from,
    to,
    common,
    level,
    distance: (depth) => (depth < level ? none : (bound(depth) ?? none)),
    gap: (first, second) => linearBounds(rows, pair.gapRow(first, second)) ?? none,
  };
}

function* dependencesAmong(accesses: readonly ArrayAccess[], onlyLevel?: number): Generator<ArrayDependence> {
  for (const [earlier, from] of accesses.entries()) {
    for (const [later, to] of accesses.entries()) {
      if (from.array !== to.array || (from.kind === 'read' && to.kind === 'read')) continue;
      const common = from.loops.filter((shape, depth) => to.loops[depth] === shape);
      for (const level of onlyLevel === undefined
        ? range(common.length + Number(earlier < later))
        : [onlyLevel]) {
        const dependence = dependenceAt(from, to, common, level);
        if (dependence) yield dependence;
      }
    }
  }
}

/** Every dependence through an array, found as it is asked for. For scalars, see `carriedScalars`. */
export const dependencesOf = (
  kernel: Kernel,
  accesses = analyse(kernel).accesses,
): Generator<ArrayDependence> => dependencesAmong(accesses);

/** Those that one loop carries from an iteration to a later one. */
export function carriedBy(kernel: Kernel, loop: KernelLoop): Generator<ArrayDependence> {
  const accesses = accessesUnder(kernel, loop);
  return dependencesAmong(
    accesses,
    accesses[0]?.loops.findIndex((shape) => shape.loop === loop),
  );
}
