import { placeByClusterGrowth } from '../../hardware/floorplan/cluster-growth';
import { boundingBox, NM_PER_MM, type Position, type Rect } from '../../hardware/floorplan/geometry';
import { formatCount, formatNumber, formatPercent, formatQuantity } from '../../model/quantity';
import { cached, finish, groupBy, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { busyFraction, rateBus, type RatedBus } from './bus-model';
import { type Chip, chipOf, type LayoutProblem } from './chip';
import { type CostTerms, costTerms, totalsOf } from './cost';
import { busName, type Design } from './design';
import { linkName } from './network';
import { readDesign } from './read-design';
import { busLengthMm, routeBus, routerFor } from './routed';

export interface RoutedBus extends RatedBus {
  /** In nm. */
  wires: Position[][];
  channelMm: number;
}

export interface Detail {
  /** In the order of the design's. */
  buses: RoutedBus[];
  terms: CostTerms;
  /** In nm. It is the same for every design of a front, so the picture keeps its frame. */
  die: Rect;
}

const dies = new WeakMap<object, Map<number, Rect>>();

function dieOf({ cores, knobs, cellSizes, traffic }: Chip): Rect {
  const byChannel = cached(dies, cores, () => new Map());
  return cached(byChannel, knobs.channel, () => finish(placeByClusterGrowth(cellSizes, traffic)).die);
}

function indexOfMost(buses: readonly RatedBus[], valueOf: (bus: RatedBus) => number): number {
  return buses.reduce((most, bus, index) => (valueOf(bus) > valueOf(buses[most]) ? index : most), 0);
}

function aboutLimits({ knobs }: Chip, buses: readonly RatedBus[]): string {
  const [slowest, busiest] = [
    indexOfMost(buses, (bus) => -bus.reachableMhz),
    indexOfMost(buses, busyFraction),
  ];
  return (
    `The slowest bus, ${busName(slowest)}, reaches ${formatQuantity(buses[slowest].reachableMhz, 'MHz')} ` +
    `where ${formatQuantity(knobs.minClock, 'MHz')} is needed. The busiest, ${busName(busiest)}, ` +
    `uses ${formatPercent(busyFraction(buses[busiest]))} of its capacity.`
  );
}

function aboutConflict(chip: Chip, buses: readonly RatedBus[]): string {
  const worst = indexOfMost(buses, ({ conflict }) => conflict);
  const { links, conflict } = buses[worst];
  if (conflict === 0) return 'No two links share a bus, so there is no conflict.';
  const [first, second] = links.toSorted((a, b) => chip.links[b].mbps - chip.links[a].mbps);
  const share = formatPercent(conflict / totalsOf(buses).conflict);
  return `${busName(worst)} has ${share} of the conflict: ${linkName(chip, first)} shares it with ${linkName(chip, second)}.`;
}

function aboutSharing(buses: readonly RatedBus[]): string[] {
  const carriers = groupBy(
    buses.flatMap(({ links }) => links),
    (link) => link,
  );
  const shared = [...carriers.values()].filter(({ length }) => length > 1).length;
  return shared > 0 ? [`The load of ${formatCount(shared, 'link')} is shared among several buses.`] : [];
}

export function explain(problem: LayoutProblem, design: Design): Explanation<Detail> {
  const chip = chipOf(problem);
  const { layout } = readDesign(chip, design);
  const router = routerFor(layout.cells);
  const buses = layout.buses.map((bus): RoutedBus => {
    const route = routeBus(chip, router, bus, layout.routing);
    return {
      ...rateBus(chip, bus, busLengthMm(route)),
      wires: route.wires,
      channelMm: route.channelNm / NM_PER_MM,
    };
  });
  const totals = totalsOf(buses);
  const { width, height } = boundingBox(layout.cells);
  const channelMm = sum(buses, (bus) => bus.channelMm);
  return {
    reasons:
      buses.length === 0
        ? ['There is no bus.']
        : [
            aboutLimits(chip, buses),
            aboutConflict(chip, buses),
            `${formatQuantity(totals.lengthMm - channelMm, 'mm')} of bus runs round the cores and ${formatQuantity(channelMm, 'mm')} between them.`,
            ...aboutSharing(buses),
          ],
    figures: [
      {
        label: 'Outline',
        value: `${formatNumber(width / NM_PER_MM)} × ${formatQuantity(height / NM_PER_MM, 'mm')}`,
      },
    ],
    detail: { buses, terms: costTerms(chip, totals), die: dieOf(chip) },
  };
}

export function summarise({ buses }: Design): string {
  const sizes = buses.map(({ cores }) => cores.length).sort((a, b) => b - a);
  const listed = sizes.slice(0, 6).join(', ') + (sizes.length > 6 ? ', …' : '');
  return formatCount(buses.length, 'bus', 'buses') + (buses.length > 0 ? ` of ${listed} cores` : '');
}
