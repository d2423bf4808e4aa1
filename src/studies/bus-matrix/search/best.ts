import { anneal, withoutReports } from '../../../search/anneal';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import type { Archive } from './archive';
import type { BestMapping } from './best-mapping';
import { type Clustering, completeGreedily, costOfGroups, mastersIn, relaxedClustering } from './clustering';
import { clusterExactly, type PlacementWatcher } from './exact-clustering';
import { coverExactly } from './exact-cover';
import type { Trials, Unit } from './trials';
import { isShared } from './units';
import { ClusterWalk } from './walk';

export interface BestRun {
  trials: Trials;
  units: Unit[];
  /** Of the shared units. */
  problem: Clustering;
  mapping: BestMapping;
  archive: Archive;
}

/** Shares of the capacity to cluster for, since the simulator refuses some of what fits on paper. */
const MARGINS = [0.95, 0.9];
/** The simulator refuses nearly every cluster that is fuller, so trying them would waste the walk's time. */
const WALK_MARGIN = 0.965;
const MARGIN_STEPS = 500_000;

/** What one percent of the memory area is worth in buses, from one walk to the next. */
const AREA_WEIGHTS = [0.08, 0.25, 0.6, 1.5, 0.15];
const MOVES_PER_UNIT_SQUARED = 90;
const MOST_MOVES = 60_000;

/** Offers a clustering, after placing anew the units of any cluster that cannot be mapped. */
export function offerRepaired({ problem, mapping, archive }: BestRun, groups: number[][]): void {
  const isValid = (members: readonly number[]): boolean => mapping.map(members) !== null;
  archive.offer(completeGreedily({ ...problem, allows: isValid }, groups.filter(isValid)), mapping.map);
}

export const withMargin = (problem: Clustering, share: number): Clustering => ({
  ...problem,
  capacity: problem.capacity * share,
});

/** Branch and bound from the best design so far. Returns a lower bound on the buses. */
export function* searchFewestBuses(
  run: BestRun,
  floor: number,
  mostSteps: number,
  watch?: PlacementWatcher,
): Generator<null, number> {
  const { problem, archive } = run;
  const isClustered = (unit: number): boolean => unit < problem.items.length;
  const known = archive.entries[0].groups
    .map((members) => members.filter(isClustered))
    .filter(({ length }) => length > 0);
  const { groups, lowerBound } = yield* clusterExactly(problem, { start: known, floor, mostSteps, watch });
  watch?.end({ groups, lowerBound });
  if (costOfGroups(problem, groups) < archive.fewestBuses) offerRepaired(run, groups);
  return lowerBound;
}

/** The same by the LP's prices, which reaches larger inputs. */
export function* searchByPrices(
  run: BestRun,
  prices: number[] | null,
  floor: number,
  mostSteps: number,
): Generator<null, number> {
  if (!prices) return floor;
  const { groups, lowerBound } = yield* coverExactly(run.problem, prices, {
    from: floor,
    below: run.archive.fewestBuses,
    mostSteps,
  });
  if (groups) offerRepaired(run, groups);
  return lowerBound;
}

/** Both searches again, for less capacity. The prices still hold, since there are only fewer clusters. */
export function* searchWithMargins(
  run: BestRun,
  prices: number[] | null,
  floor: number,
): Generator<null, void> {
  for (const share of run.trials.platform.simulate ? MARGINS : []) {
    if (run.archive.fewestBuses <= floor) return;
    const problem = withMargin(run.problem, share);
    const { groups, lowerBound } = yield* clusterExactly(problem, { floor, mostSteps: MARGIN_STEPS });
    offerRepaired(run, groups);
    if (!prices) continue;
    const found = yield* coverExactly(problem, prices, {
      from: lowerBound,
      below: run.archive.fewestBuses,
      mostSteps: 10 * MARGIN_STEPS,
    });
    if (found.groups) offerRepaired(run, found.groups);
    if (run.archive.fewestBuses <= found.lowerBound) return;
  }
}

/** The walk leaves some local memories in the matrix for no gain. */
export function* returnToLocalBuses({ units, mapping, archive }: BestRun): Generator<null, void> {
  for (let entry of archive.entries) {
    for (const unit of entry.groups.flat().filter((member) => !isShared(units[member]))) {
      const home = entry.groups.find((members) => members.includes(unit)) ?? [];
      if (mastersIn(units, home).length < 2) continue;
      const groups = entry.groups.map((members) => members.filter((member) => member !== unit));
      entry = archive.replace(entry, groups, mapping.map);
      yield null;
    }
  }
}

/** Anneals clusters and memories together, once for each exchange rate between area and buses. */
export function* annealFront(run: BestRun, seed: number): Generator<null, void> {
  const { trials, units, mapping, archive } = run;
  // A local memory may be worth moving into the matrix, to share a module; a local slave never is.
  const movable = range(units.length).filter(
    (unit) => isShared(units[unit]) || units[unit].memories.length > 0,
  );
  if (movable.length < 2) return;
  const problem = withMargin(relaxedClustering(trials, units), trials.platform.simulate ? WALK_MARGIN : 1);
  const walk = new ClusterWalk({ trials, problem, mapping, archive }, movable);
  const random = seededRandom(seed);
  const work = Math.min(MOST_MOVES, MOVES_PER_UNIT_SQUARED * movable.length ** 2);
  for (const weight of AREA_WEIGHTS) {
    const [{ areaMm2 }] = archive.entries;
    const busesPerMm2 = areaMm2 > 0 ? (100 * weight) / areaMm2 : 0;
    const [start] = archive.entries.toSorted(
      (a, b) => a.buses - b.buses + busesPerMm2 * (a.areaMm2 - b.areaMm2),
    );
    walk.startFrom(start.groups, busesPerMm2);
    const scale = Math.max(1, busesPerMm2 > 0 ? weight : 0);
    const schedule = {
      startTemperature: 0.5 * scale,
      endTemperature: 0.08 * scale,
      stages: 8,
      work,
      workPerPause: 1500,
    };
    yield* withoutReports(anneal(walk, schedule, random));
  }
}
