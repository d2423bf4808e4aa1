import { range } from '../../search/collections';

/** From `start` on, column c is `matrix[c]` times the counters followed by 1. */
export interface Interval {
  start: number;
  matrix: number[][];
}

/** A list of index vectors, as the code stores it. */
export interface IndexTable {
  rows: number[][];
  /** The columns that are not the same in every row. Only these are stored. */
  varying: number[];
  /** A row's position is read as the counters of loops of these lengths, outermost first. */
  shape: number[];
  /** Null where the plain list is smaller. */
  intervals: Interval[] | null;
  /** Integers stored. One interval needs none, since it is written into the code. */
  entries: number;
}

const EPSILON = 1e-7;

export function countersAt(shape: readonly number[], position: number): number[] {
  const counters = [...shape];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    counters[axis] = position % shape[axis];
    position = Math.floor(position / shape[axis]);
  }
  return counters;
}

/** Gauss-Jordan elimination, one equation at a time. Null if it has no solution in whole numbers with those before. */
function withEquation(basis: number[][], equation: number[], unknowns: number): number[][] | null {
  for (let pivot = 0; pivot < unknowns; pivot++) {
    const factor = equation[pivot];
    if (basis[pivot] && factor !== 0)
      for (let at = 0; at < equation.length; at++) equation[at] -= factor * basis[pivot][at];
  }
  const lead = equation.findIndex((value) => Math.abs(value) > EPSILON);
  if (lead < 0) return basis;
  if (lead >= unknowns) return null;
  const scaled = equation.map((value) => value / equation[lead]);
  const next = basis.map((row) => row.map((value, at) => value - row[lead] * scaled[at]));
  next[lead] = scaled;
  return next.every((row) =>
    row.slice(unknowns).every((value) => Math.abs(value - Math.round(value)) < EPSILON),
  )
    ? next
    : null;
}

/** Section 3.2: each interval grows for as long as one matrix maps all its counters to its rows. Null past `most` intervals. */
export function affineIntervals(
  rows: readonly number[][],
  shape: readonly number[],
  most = Infinity,
): Interval[] | null {
  const unknowns = shape.length + 1;
  const intervals: Interval[] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    if (intervals.length >= most) return null;
    let basis: number[][] = [];
    for (; end < rows.length; end++) {
      // The constant comes first, so that a lone row is fitted by it alone.
      const next = withEquation(basis, [1, ...countersAt(shape, end), ...rows[end]], unknowns);
      if (!next) break;
      basis = next;
    }
    const solved = (unknown: number, column: number): number =>
      Math.round(basis[unknown % unknowns]?.[unknowns + column] ?? 0) + 0;
    intervals.push({
      start,
      matrix: rows[0].map((_, column) => range(unknowns).map((axis) => solved(axis + 1, column))),
    });
  }
  return intervals;
}

/** The ways to write a count as a product of up to `depth` lengths, the shortest first. */
function shapesOf(count: number, depth: number): number[][] {
  if (depth === 1) return [[count]];
  const inner = range(Math.floor(count / 2) + 1).filter((length) => length > 1 && count % length === 0);
  return [
    [count],
    ...inner.flatMap((length) => shapesOf(count / length, depth - 1).map((outer) => [...outer, length])),
  ].sort((a, b) => a.length - b.length);
}

/** The smallest table over all shapes. The paper takes the original loops' shape, which is among them up to three deep. */
export function compress(rows: number[][]): IndexTable {
  const varying = range(rows.at(0)?.length ?? 0).filter((column) =>
    rows.some((row) => row[column] !== rows[0][column]),
  );
  const stored = rows.map((row) => varying.map((column) => row[column]));
  let best: IndexTable = {
    rows,
    varying,
    shape: [rows.length],
    intervals: null,
    entries: rows.length * varying.length,
  };
  for (const shape of best.entries > 0 ? shapesOf(rows.length, Math.max(3, varying.length)) : []) {
    const width = 1 + varying.length * (shape.length + 1);
    const intervals = affineIntervals(stored, shape, Math.max(1, Math.ceil(best.entries / width) - 1));
    if (intervals)
      best = { ...best, shape, intervals, entries: intervals.length === 1 ? 0 : intervals.length * width };
    if (best.entries === 0) break;
  }
  return best;
}
