import type { Place } from './input-error';

/** One way to build a region, with the figures that the user's HLS tool gave for it. */
export interface ListedVersion {
  cost: number;
  merit: number;
  place: Place;
}

/** A region excludes its ancestors, its descendants, and each region of its bench that shares an index. */
export interface ListedRegion {
  /** Unique within its bench. */
  name: string;
  /** Only in AccelSeeker lists. */
  bench?: string;
  /** A position in the list, which is in preorder. */
  parent: number | null;
  indices: number[];
  versions: ListedVersion[];
}

/** Names a region in a design, and among the forced and forbidden ones. */
export const listedKey = ({ name, bench }: { name: string; bench?: string }): string =>
  bench === undefined ? name : `${bench}/${name}`;

/** The panes of a list light each other by region, and by version. */
export const listedPart = (key: string): string => `candidate:${key}`;
export const versionPart = (key: string, version: number): string => `version ${version}:${key}`;
