import { groupBy, largest, sum } from '../../search/collections';
import { arrayUm2, operatorCost } from './cost';
import type { OperatorArray } from './design';
import type { Domain, Kernel } from './domain';
import { superpathOf } from './fusion';
import { fillRow, nothingPlaced, placeInRows, UNPLACED } from './rows';

export type Shape = Pick<OperatorArray, 'rows' | 'columns'>;

const BEAM = 6;
/** Rows are compared as if they had this many tracks. */
const USUAL_TRACKS = 4;

/** Sections III-A and III-B: the superpath without the rows that stay empty, in as many columns as the fullest row needs. */
export function fusedShape(domain: Domain, kernels: readonly Kernel[]): Shape {
  const superpath = superpathOf(kernels, (kind) => operatorCost(domain, kind).areaUm2);
  const counts = kernels.map((kernel) => placeInRows(kernel, superpath).counts);
  return {
    rows: superpath.filter((_, row) => counts.some((own) => own[row] > 0)),
    columns: largest(counts.flat(), Number, 1),
  };
}

/** Beam search for the rows of least area that hold every graph in so many columns. It then takes the fewest that do. */
export function searchedShape(domain: Domain, kernels: readonly Kernel[], columns: number): Shape {
  const rowUm2 = new Map(
    kernels
      .flatMap(({ kinds }) => [...new Set(kinds)])
      .flatMap((kind) =>
        kind
          ? [
              [
                kind,
                sum(Object.values(arrayUm2(domain, { rows: [kind], columns, tracks: USUAL_TRACKS })), Number),
              ] as const,
            ]
          : [],
      ),
  );
  /** The rows still to come cost at least the dearest path that is left, and at least enough rows for each kind. */
  const leastLeft = (kernel: Kernel, rowOf: Int32Array): number => {
    const left = kernel.operations.filter((node) => rowOf[node] === UNPLACED);
    const path = new Float64Array(rowOf.length);
    const areaOf = (kind: string | null): number => rowUm2.get(kind ?? '') ?? 0;
    for (const node of left)
      path[node] = areaOf(kernel.kinds[node]) + largest(kernel.sources[node], (source) => path[source]);
    return largest(
      path,
      Number,
      sum(
        groupBy(left, (node) => kernel.kinds[node]),
        ([kind, { length }]) => areaOf(kind) * Math.ceil(length / columns),
      ),
    );
  };
  let beam = [{ rows: [] as string[], placed: kernels.map(nothingPlaced), area: 0, bound: 0, rest: 0 }];
  let best = { rows: [] as string[], area: kernels.length > 0 ? Infinity : 0 };
  while (beam.length > 0) {
    const next = beam.flatMap((state) =>
      [...rowUm2].flatMap(([kind, rowArea]) => {
        const placed = state.placed.map((rowOf) => rowOf.slice());
        if (
          sum(kernels.entries(), ([at, kernel]) =>
            fillRow(kernel, placed[at], state.rows.length, kind, columns),
          ) === 0
        )
          return [];
        const left = kernels.map((kernel, at) => leastLeft(kernel, placed[at]));
        const area = state.area + rowArea;
        return {
          rows: [...state.rows, kind],
          placed,
          area,
          bound: area + largest(left, Number),
          rest: sum(left, Number),
        };
      }),
    );
    for (const state of next) if (state.rest === 0 && state.area < best.area) best = state;
    beam = next
      .filter(({ bound }) => bound < best.area)
      .sort((a, b) => a.bound - b.bound || a.rest - b.rest)
      .slice(0, BEAM);
  }
  const holds = (count: number): boolean =>
    kernels.every((kernel) => placeInRows(kernel, best.rows, count).stranded === undefined);
  while (columns > 1 && holds(columns - 1)) columns--;
  return { rows: best.rows, columns };
}

/** Rows for paths that no graph had: at 1 one more of the commonest kind, and at 2 a row of each kind above that too. */
export function withSpareRows({ rows, columns }: Shape, level: number): Shape {
  const [commonest = []] = [...groupBy(rows, String).values()].sort((a, b) => b.length - a.length);
  const others = [...new Set(rows)].filter((kind) => kind !== commonest[0]);
  return { rows: [...rows, ...(level > 1 ? others : []), ...commonest.slice(0, level)], columns };
}
