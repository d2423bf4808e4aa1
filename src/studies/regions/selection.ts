import { largest, sum } from '../../search/collections';
import type { Version } from '../../search/tree-knapsack';
import type { Choices } from '../contract';
import { faultInForced } from '../forced-regions';
import type { Knobs } from './knobs';
import { type OverlapGraph, overlapGraphOf } from './overlap-graph';
import { type Catalogue, type Region, regionsKeyed } from './region';

/** A version of a region, with its figures in whole units. */
export interface Item extends Version {
  region: number;
  version: number;
}

/** Section 1.2's problem, once the user's choices and the baseline have been applied. */
export interface Selection {
  regions: Region[];
  rivalsOf: OverlapGraph;
  /** The cheapest version of each forced region. Its other versions are items, with what they add to it. */
  fixed: Item[];
  /** All gain something, which keeps the merit bound true. By falling merit: the thesis's optimisation 2. */
  items: Item[];
  /** Units in one of cost, and in one of merit. */
  scale: Version;
}

const LARGEST_EXACT_SUM = 2 ** 52;

/** The power of ten that makes these whole, so that 0.1 and 0.2 fit a budget of 0.3 in any order. */
function decimalScale(values: number[]): number {
  const total = sum(values, Math.abs);
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= 1e-15 * Math.abs(value);
  let scale = 1;
  while (
    10 * scale * total < LARGEST_EXACT_SUM &&
    scale < 1e100 &&
    !values.every((value) => isWhole(scale * value))
  )
    scale *= 10;
  return scale;
}

/** Section 1.6.2: the version with the least area, the median or the most. Of equal areas, the better. */
function keptVersions(versions: Item[], baseline: Knobs['baseline']): Item[] {
  const ranked = versions.toSorted((a, b) => a.cost - b.cost || b.merit - a.merit);
  const ranks: Partial<Record<Knobs['baseline'], number>> = {
    min: 0,
    base: (ranked.length - 1) >> 1,
    max: ranked.length - 1,
  };
  const rank = ranks[baseline];
  return rank === undefined ? ranked : ranked.filter(({ cost }) => cost === ranked[rank].cost).slice(0, 1);
}

/** Why the forced and forbidden regions cannot all be honoured, if they cannot. */
export function contradictionIn(regions: Region[], choices: Choices): string | undefined {
  const forced = regionsKeyed(regions, choices.forced);
  return faultInForced({
    forced,
    nameOf: (at) => regions[at].identity.name,
    obstacleTo: (at) =>
      choices.forbidden.includes(regions[at].key) ? 'is also forbidden' : regions[at].obstacle,
    rivalOf: (at) => overlapGraphOf(regions)(at).find((other) => forced.includes(other)),
    relation: 'overlaps',
  });
}

export function selectionOf(
  { regions, versions }: Catalogue,
  choices: Choices,
  baseline: Knobs['baseline'],
): Selection {
  const rivalsOf = overlapGraphOf(regions);
  const all = versions.flat();
  const scale = {
    cost: decimalScale(all.map(({ cost }) => cost)),
    merit: decimalScale(all.map(({ merit }) => merit)),
  };
  const forced = regionsKeyed(regions, choices.forced);
  const ruledOut = new Set([...regionsKeyed(regions, choices.forbidden), ...forced.flatMap(rivalsOf)]);
  const fixed: Item[] = [];
  const items = regions.flatMap(({ isBlock, isFunction }, region) => {
    const own = versions[region].map(({ cost, merit }, version) => ({
      cost: Math.round(cost * scale.cost),
      merit: Math.round(merit * scale.merit),
      region,
      version,
    }));
    const kept = keptVersions(own, baseline);
    if (forced.includes(region)) {
      const [least] = kept;
      fixed.push(least);
      return kept.map((item) => ({ ...item, cost: item.cost - least.cost, merit: item.merit - least.merit }));
    }
    const isOffGrain = (baseline === 'blocks' && !isBlock) || (baseline === 'functions' && !isFunction);
    return ruledOut.has(region) || isOffGrain ? [] : kept;
  });
  const gainful = items.filter(({ merit }) => merit > 0).sort((a, b) => b.merit - a.merit || a.cost - b.cost);
  return { regions, rivalsOf, fixed, items: gainful, scale };
}

/** Section 1.3.3: only the items with at least this percentage of the largest merit. */
export function cropped(selection: Selection, percent: number): Selection {
  const most = largest(selection.items, ({ merit }) => merit);
  return { ...selection, items: selection.items.filter(({ merit }) => 100 * merit >= percent * most) };
}

/** What a budget leaves for the items, in whole units; negative if the forced regions alone exceed it. */
export function roomIn({ fixed, scale }: Selection, budget: number): number {
  const scaled = scale.cost === 1 ? budget : Number((budget * scale.cost).toPrecision(15));
  return Math.floor(scaled) - sum(fixed, ({ cost }) => cost);
}
