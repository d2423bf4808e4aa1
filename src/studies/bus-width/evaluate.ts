import { formatCount } from '../../model/quantity';
import { cyclesOf, type Session } from '../../model/session';
import type { Evaluation } from '../contract';
import type { Design, WidthProblem } from './design';
import { intersect, type Interval, totalTime } from './intervals';

const MOST_FAULTS = 10;

/** A design in the session's own order. */
export interface Layout {
  intervals: Interval[];
  busOf: number[];
}

export function layoutOf(
  { modules, transfers }: Session,
  { width, buses, starts }: Design,
): Layout | { violations: string[] } {
  const faultsAmong = (listed: string[], known: string[]): string[] => [
    ...listed
      .filter((name, index) => !known.includes(name) || listed.indexOf(name) < index)
      .map((name) => `${name} is unknown, or listed twice.`),
    ...known.filter((name) => !listed.includes(name)).map((name) => `${name} is missing.`),
  ];
  const violations = [
    ...faultsAmong(buses.flat(), modules),
    ...faultsAmong(
      starts.map(({ transfer }) => transfer),
      transfers.map(({ name }) => name),
    ),
  ];
  if (violations.length > 0) return { violations: violations.slice(0, MOST_FAULTS) };
  const startOf = new Map(starts.map(({ transfer, cycle }) => [transfer, cycle]));
  return {
    busOf: modules.map((module) => buses.findIndex((bus) => bus.includes(module))),
    intervals: transfers.map((transfer) => {
      const start = startOf.get(transfer.name) ?? 0;
      return { start, end: start + cyclesOf(transfer, width) };
    }),
  };
}

export function evaluate({ input: { session }, knobs }: WidthProblem, design: Design): Evaluation {
  const layout = layoutOf(session, design);
  if ('violations' in layout) return layout;
  const { intervals, busOf } = layout;
  const { transfers } = session;
  const metrics = { width: design.width, time: totalTime(intervals), buses: design.buses.length };
  const faults: string[] = [];
  if (metrics.time > (knobs.deadline ?? Infinity))
    faults.push(`It takes ${metrics.time} cycles, past the deadline of ${knobs.deadline}.`);
  if (metrics.buses > knobs.maxBuses)
    faults.push(`It has more than ${formatCount(knobs.maxBuses, 'bus', 'buses')}.`);
  transfers.forEach(({ name, module, earliest, latest, after }, index) => {
    const { start, end } = intervals[index];
    if (start < earliest || end > (latest ?? Infinity))
      faults.push(
        `${name} ${start < earliest ? `starts before cycle ${earliest}` : `ends after cycle ${latest}`}.`,
      );
    for (const { transfer, wait } of after)
      if (start < intervals[transfer].end + wait)
        faults.push(`${name} starts before the data of ${transfers[transfer].name} is ready.`);
    for (let other = 0; other < index; other++)
      if (busOf[transfers[other].module] === busOf[module] && intersect(intervals[other], intervals[index]))
        faults.push(`${transfers[other].name} and ${name} are on bus ${busOf[module] + 1} at once.`);
  });
  return faults.length > 0 ? { violations: faults.slice(0, MOST_FAULTS), metrics } : { metrics };
}
