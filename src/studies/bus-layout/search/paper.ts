import type { Floorplan } from '../../../hardware/floorplan/cluster-growth';
import type { AnnealingWatcher } from '../../../search/anneal';
import { seededRandom } from '../../../search/random';
import type { Bus } from '../bus-model';
import type { Chip } from '../chip';
import { type Layout, routerFor } from '../routed';
import { sweepBusCounts } from './schedules';
import type { Shortlist } from './shortlist';
import { freeLinks, pointToPoint } from './starts';
import { coverByAnnealing, coverExhaustively, MOST_EXHAUSTIVE_ROWS } from './synthesis';

const FIRST_WORK = 1e7;
const WORK_PER_COUNT = 3e6;

/** A search yields null to pause, and `progress` when the shortlist is worth showing. */
export type Steps<Result = void> = Generator<null | 'progress', Result>;

/** Given the placement that it starts from, watches a method's first and longest annealing run. */
export type Watch = (cells: Layout['cells']) => AnnealingWatcher<Layout | readonly Bus[]>;

export const isTableSmall = (chip: Chip): boolean => freeLinks(chip).length <= MOST_EXHAUSTIVE_ROWS;

/** Sections 3 and 4, on a fixed placement. The paper reports the cheapest design; fewer buses make a front. */
export function* synthesiseBuses(
  chip: Chip,
  { cells }: Floorplan,
  shortlist: Shortlist,
  watch?: Watch,
): Steps {
  const router = routerFor(cells);
  function* offer(buses: readonly Bus[]): Steps {
    yield* shortlist.offer({ cells, buses, routing: 'lightest-first' }, router);
  }
  yield* offer(pointToPoint(chip));
  yield 'progress';
  if (isTableSmall(chip)) {
    for (const buses of yield* coverExhaustively(chip, router)) yield* offer(buses);
    return;
  }
  const random = seededRandom(chip.knobs.seed);
  function* cover(start: readonly Bus[], work: number, count?: number): Steps<{ buses: readonly Bus[] }> {
    const watcher = count === undefined ? watch?.(cells) : undefined;
    const buses = yield* coverByAnnealing(chip, router, start, { work, count }, random, watcher);
    yield* offer(buses);
    yield 'progress';
    return { buses };
  }
  const cheapest = yield* cover(pointToPoint(chip), FIRST_WORK);
  yield* sweepBusCounts(chip, cheapest, ({ buses }, count) => cover(buses, WORK_PER_COUNT, count));
}
