import { cached, range } from '../../search/collections';
import type { OperatorLibrary } from '../operators';
import { type Datapath, type DatapathUnit, type InputPort, isSameFeed, SharingPrices } from './datapath';
import { type Match, matchUnits } from './match';

function joinPorts(host: InputPort | undefined, guest: InputPort | undefined, unitOf: number[]): InputPort {
  const known = host?.feeds ?? [];
  const added = (guest?.feeds ?? [])
    .filter((feed) => !known.some((other) => isSameFeed(feed, unitOf, other)))
    .map((feed) => feed.map(({ unit, slot, tap }) => ({ unit: unitOf[unit], slot, tap })));
  return { bits: Math.max(host?.bits ?? 0, guest?.bits ?? 0), feeds: known.concat(added) };
}

function joinUnits(host: DatapathUnit | undefined, guest: DatapathUnit, unitOf: number[]): DatapathUnit {
  if (!host && guest.ports.length === 0) return guest;
  return {
    kind: guest.kind,
    role: guest.role,
    label: guest.label,
    areaUm2: Math.max(host?.areaUm2 ?? 0, guest.areaUm2),
    registersUm2: Math.max(host?.registersUm2 ?? 0, guest.registersUm2),
    settingBits: Math.max(host?.settingBits ?? 0, guest.settingBits),
    users: (host?.users ?? 0) + guest.users,
    ports: range(Math.max(host?.ports.length ?? 0, guest.ports.length)).map((port) =>
      joinPorts(host?.ports.at(port), guest.ports.at(port), unitOf),
    ),
  };
}

/** Two datapaths as one. Many are priced and few are kept, so the result is built only when asked for. */
export class Merge {
  readonly savedUm2: number;
  private readonly match: Match;
  private built?: Datapath;

  constructor(
    readonly host: Datapath,
    readonly guest: Datapath,
    prices: SharingPrices,
  ) {
    this.match = matchUnits(host, guest, prices);
    this.savedUm2 = this.match.savedUm2;
  }

  /** Its routes are the host's, then the guest's. */
  get datapath(): Datapath {
    return (this.built ??= this.build());
  }

  private build(): Datapath {
    const { host, guest } = this;
    const { unitOf } = this.match;
    const units = host.units.slice();
    unitOf.forEach(
      (place, unit) => (units[place] = joinUnits(host.units.at(place), guest.units[unit], unitOf)),
    );
    const moved = guest.routes.map((route) => ({
      ...route,
      unitOf: route.unitOf.map((unit) => unitOf[unit]),
    }));
    return { units, routes: host.routes.concat(moved) };
  }
}

/** Merges datapaths in one technology, remembering each pair. */
export class DatapathMerger {
  readonly prices: SharingPrices;
  private readonly merges = new Map<Datapath, Map<Datapath, Merge>>();

  constructor(library: OperatorLibrary) {
    this.prices = new SharingPrices(library);
  }

  /** The one with more units is the host; of two equals, the first. */
  merge(first: Datapath, second: Datapath): Merge {
    const [host, guest] = second.units.length > first.units.length ? [second, first] : [first, second];
    return cached(
      cached(this.merges, host, () => new Map()),
      guest,
      () => new Merge(host, guest, this.prices),
    );
  }
}
