import type { Router } from '../../../hardware/floorplan/router';
import { groupBy, largest, sum } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import { type Bus, busyFraction, isOverloaded, isTooSlow, rateBus, type RatedBus } from '../bus-model';
import type { Chip } from '../chip';
import { totalsOf } from '../cost';
import type { Routing } from '../design';
import { trafficOf } from '../network';
import { routeAndRate } from '../routed';
import { busFor, freeLinks, pointToPoint } from './starts';
import { coverByAnnealing, coverExhaustively } from './synthesis';

const MOST_ROUNDS = 8;
/** A conflicted bus hands on the links that are at least this heavy beside its heaviest. */
const PROPAGATED_SHARE = 0.75;
const MOST_EXHAUSTIVE_ROWS = 5;
const SYNTHESIS_WORK = 300_000;
const BALANCING_PASSES = 12;
const LEAST_SHARE = 0.02;

const loadOn = (chip: Chip, bus: Bus, at: number): number =>
  chip.links[bus.links[at]].mbps * (bus.shares?.[at] ?? 1);

/** Figure 5, line 5. */
function conflictedBuses({ knobs }: Chip, buses: readonly RatedBus[]): RatedBus[] {
  return buses.filter(
    (bus) => isOverloaded(bus) || (bus.links.length > 1 && 100 * busyFraction(bus) > knobs.busyThreshold),
  );
}

/** Figure 5, line 6. */
function propagatedLinks(chip: Chip, conflicted: readonly RatedBus[]): number[] {
  const heavy = conflicted.flatMap((bus) => {
    const heaviestMbps = largest(bus.links.keys(), (at) => loadOn(chip, bus, at));
    return bus.links.filter((_, at) => loadOn(chip, bus, at) >= PROPAGATED_SHARE * heaviestMbps);
  });
  return freeLinks(chip).filter((link) => heavy.includes(link));
}

/** Figure 5, lines 7 and 8: a new table with only these rows, and without the structures already chosen. */
function* synthesiseNewTable(
  chip: Chip,
  router: Router,
  rows: readonly number[],
  chosen: readonly Bus[],
): Generator<null, Bus[]> {
  const links = rows.map((link) => ({ ...chip.links[link], mbps: chip.links[link].mbps / 2 }));
  const table: Chip = {
    ...chip,
    links,
    traffic: trafficOf(chip.names.length, links),
    forcedBuses: [],
    // A link that is too heavy for any one bus can only be helped by a second bus beside its first.
    forbiddenBuses: [
      ...chip.forbiddenBuses,
      ...chosen.map(({ cores }) => cores).filter(({ length }) => length > 2),
    ],
  };
  const buses =
    rows.length <= MOST_EXHAUSTIVE_ROWS
      ? ((yield* coverExhaustively(table, router))[0] ?? [])
      : yield* coverByAnnealing(
          table,
          router,
          pointToPoint(table),
          { work: SYNTHESIS_WORK },
          seededRandom(chip.knobs.seed),
        );
  return buses.map((bus) =>
    busFor(
      chip,
      bus.links.map((row) => rows[row]),
    ),
  );
}

/** Figure 5, line 10: equal shares, or if those leave a conflict, shares that even out how busy the buses are. */
function shareLoads(chip: Chip, buses: readonly RatedBus[]): RatedBus[] {
  const places = buses.flatMap(({ links }, bus) => links.map((link, at) => ({ link, bus, at })));
  const shared = [...groupBy(places, ({ link }) => link).values()].filter(({ length }) => length > 1);
  const shares = buses.map(({ links }) => links.map(() => 1));
  for (const parts of shared) for (const { bus, at } of parts) shares[bus][at] = 1 / parts.length;
  const rated = (): RatedBus[] =>
    buses.map((bus, index) => rateBus(chip, { ...bus, shares: shares[index] }, bus.lengthMm));
  let current = rated();
  for (let pass = 0; pass < BALANCING_PASSES && conflictedBuses(chip, current).length > 0; pass++) {
    for (const parts of shared) {
      const wanted = parts.map(({ bus, at }) => shares[bus][at] / busyFraction(current[bus]));
      const total = sum(wanted, (share) => share);
      const floored = wanted.map((share) => Math.max(LEAST_SHARE / parts.length, share / total));
      const flooredTotal = sum(floored, (share) => share);
      parts.forEach(({ bus, at }, part) => (shares[bus][at] = floored[part] / flooredTotal));
    }
    current = rated();
  }
  return current;
}

/** Section 4, Figure 5: adds buses and shares the load with them until no bus is in conflict, or more would not help. */
export function* addRedundantBuses(
  chip: Chip,
  router: Router,
  routing: Routing,
  start: readonly RatedBus[],
): Generator<null, readonly RatedBus[]> {
  let buses = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const rows = propagatedLinks(chip, conflictedBuses(chip, buses));
    if (rows.length === 0) break;
    const added = (yield* synthesiseNewTable(chip, router, rows, buses))
      .map((bus) => routeAndRate(chip, router, bus, routing))
      .filter((bus) => !isTooSlow(chip, bus));
    if (added.length === 0) break;
    const relieved = shareLoads(chip, [...buses, ...added]);
    if (!buses.some(isOverloaded) && totalsOf(relieved).conflict >= totalsOf(buses).conflict) break;
    buses = relieved;
  }
  return buses;
}
