import { cached } from '../../search/collections';
import { reversePostorder } from '../../search/graph';
import { type Datapath, type DatapathUnit, type InputPort, isSameFeed, type SharingPrices } from './datapath';

/** Where a guest's units go in a host. */
export interface Match {
  /** A unit of the host, or a new one, numbered on from the host's last. */
  unitOf: number[];
  savedUm2: number;
}

/** A guest's unit is compared with this many free ones of its kind, which keeps matching linear. */
const MOST_RIVALS = 12;
const UNPLACED = -1;

interface Layout {
  byKind: Map<string, number[]>;
  /** For each unit, those whose outputs it reads within a cycle. */
  chainedFrom: number[][];
}

const layouts = new WeakMap<Datapath, Layout>();
const orders = new WeakMap<Datapath, number[]>();

function chainedInto({ ports }: DatapathUnit): number[] {
  const sources: number[] = [];
  for (const { feeds } of ports)
    for (const feed of feeds) for (const { unit, tap } of feed) if (tap === 0) sources.push(unit);
  return sources;
}

function layoutOf(datapath: Datapath): Layout {
  return cached(layouts, datapath, () => {
    const byKind = new Map<string, number[]>();
    datapath.units.forEach(({ kind }, unit) => kind !== null && cached(byKind, kind, () => []).push(unit));
    return { byKind, chainedFrom: datapath.units.map(chainedInto) };
  });
}

/** The units in their own order, except that each follows all that are chained into it. */
function placingOrder(datapath: Datapath): number[] {
  return cached(orders, datapath, () => {
    const { chainedFrom } = layoutOf(datapath);
    return reversePostorder(chainedFrom, [...chainedFrom.keys()]).reverse();
  });
}

function countFeeds(host: InputPort | undefined, guest: InputPort | undefined, unitOf: number[]): number {
  let count = host?.feeds.length ?? 0;
  for (const feed of guest?.feeds ?? [])
    if (!host?.feeds.some((other) => isSameFeed(feed, unitOf, other))) count++;
  return count;
}

/** What one unit in place of these two saves. A source that is not placed yet counts as a different one. */
function gainUm2(host: DatapathUnit, guest: DatapathUnit, unitOf: number[], prices: SharingPrices): number {
  const users = host.users + guest.users;
  const settingBits = Math.max(host.settingBits, guest.settingBits);
  let overheadUm2 = settingBits > 0 ? prices.steeringUm2(users, settingBits, users) : 0;
  for (let port = 0; port < host.ports.length || port < guest.ports.length; port++) {
    const ours = host.ports.at(port);
    const theirs = guest.ports.at(port);
    const bits = Math.max(ours?.bits ?? 0, theirs?.bits ?? 0);
    overheadUm2 += prices.steeringUm2(countFeeds(ours, theirs, unitOf), bits, users);
  }
  return (
    Math.min(host.areaUm2, guest.areaUm2) +
    Math.min(host.registersUm2, guest.registersUm2) +
    (prices.overheadUm2(host) + prices.overheadUm2(guest) - overheadUm2)
  );
}

/**
 * Puts each of the guest's units on the free one of its kind that saves most, producers first, so that
 * equal subgraphs come to lie on each other and need no multiplexers. A unit stays apart where its
 * multiplexers would cost more than it does, or where sharing would close a loop of chained operators.
 */
export function matchUnits(host: Datapath, guest: Datapath, prices: SharingPrices): Match {
  const [ours, theirs] = [layoutOf(host), layoutOf(guest)];
  const unitOf = guest.units.map(() => UNPLACED);
  const guestOn = new Map<number, number>();
  const free = new Map<string, number[]>();
  let unitCount = host.units.length;

  const closesLoop = (unit: number, rival: number): boolean => {
    const seen = new Set(theirs.chainedFrom[unit].map((source) => unitOf[source]));
    for (const at of seen) {
      if (at === rival) return true;
      if (at < host.units.length) for (const source of ours.chainedFrom[at]) seen.add(source);
      const placed = guestOn.get(at);
      if (placed !== undefined) for (const source of theirs.chainedFrom[placed]) seen.add(unitOf[source]);
    }
    return false;
  };

  for (const unit of placingOrder(guest)) {
    const { kind } = guest.units[unit];
    const rivals = kind === null ? [] : cached(free, kind, () => ours.byKind.get(kind)?.slice() ?? []);
    // Wiring and constants save nothing themselves, but sharing them lets their readers share a feed.
    let [best, bestUm2] = [-1, -Number.EPSILON];
    for (let at = 0; at < rivals.length && at < MOST_RIVALS; at++) {
      unitOf[unit] = rivals[at];
      const savedUm2 = gainUm2(host.units[rivals[at]], guest.units[unit], unitOf, prices);
      if (savedUm2 > bestUm2 && !closesLoop(unit, rivals[at])) [best, bestUm2] = [at, savedUm2];
    }
    unitOf[unit] = best >= 0 ? rivals.splice(best, 1)[0] : unitCount++;
    guestOn.set(unitOf[unit], unit);
  }

  let savedUm2 = 0;
  unitOf.forEach((place, unit) => {
    if (place < host.units.length) savedUm2 += gainUm2(host.units[place], guest.units[unit], unitOf, prices);
  });
  return { unitOf, savedUm2 };
}
