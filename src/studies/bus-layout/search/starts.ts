import type { Bus } from '../bus-model';
import type { Chip } from '../chip';
import { coresOf } from '../network';

export const busFor = (chip: Chip, links: readonly number[]): Bus => ({ links, cores: coresOf(chip, links) });

export const forcedBuses = (chip: Chip): Bus[] => chip.forcedBuses.map((links) => busFor(chip, links));

/** The links that no forced bus has taken: the rows of the synthesis table. */
export function freeLinks(chip: Chip): number[] {
  const taken = new Set(chip.forcedBuses.flat());
  return [...chip.links.keys()].filter((link) => !taken.has(link));
}

/** A bus for each free link. Of all architectures it asks least of clock and capacity. */
export const pointToPoint = (chip: Chip): Bus[] => [
  ...forcedBuses(chip),
  ...freeLinks(chip).map((link) => busFor(chip, [link])),
];
