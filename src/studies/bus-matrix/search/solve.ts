import { range } from '../../../search/collections';
import type { LinearSolver } from '../../../search/linear-program';
import type { MatrixProblem } from '../design';
import { platformOf } from '../platform';
import {
  annealFront,
  type BestRun,
  offerRepaired,
  returnToLocalBuses,
  searchByPrices,
  searchFewestBuses,
  searchWithMargins,
  withMargin,
} from './best';
import { bestMapping } from './best-mapping';
import { completeGreedily } from './clustering';
import type { PlacementWatcher } from './exact-clustering';
import type { MergeWatcher } from './paper-clustering';
import { memoryFirstMapper, paperMapper } from './paper-mapping';
import { type Steps, Synthesis } from './synthesis';
import { Trials } from './trials';
import { isShared, mergeDataBlocks, pruneMatrix } from './units';

const QUICK_STEPS = 1_000_000;
/** Where the clustering is the whole answer it gets far longer. */
const LONG_STEPS = 100_000_000;
const FIRST_MARGIN = 0.85;

/** Of each method's branch and bound. */
export interface Watchers {
  best?: PlacementWatcher;
  paper?: MergeWatcher;
}

function* solveBest(synthesis: Synthesis, solveLinear: LinearSolver, watch?: Watchers): Steps {
  const { problem, trials, units, clustering, archive } = synthesis;
  const run: BestRun = { trials, units, problem: clustering, mapping: bestMapping(trials, units), archive };
  const { simulate, seed } = problem.knobs;
  const isWholeAnswer = !simulate && !synthesis.hasMemories;
  offerRepaired(run, completeGreedily(withMargin(clustering, simulate ? FIRST_MARGIN : 1)));
  if (archive.entries.length === 0) return yield* synthesis.finish();
  yield synthesis.interim();
  yield* synthesis.raiseBound(solveLinear);
  synthesis.lowerBound = yield* synthesis.watch(
    searchFewestBuses(run, synthesis.lowerBound, QUICK_STEPS, watch?.best),
  );
  synthesis.lowerBound = yield* synthesis.watch(
    searchByPrices(run, synthesis.prices, synthesis.lowerBound, isWholeAnswer ? LONG_STEPS : 5 * QUICK_STEPS),
  );
  yield* synthesis.watch(searchWithMargins(run, synthesis.prices, synthesis.lowerBound));
  if (!synthesis.isProved) yield* synthesis.watch(annealFront(run, seed));
  if (isWholeAnswer && !synthesis.isProved)
    synthesis.lowerBound = yield* synthesis.watch(searchFewestBuses(run, synthesis.lowerBound, LONG_STEPS));
  yield* synthesis.watch(returnToLocalBuses(run));
  // The paper's designs join the front, so that it is never the worse of the two.
  if (!synthesis.isProved) yield* synthesis.followPaper(paperMapper(trials, units, problem.knobs));
  yield* synthesis.finish();
}

function* solveByPaper(synthesis: Synthesis, solveLinear: LinearSolver, watch?: Watchers): Steps {
  const { problem, trials, units, archive } = synthesis;
  const { baseline } = problem.knobs;
  const map =
    baseline === 'memory-first'
      ? memoryFirstMapper(trials, units)
      : paperMapper(trials, units, problem.knobs);
  const unclustered = range(units.length).map((unit) => [unit]);
  if (baseline === 'full-matrix') {
    const { masters } = trials.platform;
    const buses = unclustered.flatMap((members) => map(members) ?? []).map((bus) => ({ ...bus, masters }));
    const count = masters.length > 1 ? masters.length * buses.length : 0;
    return yield* synthesis.finish(buses.length === units.length ? [buses] : [], count);
  }
  archive.offer(
    unclustered.filter(([unit]) => isShared(units[unit])),
    map,
  );
  if (
    baseline !== 'pruned-matrix' &&
    (archive.entries.length > 0 || synthesis.hopelessUnits().length === 0)
  ) {
    yield synthesis.interim();
    yield* synthesis.raiseBound(solveLinear);
    yield* synthesis.followPaper(map, watch?.paper);
  }
  yield* synthesis.finish();
}

export function* solve(
  problem: MatrixProblem,
  solveLinear: LinearSolver,
  watch?: (synthesis: Synthesis) => Watchers,
): Steps {
  const trials = new Trials(platformOf(problem));
  const units = pruneMatrix(trials.platform, mergeDataBlocks(trials, problem.input.system?.blocks ?? []));
  const { method, baseline } = problem.knobs;
  const search = method === 'best' && baseline === 'none' ? solveBest : solveByPaper;
  const synthesis = new Synthesis(problem, trials, units);
  yield* search(synthesis, solveLinear, watch?.(synthesis));
}
