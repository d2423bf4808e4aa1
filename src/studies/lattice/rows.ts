import { cached, largest } from '../../search/collections';
import type { Kernel } from './domain';

export const UNPLACED = -1;

const urgencies = new WeakMap<Kernel, number[]>();

/** The operations, those with the longest chain below them first. */
function byUrgency(kernel: Kernel): number[] {
  return cached(urgencies, kernel, () => {
    const below = kernel.kinds.map(() => 0);
    for (const node of kernel.operations.toReversed())
      for (const source of kernel.sources[node]) below[source] = Math.max(below[source], below[node] + 1);
    return kernel.operations.toSorted((a, b) => below[b] - below[a]);
  });
}

/** Puts into a row the operations of its kind whose sources are all above it, as many as it has columns. */
export function fillRow(
  kernel: Kernel,
  rowOf: Int32Array,
  row: number,
  kind: string,
  columns: number,
): number {
  let count = 0;
  for (const node of byUrgency(kernel)) {
    if (count === columns) break;
    if (rowOf[node] !== UNPLACED || kernel.kinds[node] !== kind) continue;
    if (kernel.sources[node].some((source) => rowOf[source] === UNPLACED || rowOf[source] === row)) continue;
    rowOf[node] = row;
    count++;
  }
  return count;
}

export const nothingPlaced = ({ kinds }: Kernel): Int32Array => new Int32Array(kinds.length).fill(UNPLACED);

export interface RowPlacement {
  rowOf: Int32Array;
  /** The operations in each row. */
  counts: number[];
  /** The first operation that found no row. */
  stranded?: number;
}

/** Section III-C: each operation takes the first row of its kind below its sources that has room. */
export function placeInRows(kernel: Kernel, rows: readonly string[], columns = Infinity): RowPlacement {
  const rowOf = nothingPlaced(kernel);
  const counts = rows.map((kind, row) => fillRow(kernel, rowOf, row, kind, columns));
  return { rowOf, counts, stranded: kernel.operations.find((node) => rowOf[node] === UNPLACED) };
}

/** With columns to spare, an operation is stranded only by a path that the rows do not hold. This is that path. */
export function missingPath(kernel: Kernel, rows: readonly string[]): string[] | null {
  const { rowOf, stranded } = placeInRows(kernel, rows);
  const path: string[] = [];
  for (let node = stranded; node !== undefined;) {
    path.unshift(kernel.kinds[node] ?? '');
    const lowest = largest(kernel.sources[node], (source) => rowOf[source]);
    node = kernel.sources[node].find((source) => rowOf[source] === lowest);
  }
  return path.length > 0 ? path : null;
}
