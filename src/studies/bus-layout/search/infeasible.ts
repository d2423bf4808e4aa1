import type { Floorplan } from '../../../hardware/floorplan/cluster-growth';
import { overlaps } from '../../../hardware/floorplan/geometry';
import { reachableClockMhz } from '../../../hardware/wire';
import { formatQuantity } from '../../../model/quantity';
import { anneal, withoutReports } from '../../../search/anneal';
import { largest, sum } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import { busyFraction, isForbidden, isOverloaded, isTooSlow, type RatedBus } from '../bus-model';
import type { Chip } from '../chip';
import { linkName } from '../network';
import { type Layout, routeAndRate, routerFor } from '../routed';
import { leastWorst } from './goals';
import { JointAnnealer } from './joint-annealer';
import { scheduleFor } from './schedules';
import { forcedBuses, pointToPoint } from './starts';

const HEAT = 0.5;
const WORK = 1.5e7;

/** Choices that no design can honour together. */
export function contradiction(chip: Chip): string | null {
  const pins = [...chip.pins];
  for (const [a, cell] of pins) {
    const [b] = pins.find(([other, otherCell]) => other !== a && overlaps(cell, otherCell)) ?? [];
    if (b !== undefined)
      return `${chip.names[a]} and ${chip.names[b]} are pinned with no room for a channel between them. Move or unpin one.`;
  }
  const twice = chip.forcedBuses.flat().find((link, at, all) => all.indexOf(link) !== at);
  if (twice !== undefined && !chip.knobs.redundant)
    return `${linkName(chip, twice)} is on two forced buses. Release one, or turn on redundant buses.`;
  const both = forcedBuses(chip).find((bus) => isForbidden(chip, bus));
  return both
    ? `A bus that joins ${both.cores.map((core) => chip.names[core]).join(', ')} is both forced and forbidden. Release one.`
    : null;
}

/**
 * Point-to-point layouts annealed for the slowest bus, and for the fullest. Neither run looks at the least
 * clock or the width, so a value that is advised from them is met again when the user sets it.
 */
export function* leastDemandingLayouts(chip: Chip, floorplan: Floorplan): Generator<null, Layout[]> {
  const figures = [
    (bus: RatedBus): number => 1000 / bus.reachableMhz,
    (bus: RatedBus): number => bus.loadMbps / Math.min(bus.reachableMhz, chip.knobs.maxClock),
  ];
  const layouts: Layout[] = [];
  for (const figure of figures) {
    const annealer = new JointAnnealer(chip, floorplan, pointToPoint(chip), leastWorst(figure), 'cores-only');
    layouts.push(
      yield* withoutReports(anneal(annealer, scheduleFor(chip, HEAT, WORK), seededRandom(chip.knobs.seed))),
    );
  }
  return layouts;
}

function threeDigitsBelow(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Number((Math.floor(value / unit) * unit).toPrecision(3));
}

function worstOf(buses: readonly RatedBus[], figureOf: (bus: RatedBus) => number): RatedBus {
  return buses.reduce((worst, bus) => (figureOf(bus) > figureOf(worst) ? bus : worst));
}

function adviceFor(chip: Chip, buses: readonly RatedBus[]): { change: number; text: string } {
  const { minClock, maxClock, width, redundant } = chip.knobs;
  const nameOf = ({ links }: RatedBus): string =>
    `The bus for ${links.map((link) => linkName(chip, link)).join(', ')}`;
  const [slowest, fullest] = [worstOf(buses, (bus) => -bus.reachableMhz), worstOf(buses, busyFraction)];
  const clockMhz = isTooSlow(chip, slowest) ? threeDigitsBelow(slowest.reachableMhz) : minClock;
  const topMhz = Math.max(maxClock, clockMhz);
  const bits = Math.ceil(largest(buses, (bus) => bus.loadMbps / Math.min(bus.reachableMhz, topMhz), width));
  const [faults, changes]: string[][] = [[], []];
  if (clockMhz < minClock) {
    const boundMhz = reachableClockMhz(
      chip.wire,
      sum(slowest.cores, (core) => chip.ringsMm[core]),
      slowest.cores.length,
    );
    faults.push(
      `${nameOf(slowest)} is ${formatQuantity(slowest.lengthMm, 'mm')} long and reaches ${formatQuantity(slowest.reachableMhz, 'MHz')}, ` +
        `short of ${formatQuantity(minClock, 'MHz')}` +
        (boundMhz < minClock ? '; no placement could make that up.' : ' on the best placement found.'),
    );
    changes.push(`a least bus clock of ${clockMhz} MHz`);
  }
  if (bits > width) {
    if (isOverloaded(fullest))
      faults.push(
        `${nameOf(fullest)} must carry ${formatQuantity(fullest.loadMbps, 'Mb/s')}, over its capacity of ${formatQuantity(fullest.capacityMbps, 'Mb/s')}.`,
      );
    changes.push(`a bus width of ${bits} bits`);
  }
  const forbidden = buses.filter((bus) => isForbidden(chip, bus));
  if (forbidden.length > 0) {
    faults.push(`${nameOf(forbidden[0])} is forbidden, and no other was found to carry that.`);
    changes.push(`the forbidden ${forbidden.length > 1 ? 'buses' : 'bus'} allowed again`);
  }
  const canBeShared = !redundant && !chip.forcedBuses.flat().includes(fullest.links[0]);
  const hint = isOverloaded(fullest) && canBeShared ? ' Redundant buses could also share the load.' : '';
  return {
    change: (minClock / clockMhz) * (bits / width),
    text: `${faults.join(' ')} It would work with ${changes.join(' and ')}.${hint}`,
  };
}

/** What is at fault, and the least change to the knobs that makes one of these layouts feasible. */
export function explainInfeasible(chip: Chip, layouts: readonly Layout[]): string {
  const advice = layouts.map(({ cells, buses, routing }) => {
    const router = routerFor(cells);
    return adviceFor(
      chip,
      buses.map((bus) => routeAndRate(chip, router, bus, routing)),
    );
  });
  return advice.reduce((least, next) => (next.change < least.change ? next : least)).text;
}
