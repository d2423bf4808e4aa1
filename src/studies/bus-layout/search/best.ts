import { applyPins, type Floorplan } from '../../../hardware/floorplan/cluster-growth';
import { boundingBox, type Rect } from '../../../hardware/floorplan/geometry';
import { anneal, withoutReports } from '../../../search/anneal';
import { type Random, seededRandom } from '../../../search/random';
import { spread } from '../../pool';
import { type Chip, chipOf, type LayoutProblem } from '../chip';
import { everyBus } from '../primary-buses';
import { type Layout, routerFor } from '../routed';
import { type Goal, leastCost, leastLength } from './goals';
import { JointAnnealer } from './joint-annealer';
import { type Steps, synthesiseBuses, type Watch } from './paper';
import { scheduleFor, sweepBusCounts } from './schedules';
import { searchExhaustively } from './select-eliminate';
import { type Candidate, Shortlist } from './shortlist';
import { freeLinks, pointToPoint } from './starts';

/** Eight links can be put on buses in 4,140 ways. */
const MOST_EXHAUSTIVE_LINKS = 8;
const FIRST = { heat: 0.06, work: 4e7, stages: 24 };
const PER_COUNT = { heat: 0.04, work: 5e6 };
const SHORTENING = { heat: 0.04, work: 3e6 };
const MOST_SHORTEST = 12;

interface Run {
  chip: Chip;
  die: Rect;
  random: Random;
  shortlist: Shortlist;
}

export const hasFewLinks = (chip: Chip): boolean => freeLinks(chip).length <= MOST_EXHAUSTIVE_LINKS;

/** Puts the links on buses in every possible way, on the placement of each design in hand. */
function* tryEveryArchitecture(chip: Chip, shortlist: Shortlist): Steps {
  const columns = everyBus(chip, freeLinks(chip));
  for (const cells of new Set(shortlist.candidates.map(({ layout }) => layout.cells))) {
    const router = routerFor(cells);
    for (const buses of yield* searchExhaustively(chip, router, 'nearest-first', columns))
      yield* shortlist.offer({ cells, buses, routing: 'nearest-first' }, router);
  }
}

function* coolAnchored(
  run: Omit<Run, 'shortlist'>,
  from: Layout,
  goal: Goal,
  { heat, work }: typeof PER_COUNT,
): Generator<null, Layout> {
  const { chip, die, random } = run;
  const floorplan = { cells: from.cells, die: boundingBox([die, ...from.cells]) };
  const annealer = new JointAnnealer(chip, floorplan, from.buses, goal, 'anchored');
  return yield* withoutReports(anneal(annealer, scheduleFor(chip, heat, work), random));
}

/**
 * The long run, from a bus for each link. Pins are applied to its results and play no part in it, so a
 * drag disturbs only the cores that it must.
 */
function* coolFreely(run: Run, grown: Floorplan, watch?: Watch): Steps<Layout> {
  const { chip, die, random, shortlist } = run;
  const annealer = new JointAnnealer(
    { ...chip, pins: new Map() },
    grown,
    pointToPoint(chip),
    leastCost(chip),
    'free',
  );
  let [best, pinned]: Layout[] = [];
  const schedule = scheduleFor(chip, FIRST.heat, FIRST.work, FIRST.stages);
  for (const report of anneal<Layout>(annealer, schedule, random, watch?.(grown.cells))) {
    if (!report || report.best === best) {
      yield null;
      continue;
    }
    best = report.best;
    pinned = {
      ...best,
      cells: (yield* applyPins({ cells: best.cells, die }, chip.traffic, chip.pins)).cells,
    };
    yield* shortlist.offer(pinned);
    yield 'progress';
  }
  return pinned;
}

function* coolToCount(run: Run, from: Layout, count?: number): Steps<Layout> {
  const layout = yield* coolAnchored(run, from, leastCost(run.chip, count), PER_COUNT);
  yield* run.shortlist.offer(layout);
  yield 'progress';
  return layout;
}

/** An annealing run for the least length at one number of buses. It depends on no other. */
interface Chain {
  start: Layout;
  die: Rect;
  buses: number;
  mostConflict: number;
  seed: number;
}

export function* runChain(
  problem: LayoutProblem,
  { start, die, buses, mostConflict, seed }: Chain,
): Generator<null, Layout> {
  const chip = chipOf(problem);
  return yield* coolAnchored(
    { chip, die, random: seededRandom(seed) },
    start,
    leastLength(chip, buses, mostConflict),
    SHORTENING,
  );
}

/**
 * For each rival, a design with as many buses that is no longer; the rival itself if none is found. Given
 * `cells` to start from, it may have no more conflict either.
 */
function* shorten(
  problem: LayoutProblem,
  run: Run,
  rivals: readonly Candidate[],
  cells?: Layout['cells'],
): Steps<Candidate[]> {
  const mostConflictOf = (rival: Candidate): number => (cells ? rival.conflict : Infinity);
  const matches = (rival: Candidate, other?: Candidate | null): other is Candidate =>
    other?.buses === rival.buses &&
    other.conflict <= mostConflictOf(rival) &&
    other.lengthMm <= rival.lengthMm;
  const shortest = rivals.map((rival) => {
    const ours = run.shortlist.withCount(rival.buses);
    return matches(rival, ours) ? ours : rival;
  });
  const chains = rivals.map((rival, index): Chain => ({
    start: shortest[index] === rival && cells ? { ...rival.layout, cells } : shortest[index].layout,
    die: run.die,
    buses: rival.buses,
    mostConflict: mostConflictOf(rival),
    seed: run.random.below(2 ** 31),
  }));
  let index = 0;
  for (const step of spread(problem, chains, runChain)) {
    if (step) {
      const found = yield* run.shortlist.offer(step.result);
      if (matches(rivals[index], found) && found.lengthMm <= shortest[index].lengthMm)
        shortest[index] = found;
      index++;
    }
    yield step && 'progress';
  }
  return shortest;
}

/**
 * Anneals placement and buses together: for the least cost, for the least at each number of buses, for the
 * least length at each, and last to match or beat each of the paper's designs.
 */
export function* annealTogether(
  problem: LayoutProblem,
  grown: Floorplan,
  pinned: Floorplan,
  shortlist: Shortlist,
  watch?: Watch,
): Steps {
  const chip = chipOf(problem);
  const run: Run = { chip, die: grown.die, random: seededRandom(chip.knobs.seed), shortlist };
  const cheapest = yield* coolToCount(run, yield* coolFreely(run, grown, watch));
  yield* sweepBusCounts(chip, cheapest, (from, count) => coolToCount(run, from, count));

  // The annealer keeps each link on one bus, so it cannot start from a redundant design.
  const canShorten = !chip.knobs.redundant;
  const { candidates } = shortlist;
  const stride = Math.ceil(candidates.length / MOST_SHORTEST);
  shortlist.extras.push(
    ...(yield* shorten(
      problem,
      run,
      candidates.filter((_, index) => canShorten && index % stride === 0),
    )),
  );

  const papers = new Shortlist(chip);
  yield* withoutReports(synthesiseBuses(chip, pinned, papers));
  for (const match of canShorten
    ? yield* shorten(problem, run, papers.candidates, cheapest.cells)
    : papers.candidates) {
    shortlist.keep(match);
    shortlist.extras.push(match);
  }
  if (hasFewLinks(chip)) yield* tryEveryArchitecture(chip, shortlist);
}
