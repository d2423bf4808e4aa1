import { cached, groupBy, range, sum } from '../../search/collections';
import type { Kernel } from './domain';
import { missingPath } from './rows';

/** The kinds of operator along a path, from an input to an output. */
export type Path = readonly string[];
type AreaOf = (kind: string) => number;

/** Paths can be exponentially many, so each node and the whole fusion keep only the longest. */
const MOST_PATHS_AT_A_NODE = 12;
const MOST_PATHS = 40;

function contains(whole: Path, part: Path): boolean {
  let matched = 0;
  for (const kind of whole) if (kind === part[matched]) matched++;
  return matched === part.length;
}

/** The longest of the paths that no other contains. */
function essential(paths: Path[], most: number): Path[] {
  const kept: Path[] = [];
  for (const path of paths.toSorted((a, b) => b.length - a.length))
    if (kept.length < most && !kept.some((other) => contains(other, path))) kept.push(path);
  return kept;
}

const pathsByKernel = new WeakMap<Kernel, Path[]>();

/** Step 1. Only the distinct sequences of operators matter. */
function pathsOf(kernel: Kernel): Path[] {
  return cached(pathsByKernel, kernel, () => {
    const ending: Path[][] = [];
    for (const node of kernel.operations) {
      const before = essential(
        [[], ...kernel.sources[node].flatMap((source) => ending[source])],
        MOST_PATHS_AT_A_NODE,
      );
      ending[node] = before.map((path) => [...path, kernel.kinds[node] ?? '']);
    }
    return essential(
      kernel.operations.flatMap((node) => ending[node]),
      MOST_PATHS,
    );
  });
}

/** The area of the maximum-area common subsequence of every two tails. */
function commonAreas(a: Path, b: Path, areaOf: AreaOf): Float64Array[] {
  const table = range(a.length + 1).map(() => new Float64Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--)
    for (let j = b.length - 1; j >= 0; j--)
      table[i][j] =
        a[i] === b[j] ? areaOf(a[i]) + table[i + 1][j + 1] : Math.max(table[i + 1][j], table[i][j + 1]);
  return table;
}

/** Two paths as one, which holds their MACSeq once. Where the order is free, the larger operator goes first or last. */
function fused(a: Path, b: Path, areaOf: AreaOf, isLargerFirst = true): Path {
  const table = commonAreas(a, b, areaOf);
  const path: string[] = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    const isCommon = a[i] === b[j];
    const lead =
      table[i + 1][j] - table[i][j + 1] || (areaOf(a[i]) - areaOf(b[j])) * (isLargerFirst ? 1 : -1);
    path.push(isCommon || lead >= 0 ? a[i++] : b[j++]);
    if (isCommon) j++;
  }
  return [...path, ...a.slice(i), ...b.slice(j)];
}

/** Steps 2 to 6 of section III-A. The paper leaves ties open; the fusion that holds the most other paths is taken. */
export function fusePaths(paths: Path[], areaOf: AreaOf): Path {
  const all = essential(paths, MOST_PATHS);
  const common = new Map<Path, Map<Path, number>>();
  const commonArea = (a: Path, b: Path): number =>
    cached(
      cached(common, a, () => new Map()),
      b,
      () => commonAreas(a, b, areaOf)[0][0],
    );
  let set: Path[] = [];
  for (const sameLength of groupBy(all, ({ length }) => length).values()) {
    set = [...set, ...sameLength.filter((path) => !set.some((other) => contains(other, path)))];
    while (set.length > 1) {
      const pairs = set.flatMap((a, at) => set.slice(at + 1).map((b) => ({ a, b, area: commonArea(a, b) })));
      const { a, b } = pairs.reduce((best, pair) => (pair.area > best.area ? pair : best));
      const held = (path: Path): number => sum(all, (other) => Number(contains(path, other)));
      const [first, second] = [fused(a, b, areaOf), fused(a, b, areaOf, false)];
      const merged = held(second) > held(first) ? second : first;
      set = [merged, ...set.filter((path) => !contains(merged, path))];
    }
  }
  return set[0] ?? [];
}

/** The superpath of some graphs. Any path that was left out as too short is fused in afterwards. */
export function superpathOf(kernels: readonly Kernel[], areaOf: AreaOf): Path {
  let rows = fusePaths(kernels.flatMap(pathsOf), areaOf);
  for (const kernel of kernels)
    for (let path = missingPath(kernel, rows); path; path = missingPath(kernel, rows))
      rows = fused(rows, path, areaOf);
  return rows;
}
