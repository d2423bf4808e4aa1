import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import { sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { type Bus, slavesOn } from './bus';
import { busLabel } from './connectivity';
import { accessPointsOf, type Design, type MatrixProblem } from './design';
import { type BusMeasure, isMet, measureMatrix, type Need } from './measure';
import { mbpsOf, type Platform, platformOf } from './platform';
import { resolveDesign } from './resolve';

export interface Detail {
  /** In the order of `accessPointsOf`. */
  buses: BusMeasure[];
  needs: Need[];
}

function aboutTheCount({ masters, slaves }: Platform, count: number): string {
  const all = Object.values(slaves);
  const pruned = sum(all, (slave) => (slave.masters.length > 1 ? slave.masters.length : 0));
  if (pruned === 0) return 'No slave has two masters, so local buses carry everything.';
  const opening = all.some(({ block }) => block) ? 'With no blocks merged, a' : 'A';
  return `${opening} bus from every master to every slave would take ${masters.length * all.length}, and pruning leaves ${pruned}; this design has ${count}.`;
}

/** Of the merges that would save a bus, the one that asks least of the merged access point. */
function aboutTheNextMerge(platform: Platform, design: Design, clusters: Bus[], maxClock: number): string[] {
  const loads = clusters.map((bus) => mbpsOf(platform, slavesOn(bus)));
  let lightest: { first: number; second: number; mbps: number } | undefined;
  for (const [first, a] of clusters.entries()) {
    for (const [second, b] of clusters.slice(0, first).entries()) {
      const mbps = loads[first] + loads[second];
      if (mbps < (lightest?.mbps ?? Infinity) && a.masters.some((master) => b.masters.includes(master)))
        lightest = { first, second, mbps };
    }
  }
  if (!lightest) return [];
  const load = lightest.mbps / (platform.widthBits * maxClock);
  return [
    `The lightest merge that would save a bus, ${busLabel(design, lightest.second)} with ${busLabel(design, lightest.first)}, would put ${formatQuantity(lightest.mbps, 'Mbps')} on one access point, ${formatPercent(load)} of width × highest clock.`,
  ];
}

export function explain(problem: MatrixProblem, design: Design): Explanation<Detail> {
  const platform = platformOf(problem);
  const { buses } = resolveDesign(platform, design);
  const detail = measureMatrix(problem, buses);
  const clusters = buses.filter(({ masters }) => masters.length > 1);
  const busiest = [...(clusters.length > 0 ? clusters : buses)]
    .map((bus) => buses.indexOf(bus))
    .sort((a, b) => detail.buses[b].busy - detail.buses[a].busy)
    .slice(0, 1);
  const memories = accessPointsOf(design).flatMap((point) => point.memories);
  const blocks = sum(memories, (memory) => memory.blocks.length);
  return {
    reasons: [
      aboutTheCount(
        platform,
        sum(clusters, ({ masters }) => masters.length),
      ),
      ...busiest.map(
        (index) =>
          `The busiest ${clusters.length > 0 ? 'cluster' : 'bus'}, ${busLabel(design, index)}, is ${platform.simulate ? 'held' : 'loaded'} for ${formatPercent(detail.buses[index].busy)} of its cycles at ${formatQuantity(buses[index].clockMhz, 'MHz')}.`,
      ),
      ...aboutTheNextMerge(platform, design, clusters, problem.knobs.maxClock),
    ],
    figures: [
      { label: 'Clusters', value: String(clusters.length) },
      ...(blocks > 0
        ? [{ label: 'Memories', value: `${memories.length} for ${formatCount(blocks, 'block')}` }]
        : []),
      { label: 'Needs met', value: `${detail.needs.filter(isMet).length} of ${detail.needs.length}` },
    ],
    detail,
  };
}

export function summarise(design: Design): string {
  const memories = sum(accessPointsOf(design), (point) => point.memories.length);
  return [
    formatCount(design.clusters.length, 'cluster'),
    formatCount(design.localBuses.length, 'local bus', 'local buses'),
    ...(memories > 0 ? [formatCount(memories, 'memory', 'memories')] : []),
  ].join(', ');
}
