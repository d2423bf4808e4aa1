import { cyclesOf, type Session } from '../../model/session';
import { largest, range } from '../../search/collections';

/** A communication lifetime interval, from `start` up to but not including `end`. */
export interface Interval {
  start: number;
  end: number;
}

/**
 * Places transfers in this order, each as soon as its data is ready and its bus is free: equations 6 and 7, where
 * each module has a bus of its own.
 */
export function intervalsInOrder(
  { transfers }: Session,
  width: number,
  order: readonly number[],
  busOf: readonly number[],
): Interval[] {
  const intervals = new Array<Interval>(transfers.length);
  const free = busOf.map(() => 0);
  for (const index of order) {
    const { module, earliest, after } = transfers[index];
    let start = Math.max(earliest, free[busOf[module]]);
    for (const { transfer, wait } of after) start = Math.max(start, intervals[transfer].end + wait);
    intervals[index] = { start, end: (free[busOf[module]] = start + cyclesOf(transfers[index], width)) };
  }
  return intervals;
}

/** As soon as possible, where a module makes one transfer at a time, the one that is ready first. */
export function earliestIntervals(session: Session, width: number): Interval[] {
  const ready: number[] = [];
  session.transfers.forEach(({ earliest, after }, index) => {
    ready[index] = largest(
      after,
      ({ transfer, wait }) => ready[transfer] + cyclesOf(session.transfers[transfer], width) + wait,
      earliest,
    );
  });
  return intervalsInOrder(
    session,
    width,
    [...ready.keys()].sort((a, b) => ready[a] - ready[b]),
    range(session.modules.length),
  );
}

export const intersect = (a: Interval, b: Interval): boolean => a.start < b.end && b.start < a.end;
export const totalTime = (intervals: readonly Interval[]): number => largest(intervals, ({ end }) => end);

/** Definitions 3 and 4. Intervals that share an end count as contained. */
export function countCrossings(intervals: readonly Interval[]): { overlaps: number; containments: number } {
  const pairs = intervals.flatMap((a, index) =>
    intervals.slice(0, index).flatMap((b) => (intersect(a, b) ? [[a, b]] : [])),
  );
  const overlaps = pairs.filter(([a, b]) => (a.start - b.start) * (a.end - b.end) > 0).length;
  return { overlaps, containments: pairs.length - overlaps };
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Figure 3: joins the two compatible groups of modules with the most neighbours in common, until none are compatible. */
function partitionIntoCliques({ modules, transfers }: Session, intervals: readonly Interval[]): number[][] {
  // A row of bits for each group, so that common neighbours are counted 32 at a time.
  const words = Math.ceil(modules.length / 32);
  const neighbours = modules.map(() => new Int32Array(words));
  const isNeighbour = (a: number, b: number): boolean => (neighbours[a][b >> 5] & (1 << b)) !== 0;
  const part = (a: number, b: number): void => void (neighbours[a][b >> 5] &= ~(1 << b));
  for (const a of modules.keys())
    for (const b of modules.keys()) if (a !== b) neighbours[a][b >> 5] |= 1 << b;
  intervals.forEach((a, one) =>
    intervals.forEach((b, other) => intersect(a, b) && part(transfers[one].module, transfers[other].module)),
  );
  const members = modules.map((_, module) => [module]);
  const groups = range(modules.length);
  for (;;) {
    let best = { kept: -1, merged: -1, common: -1 };
    for (const kept of groups) {
      for (const merged of groups) {
        if (merged <= kept || !isNeighbour(kept, merged)) continue;
        let common = 0;
        for (let word = 0; word < words; word++)
          common += countBits(neighbours[kept][word] & neighbours[merged][word]);
        if (common > best.common) best = { kept, merged, common };
      }
    }
    const { kept, merged } = best;
    if (kept < 0) return groups.map((module) => members[module].sort((a, b) => a - b));
    members[kept].push(...members[merged]);
    groups.splice(groups.indexOf(merged), 1);
    for (const other of groups) {
      if (!isNeighbour(other, merged)) {
        part(other, kept);
        part(kept, other);
      }
      part(other, merged);
    }
  }
}

/** A row of Table 1. */
export interface WidthRow {
  width: number;
  intervals: Interval[];
  time: number;
  overlaps: number;
  containments: number;
  buses: number[][];
}

export function rowAt(session: Session, width: number): WidthRow {
  const intervals = earliestIntervals(session, width);
  return {
    width,
    intervals,
    time: totalTime(intervals),
    ...countCrossings(intervals),
    buses: partitionIntoCliques(session, intervals),
  };
}
