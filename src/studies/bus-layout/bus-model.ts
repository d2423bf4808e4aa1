import { reachableClockMhz } from '../../hardware/wire';
import type { Chip } from './chip';

/** A bus by index. Both lists are free of repeats, and `cores` is in order. */
export interface Bus {
  cores: readonly number[];
  links: readonly number[];
  /** The fraction of each link that it carries; all of each if absent. */
  shares?: readonly number[];
}

export interface RatedBus extends Bus {
  lengthMm: number;
  reachableMhz: number;
  clockMhz: number;
  loadMbps: number;
  capacityMbps: number;
  /** The time for which two links want the bus at once, summed over pairs of links, in percent. */
  conflict: number;
  /** What must wait if all links collide and the heaviest wins. */
  lossMbps: number;
  utilisation: number;
}

/** Section 2: the share of a bus's pairs of cores that it carries a link between. */
export const utilisationOf = (linkCount: number, coreCount: number): number =>
  coreCount < 2 ? 0 : (2 * linkCount) / (coreCount * (coreCount - 1));

/** The properties of Section 2. With no schedule to go by, links are taken to be busy independently. */
export function rateBus(chip: Chip, { cores, links, shares }: Bus, lengthMm: number): RatedBus {
  const reachableMhz = reachableClockMhz(chip.wire, lengthMm, cores.length);
  const clockMhz = Math.min(reachableMhz, chip.topClockMhz);
  const capacityMbps = clockMhz * chip.knobs.width;
  let loadMbps = 0;
  let heaviestMbps = 0;
  let pairProducts = 0;
  for (let at = 0; at < links.length; at++) {
    const mbps = chip.links[links[at]].mbps * (shares ? shares[at] : 1);
    pairProducts += mbps * loadMbps;
    loadMbps += mbps;
    if (mbps > heaviestMbps) heaviestMbps = mbps;
  }
  return {
    cores,
    links,
    shares,
    lengthMm,
    reachableMhz,
    clockMhz,
    loadMbps,
    capacityMbps,
    conflict: (100 * pairProducts) / (capacityMbps * capacityMbps),
    lossMbps: loadMbps - heaviestMbps,
    utilisation: utilisationOf(links.length, cores.length),
  };
}

/** Keeps rounding in a sum of loads from deciding whether a bus is full. */
const ROUNDING = 1e-9;

export const isTooSlow = ({ knobs }: Chip, bus: RatedBus): boolean => bus.reachableMhz < knobs.minClock;
export const isOverloaded = (bus: RatedBus): boolean => bus.loadMbps > bus.capacityMbps * (1 + ROUNDING);
export const busyFraction = (bus: RatedBus): number => bus.loadMbps / bus.capacityMbps;

export const isForbidden = ({ forbiddenBuses }: Chip, { cores }: Bus): boolean =>
  forbiddenBuses.some(
    (other) => other.length === cores.length && other.every((core, at) => core === cores[at]),
  );

export const isAllowed = (chip: Chip, bus: RatedBus): boolean =>
  !isTooSlow(chip, bus) && !isOverloaded(bus) && !isForbidden(chip, bus);
