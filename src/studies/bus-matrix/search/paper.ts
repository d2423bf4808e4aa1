import { groupBy } from '../../../search/collections';
import type { Archive } from './archive';
import { clusterHierarchically, type MatrixSolution, type MergeWatcher } from './paper-clustering';
import type { Mapper, Trials, Unit } from './trials';
import { isShared } from './units';

const MOST_PAIRS = 150_000;
const LOOSER_SHARES = [0.85, 0.75, 0.65, 0.5];
/** Memory mapping visits this many numbers of buses that have a solution, and simulates this much for each. */
const MOST_BUS_COUNTS = 8;
const BURSTS_PER_BUS_COUNT = 150_000;
const MOST_BURSTS = 2_500_000;

export interface PaperRun {
  trials: Trials;
  units: Unit[];
  map: Mapper;
  archive: Archive;
  /** N of Figure 7. */
  solutions: number;
  watch?: MergeWatcher;
}

/**
 * A database that was cut short holds only tightly packed clusters, which the simulator may refuse one and
 * all. It is therefore filled out with looser ones, which the complete database would hold too.
 */
function* rankSolutions(
  trials: Trials,
  units: Unit[],
  watch?: MergeWatcher,
): Generator<null, { ranked: MatrixSolution[]; isComplete: boolean }> {
  const tight = yield* clusterHierarchically(trials, units, MOST_PAIRS, 1, watch);
  watch?.end(tight.isComplete);
  if (tight.isComplete || !trials.platform.simulate) return tight;
  let { ranked } = tight;
  for (const share of LOOSER_SHARES) {
    const loose = yield* clusterHierarchically(trials, units, MOST_PAIRS / LOOSER_SHARES.length, share);
    ranked = [...loose.ranked, ...ranked];
  }
  return { ranked: ranked.sort((a, b) => a.buses - b.buses), isComplete: false };
}

/**
 * Phase 3, then lines 2, 3 and 12 to 16 of Figure 7. The paper goes down the ranking until N solutions meet
 * one area bound; a front answers every bound, so we take N for each number of buses. Returns a
 * lower bound on the buses, or 0 if phase 3 was cut short.
 */
export function* runPaper({
  trials,
  units,
  map,
  archive,
  solutions,
  watch,
}: PaperRun): Generator<null, number> {
  const { ranked, isComplete } = yield* rankSolutions(trials, units.filter(isShared), watch);

  const hasMemories = units.some(({ memories }) => memories.length > 0);
  const startBursts = trials.bursts;
  let countsLeft = hasMemories ? MOST_BUS_COUNTS : 1;
  for (const candidates of groupBy(ranked, ({ buses }) => buses).values()) {
    const limit = Math.min(trials.bursts + BURSTS_PER_BUS_COUNT, startBursts + MOST_BURSTS);
    let found = 0;
    for (const { clusters } of candidates) {
      const before = trials.bursts;
      const groups = clusters.map(({ members }) => members);
      const outcome = archive.offer(groups, map);
      if (outcome !== 'invalid') found++;
      if (trials.bursts > before || outcome === 'kept') yield null;
      if (found >= (hasMemories ? solutions : 1) || trials.bursts >= limit) break;
    }
    if (found > 0 && --countsLeft === 0) break;
  }
  return isComplete ? ranked[0].buses : 0;
}
