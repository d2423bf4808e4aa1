import { needsRam, repetitionsOf } from '../../model/periodic-transfers';
import { formatCount, formatPercent } from '../../model/quantity';
import { sum } from '../../search/collections';
import type { Explanation } from '../contract';
import type { Design, ScheduleProblem } from './design';
import { commonPeriodOf, placeAll, type Placed, widthOf } from './evaluate';

export interface Detail {
  buses: Placed[][];
}

export function explain(problem: ScheduleProblem, design: Design): Explanation<Detail> {
  const buses = placeAll(problem, design) ?? [];
  const all = buses.flat();
  const [length, width] = [commonPeriodOf(all), sum(buses, widthOf)];
  const used = sum(
    all,
    ({ transfer, accesses }) =>
      transfer.width * repetitionsOf(transfer, length).length * sum(accesses, ({ cycles }) => cycles),
  );
  const stored = (isForced: boolean): string[] =>
    all.filter(({ ram, transfer }) => ram && needsRam(transfer) === isForced).map(({ slot }) => slot.id);
  const reasons = [
    `On lines of their own the transfers would need ${sum(all, ({ transfer }) => transfer.width)}; here they take ${width}, on ${formatCount(buses.length, 'bus', 'buses')}.`,
    ...(stored(true).length > 0
      ? [`A RAM must hold ${stored(true).join(', ')}, whose sender and receivers have no cycle in common.`]
      : []),
    ...(stored(false).length > 0
      ? [`A RAM holds ${stored(false).join(', ')}, to keep clear of busy cycles.`]
      : []),
  ];
  const figures = [
    { label: 'Period', value: formatCount(length) },
    { label: 'Lines in use', value: formatPercent(used / (length * width)) },
  ];
  return { reasons, figures, detail: { buses } };
}
