import { busyFraction, isForbidden, type RatedBus } from '../bus-model';
import type { Chip } from '../chip';
import { totalCost, totalsOf } from '../cost';

/** What an annealer minimises. */
export type Goal = (buses: readonly RatedBus[]) => number;

// Far above any cost, and ranked: first be feasible, then keep to the conflict, then to the number of buses.
const INFEASIBLE = 1e7;
const TOO_MUCH_CONFLICT = 1e5;
const WRONG_COUNT = 1e3;

function penaltyOf(chip: Chip, buses: readonly RatedBus[], count?: number): number {
  const { minClock, redundant } = chip.knobs;
  let excess = 0;
  for (const bus of buses) {
    if (bus.reachableMhz < minClock) excess += minClock / bus.reachableMhz;
    if (bus.loadMbps > bus.capacityMbps && !redundant) excess += busyFraction(bus);
    if (chip.forbiddenBuses.length > 0 && isForbidden(chip, bus)) excess += 1;
  }
  return INFEASIBLE * excess + (count === undefined ? 0 : WRONG_COUNT * Math.abs(buses.length - count));
}

/** The five-term cost, with any number of buses or with a given one. */
export const leastCost =
  (chip: Chip, count?: number): Goal =>
  (buses) =>
    totalCost(chip, totalsOf(buses)) + penaltyOf(chip, buses, count);

/** The length alone, with a given number of buses and no more than a given conflict. */
export const leastLength =
  (chip: Chip, count: number, mostConflict: number): Goal =>
  (buses) => {
    const { lengthMm, conflict } = totalsOf(buses);
    const excess = conflict > mostConflict ? 2 - mostConflict / conflict : 0;
    return lengthMm / chip.scales.lengthMm / 2 + TOO_MUCH_CONFLICT * excess + penaltyOf(chip, buses, count);
  };

/** A smooth stand-in for the greatest of a figure over the buses, on a logarithmic scale. */
export const leastWorst =
  (figureOf: (bus: RatedBus) => number): Goal =>
  (buses) =>
    Math.log(buses.reduce((total, bus) => total + figureOf(bus) ** 16, 0)) / 16;
