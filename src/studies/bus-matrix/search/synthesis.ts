import { cached } from '../../../search/collections';
import type { LinearSolver } from '../../../search/linear-program';
import type { Proposal } from '../../contract';
import { type Bus, designOf } from '../bus';
import type { Design, MatrixProblem } from '../design';
import { Archive, type Entry } from './archive';
import { type Clustering, completeGreedily, countingBound, relaxedClustering } from './clustering';
import { diagnose } from './diagnose';
import { linearBound } from './linear-bound';
import { assumptionsOf, proofNote } from './notes';
import { runPaper } from './paper';
import type { MergeWatcher } from './paper-clustering';
import type { Mapper, Trials, Unit } from './trials';
import { trimBus } from './trim';
import { isShared } from './units';

export type Steps = Generator<Proposal<Design> | null, void>;

/** One solve: its archive, its lower bound, and the proposals that they make. */
export class Synthesis {
  readonly archive: Archive;
  readonly clustering: Clustering;
  readonly hasMemories: boolean;
  lowerBound: number;
  prices: number[] | null = null;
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
    for (const { bound, prices } of linearBound(
      this.clustering,
      completeGreedily(this.clustering),
      solveLinear,
    )) {
      this.lowerBound = Math.max(this.lowerBound, bound);
      this.prices = prices;
      yield this.interim();
    }
  }

  *followPaper(map: Mapper, watch?: MergeWatcher): Steps {
    const { trials, units, archive, problem } = this;
    const bound = yield* this.watch(
      runPaper({ trials, units, map, archive, solutions: problem.knobs.solutions, watch }),
    );
    this.lowerBound = Math.max(this.lowerBound, bound);
  }

  /** Those that fall behind even on a bus of their own. */
  hopelessUnits(): Unit[] {
    return this.units.filter((unit) => !this.trials.strongestBus(unit));
  }

  private whyNone(): string {
    const failing = this.hopelessUnits();
    return failing.length > 0
      ? diagnose(this.problem, failing)
      : 'With the memories and arbitration that this method chooses, no matrix keeps up. The method Best finds one.';
  }

  *finish(
    matrices = this.archive.entries.map(({ matrix }) => matrix),
    fewest = this.archive.fewestBuses,
  ): Steps {
    if (matrices.length === 0) return yield { designs: [], status: 'infeasible', reason: this.whyNone() };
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
