import { type ListedRegion, listedKey } from '../../model/candidates';
import { cached } from '../../search/collections';
import type { Version } from '../../search/tree-knapsack';
import { type Identity, identityKey } from './design';

export interface RegionVersion extends Version {
  traits?: string;
}

/** A region of a program or of a list. Regions are kept in preorder, and refer to each other by position. */
export interface Region {
  identity: Identity;
  /** For forcing and forbidding it. */
  key: string;
  parent: number | null;
  /** Subtrees that it includes besides its own: functions that others call too. */
  callees: number[];
  /** Regions that share one of these conflict. */
  indices: string[];
  /** Whether the granularity baselines keep it. */
  isBlock: boolean;
  isFunction: boolean;
  /** Why it has no versions, as a phrase that follows its name. */
  obstacle?: string;
}

/** All that a selection needs to know. It is plain data. */
export interface Catalogue {
  regions: Region[];
  versions: RegionVersion[][];
}

const catalogues = new WeakMap<ListedRegion[], Catalogue>();

/** A list does not say what its regions are, so its innermost stand for blocks and its outermost for functions. */
export function catalogueOfList(list: ListedRegion[]): Catalogue {
  return cached(catalogues, list, () => ({
    regions: list.map(({ name, bench, parent, indices }, position) => ({
      identity: bench === undefined ? { name } : { name, bench },
      key: listedKey({ name, bench }),
      parent,
      callees: [],
      indices: indices.map((index) => `${bench} ${index}`),
      isBlock: list[position + 1]?.parent !== position && indices.length <= 1,
      isFunction: parent === null,
    })),
    versions: list.map(({ versions }) => versions.map(({ cost, merit }) => ({ cost, merit }))),
  }));
}

const positions = new WeakMap<Region[], Map<string | number, number>>();

export function positionOf(regions: Region[], identity: Identity): number | undefined {
  const build = (): Map<string | number, number> =>
    new Map(regions.map((region, position) => [identityKey(region.identity), position]));
  return cached(positions, regions, build).get(identityKey(identity));
}

/** Keys that name nothing in this input are passed over. */
export function regionsKeyed(regions: Region[], keys: readonly string[]): number[] {
  const wanted = new Set(keys);
  return [...regions.keys()].filter((position) => wanted.has(regions[position].key));
}
