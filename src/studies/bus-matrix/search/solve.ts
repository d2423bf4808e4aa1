import { cached, range } from '../../../search/collections';
import type { LinearSolver } from '../../../search/linear-program';
import type { Proposal } from '../../contract';
import { type Bus, designOf } from '../bus';
import type { Design, MatrixProblem } from '../design';
import { platformOf } from '../platform';
import { Archive, type Entry } from './archive';
import {
  annealFront,
  type BestRun,
  offerRepaired,
  returnToLocalBuses,
  searchFewestBuses,
  searchWithMargins,
  withMargin,
} from './best';
import { bestMapping } from './best-mapping';
import { type Clustering, completeGreedily, countingBound, relaxedClustering } from './clustering';
import { diagnose } from './diagnose';
import { linearBound } from './linear-bound';
import { assumptionsOf, proofNote } from './notes';
import { runPaper } from './paper';
import { memoryFirstMapper, paperMapper } from './paper-mapping';
import { type Mapper, Trials, type Unit } from './trials';
import { trimBus } from './trim';
import { isShared, mergeDataBlocks, pruneMatrix } from './units';

type Steps = Generator<Proposal<Design> | null, void>;

const QUICK_STEPS = 2_000_000;
/** Where the clustering is the whole answer it gets far longer. */
const PROOF_STEPS = { simulated: 4_000_000, static: 150_000_000 };
const FIRST_MARGIN = 0.85;

/** One solve: its archive, its lower bound, and the proposals that they make. */
class Synthesis {
  readonly archive: Archive;
  readonly clustering: Clustering;
  readonly hasMemories: boolean;
  lowerBound: number;
  private readonly designs = new WeakMap<Entry, Design>();
  private readonly assumptions: string[];
  private shown: { entries: Entry[]; lowerBound: number } | null = null;

  constructor(
    readonly problem: MatrixProblem,
    readonly trials: Trials,
    readonly units: Unit[],
  ) {
    this.archive = new Archive(units);
    this.clustering = relaxedClustering(trials, units.filter(isShared));
    this.hasMemories = units.some(({ memories }) => memories.length > 0);
    this.lowerBound = countingBound(this.clustering);
    this.assumptions = assumptionsOf(problem);
  }

  get isProved(): boolean {
    return !this.hasMemories && this.archive.fewestBuses <= this.lowerBound;
  }

  private proposal(designs: Design[], fewest: number, isFinal: boolean): Proposal<Design> {
    return {
      designs,
      status: isFinal && !this.hasMemories && fewest <= this.lowerBound ? 'optimal' : 'heuristic',
      notes: [proofNote(fewest, this.lowerBound, this.hasMemories), ...this.assumptions],
      ...(fewest > this.lowerBound ? { gap: 1 - this.lowerBound / fewest } : {}),
    };
  }

  /** The front so far, before phase 5; null if nothing has changed. */
  interim(): Proposal<Design> | null {
    const { archive, lowerBound, shown } = this;
    const { entries } = archive;
    if (entries.length === 0 || (shown?.entries === entries && shown.lowerBound === lowerBound)) return null;
    this.shown = { entries, lowerBound };
    const designs = entries.map((entry) =>
      cached(this.designs, entry, () => designOf(this.trials.platform, entry.matrix)),
    );
    return this.proposal(designs, archive.fewestBuses, false);
  }

  *watch<Result>(steps: Generator<unknown, Result>): Generator<Proposal<Design> | null, Result> {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      yield this.interim();
    }
  }

  *raiseBound(solveLinear: LinearSolver): Steps {
    for (const bound of linearBound(this.clustering, completeGreedily(this.clustering), solveLinear)) {
      this.lowerBound = Math.max(this.lowerBound, bound);
      yield this.interim();
    }
  }

  *followPaper(map: Mapper): Steps {
    const { trials, units, archive, problem } = this;
    const bound = yield* this.watch(
      runPaper({ trials, units, map, archive, solutions: problem.knobs.solutions }),
    );
    this.lowerBound = Math.max(this.lowerBound, bound);
  }

  *finish(
    matrices = this.archive.entries.map(({ matrix }) => matrix),
    fewest = this.archive.fewestBuses,
  ): Steps {
    if (matrices.length === 0) {
      const reason =
        'With the memories and arbitration that this method chooses, no matrix keeps up. The method Best finds one.';
      return yield { designs: [], status: 'infeasible', reason };
    }
    const trimmed = new Map<Bus, Bus>();
    const designs: Design[] = [];
    for (const matrix of matrices) {
      const buses = matrix.map((bus) => cached(trimmed, bus, () => trimBus(this.trials, bus)));
      designs.push(designOf(this.trials.platform, buses));
      yield null;
    }
    yield this.proposal(designs, fewest, true);
  }
}

function* solveBest(synthesis: Synthesis, solveLinear: LinearSolver): Steps {
  const { problem, trials, units, clustering, archive } = synthesis;
  const run: BestRun = { trials, units, problem: clustering, mapping: bestMapping(trials, units), archive };
  const { simulate, seed } = problem.knobs;
  offerRepaired(run, completeGreedily(withMargin(clustering, simulate ? FIRST_MARGIN : 1)));
  yield synthesis.interim();
  yield* synthesis.raiseBound(solveLinear);
  synthesis.lowerBound = yield* synthesis.watch(searchFewestBuses(run, synthesis.lowerBound, QUICK_STEPS));
  yield* synthesis.watch(searchWithMargins(run, synthesis.lowerBound));
  if (!synthesis.isProved) yield* synthesis.watch(annealFront(run, seed));
  if (archive.fewestBuses > synthesis.lowerBound) {
    const steps = simulate || synthesis.hasMemories ? PROOF_STEPS.simulated : PROOF_STEPS.static;
    synthesis.lowerBound = yield* synthesis.watch(searchFewestBuses(run, synthesis.lowerBound, steps));
  }
  yield* synthesis.watch(returnToLocalBuses(run));
  // The paper's designs join the front, so that it is never the worse of the two.
  if (!synthesis.isProved) yield* synthesis.followPaper(paperMapper(trials, units, problem.knobs));
  yield* synthesis.finish();
}

function* solveByPaper(synthesis: Synthesis, solveLinear: LinearSolver): Steps {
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
  if (baseline !== 'pruned-matrix') {
    yield synthesis.interim();
    yield* synthesis.raiseBound(solveLinear);
    yield* synthesis.followPaper(map);
  }
  yield* synthesis.finish();
}

export function* solve(problem: MatrixProblem, solveLinear: LinearSolver): Steps {
  const trials = new Trials(platformOf(problem));
  const units = pruneMatrix(trials.platform, mergeDataBlocks(trials, problem.input.system?.blocks ?? []));
  const failing = units.filter((unit) => !trials.strongestBus(unit));
  if (failing.length > 0)
    return yield { designs: [], status: 'infeasible', reason: diagnose(problem, failing) };
  const { method, baseline } = problem.knobs;
  const search = method === 'best' && baseline === 'none' ? solveBest : solveByPaper;
  yield* search(new Synthesis(problem, trials, units), solveLinear);
}
