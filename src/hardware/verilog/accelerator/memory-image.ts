import { largest, range, sum } from '../../../search/collections';
import type { Invocation } from '../capture/recorder';
import { WORKSPACE_END } from '../capture/watched-values';

/** Each segment costs a comparison in every access of the testbench. */
const MOST_SEGMENTS = 12;
const LEAST_GAP_BYTES = 256;

/** A run of 64-bit words of the program's memory, and where it starts in the testbench's. */
export interface Segment {
  address: number;
  words: number;
  first: number;
}

export interface MemoryImage {
  segments: Segment[];
  /** For one invocation. The last two are zero, and stand in for every address outside the segments. */
  words: number;
  /** Files for $readmemh, with one invocation after another. */
  before: string;
  expected: string;
}

function segmentsOf(addresses: readonly number[]): Omit<Segment, 'first'>[] {
  const gaps = addresses
    .slice(1)
    .map((address, at) => address - addresses[at])
    .sort((a, b) => b - a);
  const closed = Math.max(LEAST_GAP_BYTES, gaps[MOST_SEGMENTS - 1] ?? 0);
  const segments: Omit<Segment, 'first'>[] = [];
  addresses.forEach((address, at) => {
    if (at === 0 || address - addresses[at - 1] > closed) segments.push({ address, words: 0 });
    const last = segments[segments.length - 1];
    last.words = (address - last.address) / 8 + 1;
  });
  return segments;
}

const hex = (word: bigint): string => word.toString(16).padStart(16, '0');

/** All that some invocations touch. The callees' local arrays, from `workspace` up, are there but not checked. */
export function memoryImageOf(invocations: readonly Invocation[], workspace: number): MemoryImage {
  const touched = [...new Set(invocations.flatMap(({ words }) => [...words.keys()]))].sort((a, b) => a - b);
  const runs = [
    ...segmentsOf(touched),
    { address: workspace, words: (WORKSPACE_END - workspace) / 8 },
  ].filter(({ words }) => words > 0);
  // A spare word follows each, for an access that is not aligned.
  const segments = runs.map((run, at) => ({
    ...run,
    first: sum(runs.slice(0, at), ({ words }) => words + 1),
  }));
  const [before, expected]: string[][] = [[], []];
  invocations.forEach(({ words }, number) => {
    for (const { address, words: count } of [...segments, { address: 0, words: 1 }]) {
      const heading = `// invocation ${number + 1}, ${address > 0 ? `from 0x${address.toString(16)}` : 'unmapped'}`;
      for (const lines of [before, expected]) lines.push(heading);
      for (const at of range(count + 1)) {
        const word = words.get(address + 8 * at);
        before.push(hex(word?.before ?? 0n));
        expected.push(
          `${hex(address >= workspace ? 0n : (word?.care ?? 2n ** 64n - 1n))}_${hex(word?.after ?? 0n)}`,
        );
      }
    }
  });
  return {
    segments,
    words: largest(segments, ({ first, words }) => first + words + 1) + 2,
    before: `${before.join('\n')}\n`,
    expected: `// Each line: the bits that must match, then the word.\n${expected.join('\n')}\n`,
  };
}

const MOST_TRIALS = 20_000;

/** Where to start windows of these sizes so that each of `touches` lies within one, and no two overlap. */
export function placeWindows(
  sizes: readonly number[],
  touches: readonly [start: number, end: number][],
): number[] | null {
  const sorted = touches.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const bases: number[] = [];
  let trials = 0;
  const cover = (next: number, free: number[]): boolean => {
    if (next === sorted.length) {
      let end = largest(sorted, ([, high]) => high) + largest(sizes, Number);
      for (const window of free) [bases[window], end] = [end, end + sizes[window]];
      return true;
    }
    const [start] = sorted[next];
    const options = free
      .filter((window, at) => free.findIndex((other) => sizes[other] === sizes[window]) === at)
      .map((window) => {
        let [after, reach] = [next, start];
        for (; after < sorted.length && sorted[after][1] <= start + sizes[window]; after++)
          reach = Math.max(reach, sorted[after][1]);
        return { window, after, waste: start + sizes[window] - reach };
      })
      .filter(({ window, after }) => after === sorted.length || sorted[after][0] >= start + sizes[window]);
    return options
      .sort((a, b) => a.waste - b.waste)
      .some(({ window, after }) => {
        bases[window] = start;
        return (
          ++trials < MOST_TRIALS &&
          cover(
            after,
            free.filter((other) => other !== window),
          )
        );
      });
  };
  return cover(0, [...sizes.keys()]) ? bases : null;
}
