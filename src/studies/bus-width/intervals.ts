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
  const intervals: Interval[] = [];
  const free: number[] = [];
  for (const index of order) {
    const { module, earliest, after } = transfers[index];
    const start = largest(
      after,
      ({ transfer, wait }) => intervals[transfer].end + wait,
      Math.max(earliest, free[busOf[module]] ?? 0),
    );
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

/** Figure 3: joins the two compatible groups of modules with the most neighbours in common, until none are compatible. */
export function partitionIntoCliques(
  { modules, transfers }: Session,
  intervals: readonly Interval[],
): number[][] {
  const neighbours = new Map(
    modules.map((_, module) => [module, new Set([...modules.keys()].filter((other) => other !== module))]),
  );
  intervals.forEach((a, one) =>
    intervals.forEach(
      (b, other) => intersect(a, b) && neighbours.get(transfers[one].module)?.delete(transfers[other].module),
    ),
  );
  const members = modules.map((_, module) => [module]);
  for (;;) {
    let best: { kept: number; merged: number; common: number[] } | undefined;
    for (const [kept, own] of neighbours) {
      for (const merged of own) {
        if (merged < kept || own.size - 1 <= (best?.common.length ?? -1)) continue;
        const common = [...own].filter((other) => neighbours.get(merged)?.has(other));
        if (common.length > (best?.common.length ?? -1)) best = { kept, merged, common };
      }
    }
    if (!best) return [...neighbours.keys()].map((module) => members[module].sort((a, b) => a - b));
    const { kept, merged, common } = best;
    members[kept].push(...members[merged]);
    neighbours.delete(merged);
    neighbours.set(kept, new Set(common));
    for (const [module, own] of neighbours) {
      own.delete(merged);
      if (!common.includes(module)) own.delete(kept);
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
