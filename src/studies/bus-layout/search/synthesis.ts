import type { Router } from '../../../hardware/floorplan/router';
import { anneal, type AnnealingWatcher, withoutReports } from '../../../search/anneal';
import type { Random } from '../../../search/random';
import type { Bus } from '../bus-model';
import type { Chip } from '../chip';
import { primaryBusStructures } from '../primary-buses';
import { Architecture } from './architecture';
import { leastCost } from './goals';
import { scheduleFor } from './schedules';
import { searchExhaustively } from './select-eliminate';
import { freeLinks } from './starts';
import { TableAnnealer } from './table-annealer';

/** A table of ten rows has at most 115,975 covers. */
export const MOST_EXHAUSTIVE_ROWS = 10;
const HEAT = 0.12;

const distances = new WeakMap<Router, Float64Array>();

/** The routed distance between each pair of cells. */
function* channelDistances(router: Router): Generator<null, Float64Array> {
  const known = distances.get(router);
  if (known) return known;
  const count = router.graph.cells.length;
  const gapsNm = new Float64Array(count * count);
  for (let cell = 0; cell < count; cell++) {
    gapsNm.set(router.distancesFrom(cell), cell * count);
    yield null;
  }
  distances.set(router, gapsNm);
  return gapsNm;
}

/** Section 3 on a small table: the cheapest cover for each number of buses, cheapest first. */
export const coverExhaustively = (chip: Chip, router: Router): Generator<null, Bus[][]> =>
  searchExhaustively(chip, router, 'lightest-first', primaryBusStructures(chip, freeLinks(chip)));

/** Section 3 on a large table: a cheap cover, with `count` buses if that is given and can be had. */
export function* coverByAnnealing(
  chip: Chip,
  router: Router,
  start: readonly Bus[],
  { work, count }: { work: number; count?: number },
  random: Random,
  watch?: AnnealingWatcher<readonly Bus[]>,
): Generator<null, readonly Bus[]> {
  const architecture = new Architecture(chip, start, yield* channelDistances(router));
  const annealer = new TableAnnealer(architecture, leastCost(chip, count));
  return yield* withoutReports(anneal(annealer, scheduleFor(chip, HEAT, work), random, watch));
}
