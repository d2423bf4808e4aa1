import { groupBy } from '../../../search/collections';
import type { Router } from '../../../hardware/floorplan/router';
import { type Bus, isForbidden, isOverloaded, isTooSlow, type RatedBus } from '../bus-model';
import type { Chip } from '../chip';
import { totalCost, totalsOf } from '../cost';
import type { Routing } from '../design';
import type { Column } from '../primary-buses';
import { routeAndRate } from '../routed';
import { forcedBuses } from './starts';

const COLUMNS_PER_PAUSE = 64;
const lowestBit = (bits: number): number => bits & -bits;

/**
 * Section 3, Figure 3: select a column for the first open row, eliminate every column that shares a row
 * with it, and go on. Visits each exact cover of `open` once.
 */
function selectEliminate<Entry extends { rows: number }>(
  open: number,
  byFirstRow: Map<number, Entry[]>,
  select: (entry: Entry, goOn: () => void) => void,
  covered: () => void,
): void {
  if (open === 0) return covered();
  for (const entry of byFirstRow.get(lowestBit(open)) ?? []) {
    const isEliminated = (entry.rows & ~open) !== 0;
    if (!isEliminated) select(entry, () => selectEliminate(open & ~entry.rows, byFirstRow, select, covered));
  }
}

/** The cheapest architecture for each number of buses, among all covers of the table, with every bus routed. */
export function* searchExhaustively(
  chip: Chip,
  router: Router,
  routing: Routing,
  columns: readonly Column[],
): Generator<null, Bus[][]> {
  const table: { rows: number; bus: RatedBus }[] = [];
  for (const [index, column] of columns.entries()) {
    const bus = routeAndRate(chip, router, column, routing);
    // An overloaded bus may yet be relieved by a redundant one.
    if (!isTooSlow(chip, bus) && !isForbidden(chip, bus) && (chip.knobs.redundant || !isOverloaded(bus)))
      table.push({ rows: column.rows, bus });
    if (index % COLUMNS_PER_PAUSE === 0) yield null;
  }
  const chosen = forcedBuses(chip).map((bus) => routeAndRate(chip, router, bus, routing));
  const cheapest = new Map<number, { cost: number; buses: Bus[] }>();
  const select = ({ bus }: (typeof table)[number], goOn: () => void): void => {
    chosen.push(bus);
    goOn();
    chosen.pop();
  };
  const covered = (): void => {
    const cost = totalCost(chip, totalsOf(chosen));
    if (cost < (cheapest.get(chosen.length)?.cost ?? Infinity))
      cheapest.set(chosen.length, { cost, buses: [...chosen] });
  };
  const allRows = columns.reduce((all, { rows }) => all | rows, 0);
  const byFirstRow = groupBy(table, ({ rows }) => lowestBit(rows));
  // The first row is taken here, to pause between its columns.
  for (const entry of byFirstRow.get(lowestBit(allRows)) ?? []) {
    select(entry, () => selectEliminate(allRows & ~entry.rows, byFirstRow, select, covered));
    yield null;
  }
  return [...cheapest.values()].sort((a, b) => a.cost - b.cost).map(({ buses }) => buses);
}
