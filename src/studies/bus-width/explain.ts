import { formatCount, formatPercent } from '../../model/quantity';
import { cached, groupBy, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import type { Design, WidthProblem } from './design';
import { type Layout, layoutOf } from './evaluate';
import { earliestIntervals, rowAt, totalTime, type WidthRow } from './intervals';
import { widthsOf } from './knobs';

export interface Detail extends Layout {
  /** Where each transfer would be if it never waited for a bus. */
  earliest: Layout['intervals'];
  /** Pairs of buses, of which a transfer on one waits for data from the other. */
  bridges: [number, number][];
  rows: (Omit<WidthRow, 'intervals' | 'buses'> & { buses: number })[];
}

const tables = new WeakMap<WidthProblem, Detail['rows']>();

export function explain(problem: WidthProblem, design: Design): Explanation<Detail> {
  const {
    input: { session },
    knobs,
  } = problem;
  const layout = layoutOf(session, design);
  if ('violations' in layout) throw new Error(layout.violations[0]);
  const { intervals, busOf } = layout;
  const { transfers } = session;
  const earliest = earliestIntervals(session, design.width);
  const ends = transfers.flatMap(({ module, after }) =>
    after.map(
      ({ transfer }) =>
        [busOf[module], busOf[transfers[transfer].module]].sort((a, b) => a - b) as [number, number],
    ),
  );
  const bridges = [
    ...groupBy(
      ends.filter(([a, b]) => a !== b),
      String,
    ).values(),
  ].map(([first]) => first);
  const rows = cached(tables, problem, () =>
    widthsOf(knobs).map((width) => {
      const { intervals: _intervals, buses, ...row } = rowAt(session, width);
      return { ...row, buses: buses.length };
    }),
  );
  const time = totalTime(intervals);
  const moved = intervals.filter(({ start }, index) => start > earliest[index].start).length;
  const reasons = [
    moved > 0
      ? `${formatCount(moved, 'transfer waits', 'transfers wait')} for a bus. With no waiting this width would need ${formatCount(rowAt(session, design.width).buses.length, 'bus', 'buses')}, and take ${totalTime(earliest)} cycles.`
      : 'Every transfer starts as soon as its data is ready.',
    `The buses are busy for ${formatPercent(sum(intervals, ({ start, end }) => end - start) / (time * design.buses.length))} of the time${knobs.deadline !== null && time <= knobs.deadline ? `, and ${formatCount(knobs.deadline - time, 'cycle is', 'cycles are')} to spare` : ''}.`,
  ];
  const figures = [{ label: 'Bridges', value: String(bridges.length) }];
  return { reasons, figures, detail: { ...layout, earliest, bridges, rows } };
}
