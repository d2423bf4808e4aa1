import { contains } from '../../hardware/floorplan/geometry';
import { formatQuantity } from '../../model/quantity';
import type { Evaluation } from '../contract';
import { isForbidden, isOverloaded, isTooSlow, type RatedBus } from './bus-model';
import { type Chip, chipOf, type LayoutProblem } from './chip';
import { totalsOf } from './cost';
import { busName, type Design } from './design';
import { ascending, linkName } from './network';
import { coverageFaults, readDesign } from './read-design';
import { type Layout, routeAndRate, routerFor } from './routed';

function busFaults(chip: Chip, bus: RatedBus, index: number): string[] {
  const name = busName(index);
  return [
    isTooSlow(chip, bus) &&
      `${name} is ${formatQuantity(bus.lengthMm, 'mm')} long and reaches ${formatQuantity(bus.reachableMhz, 'MHz')}, short of ${formatQuantity(chip.knobs.minClock, 'MHz')}.`,
    isOverloaded(bus) &&
      `${name} carries ${formatQuantity(bus.loadMbps, 'Mb/s')}, over its capacity of ${formatQuantity(bus.capacityMbps, 'Mb/s')}.`,
    isForbidden(chip, bus) && `${name} joins the cores of a forbidden bus.`,
  ].filter((fault) => fault !== false);
}

function choiceFaults(chip: Chip, { cells, buses }: Layout): string[] {
  const present = new Set(buses.map(({ links }) => links.toSorted(ascending).join()));
  return [
    ...[...chip.pins]
      .filter(([core, pin]) => !contains(pin, cells[core]))
      .map(([core]) => `${chip.names[core]} is not where it is pinned.`),
    ...chip.forcedBuses
      .filter((links) => !present.has(links.join()))
      .map(
        (links) => `The forced bus for ${links.map((link) => linkName(chip, link)).join(', ')} is missing.`,
      ),
  ];
}

/** Drops the noise that depends on the order of a sum, so that equal designs tie. */
const denoised = (value: number): number => Number(value.toPrecision(9));

export function evaluate(problem: LayoutProblem, design: Design): Evaluation {
  const chip = chipOf(problem);
  const { layout, faults } = readDesign(chip, design);
  if (faults.length > 0) return { violations: faults };
  const router = routerFor(layout.cells);
  const buses = layout.buses.map((bus) => routeAndRate(chip, router, bus, layout.routing));
  const { lengthMm, conflict } = totalsOf(buses);
  const metrics = { length: denoised(lengthMm), buses: buses.length, conflict: denoised(conflict) };
  const violations = [
    ...coverageFaults(chip, buses),
    ...buses.flatMap((bus, index) => busFaults(chip, bus, index)),
    ...choiceFaults(chip, layout),
  ];
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
