import { groupBy, largest, range } from '../../search/collections';
import { ParetoArchive } from '../../search/pareto-archive';
import type { Metrics, Proposal } from '../contract';
import { type Design, type FoldingProblem, foldKey } from './design';
import { evaluate } from './evaluate';
import { DELAY, type Model, modelOf } from './model';
import { coresFor, type Instance, type Plan, scheduleFolding } from './schedule';
import {
  growPatterns,
  type Pattern,
  savingOf,
  singleOperations,
  withoutOverlap,
  worthOf,
} from './subcircuits';
import { markedPlans, namedPlan } from './user-cores';

/** The search schedules about this many nodes in all, but at least so many plans. */
const NODE_BUDGET = 24_000;
const LEAST_PLANS = 120;
const MOST_MINED_NODES = 4000;
const MOST_CORE_NODES = 32;
const BEAM = 8;
const SEEDS_FOR_EACH_COUNT = 3;
const MOST_FURTHER_CORES = 3;
const MOST_FACTORS = 8;
/** An operation worth more than this, in slices, repays its multiplexers. */
const COSTLY = 64;

class Trials {
  readonly archive = new ParetoArchive<Design>();
  count = 0;
  private readonly known = new Map<string, Metrics | undefined>();

  constructor(
    private readonly problem: FoldingProblem,
    readonly model: Model,
  ) {}

  readonly isAllowed = (node: number): boolean =>
    !this.problem.choices.forbidden.includes(foldKey(this.model.operations[node] ?? ''));

  /** Its metrics, unless it has no schedule. */
  attempt(plan: Plan): Metrics | undefined {
    const key = JSON.stringify(plan);
    if (this.known.has(key)) return this.known.get(key);
    this.count++;
    const design = scheduleFolding(this.model, plan);
    const evaluation = design && evaluate(this.problem, design);
    if (evaluation && !('violations' in evaluation)) {
      const { period, logic, multipliers } = evaluation.metrics;
      this.archive.offer(design, [period, logic, multipliers]);
    }
    this.known.set(key, evaluation?.metrics);
    return evaluation?.metrics;
  }

  freeBeside(plan: Plan): (node: number) => boolean {
    const taken = new Set(plan.flat(2));
    return (node) => !taken.has(node) && this.isAllowed(node);
  }

  /** The plan with cores for the single operations that it leaves: the costly ones, and then all. */
  withSingles(plan: Plan, factor: number): Plan[] {
    const { model } = this;
    const singles = singleOperations(model, this.freeBeside(plan)).filter(
      ([first]) => model.operations[first[0]] !== DELAY,
    );
    return [COSTLY, 0].map((least) => [
      ...plan,
      ...singles
        .filter(([first]) => worthOf(model, first) > least)
        .flatMap((instances) => coresFor(instances, factor)),
    ]);
  }
}

/** The folding factors that fill some number of cores evenly, thinned out where there are many. */
function factorsFor(instances: number): number[] {
  const all = [...new Set(range(instances - 1).map((cores) => Math.ceil(instances / (cores + 1))))];
  return all.filter((_, at) => at % Math.ceil(all.length / MOST_FACTORS) === 0 || at === all.length - 1);
}

/** Adds the subcircuits that would save most, keeps those that satisfy equation 4, and then folds what is left. */
function* completePlan(trials: Trials, start: Plan, factor: number, patterns: Pattern[]): Generator<null> {
  const { model } = trials;
  let [plan, logic] = [start, trials.attempt(start)?.logic];
  const untried = new Set(patterns);
  for (let round = 0; logic !== undefined && round < MOST_FURTHER_CORES; round++) {
    const isFree = trials.freeBeside(plan);
    const [next] = [...untried]
      .map((pattern): [Pattern, Instance[]] => [pattern, withoutOverlap(model, pattern.occurrences, isFree)])
      .sort(([, a], [, b]) => savingOf(model, b) - savingOf(model, a));
    if (!next || next[1].length < 2) break;
    untried.delete(next[0]);
    const larger = [...plan, ...coresFor(next[1], factor)];
    const after = trials.attempt(larger)?.logic ?? Infinity;
    if (after < logic) [plan, logic] = [larger, after];
    yield null;
  }
  if (logic !== undefined) for (const full of trials.withSingles(plan, factor)) trials.attempt(full);
  yield null;
}

function* findCores(trials: Trials): Generator<null> {
  const { model } = trials;
  const mostNodes = model.nodes.length > MOST_MINED_NODES ? 1 : MOST_CORE_NODES;
  const patterns: Pattern[] = [];
  for (const level of growPatterns(model, {
    isFree: trials.isAllowed,
    accepts: () => true,
    beam: BEAM,
    mostNodes,
  })) {
    patterns.push(...level);
    yield null;
  }
  patterns.sort((a, b) => savingOf(model, b.instances) - savingOf(model, a.instances));
  // Large rare cores suit a small folding factor and small common ones a large, so each count gets its turn.
  const classes = [...groupBy(patterns, ({ instances }) => instances.length).values()];
  const seeds = range(SEEDS_FOR_EACH_COUNT).flatMap((rank) =>
    classes.flatMap((members) => members.at(rank) ?? []),
  );
  const helpers = [...new Set([...seeds, ...patterns.filter(({ instances }) => instances[0].length <= 3)])];
  const budget = trials.count + Math.max(LEAST_PLANS, NODE_BUDGET / model.nodes.length);
  for (const { instances } of seeds)
    for (const factor of factorsFor(instances.length)) {
      if (trials.count >= budget) return;
      yield* completePlan(trials, coresFor(instances, factor), factor, helpers);
    }
}

export function* solve(problem: FoldingProblem): Generator<Proposal<Design> | null, void> {
  const { method, baseline, cores } = problem.knobs;
  const trials = new Trials(problem, modelOf(problem));
  const { model } = trials;
  const faults: string[] = [];
  const proposal = (): Proposal<Design> => {
    const designs = trials.archive.items;
    if (designs.length > 0) return { designs, status: 'heuristic', notes: faults };
    const reason =
      faults[0] ?? 'No folding that was found makes the forced and forbidden choices; free one of them.';
    return { designs, status: 'infeasible', reason };
  };
  const named = baseline === 'none' ? cores.split(';').filter((text) => text.trim()) : [];
  for (const text of named) {
    const plan = namedPlan(model, text);
    if (typeof plan === 'string') faults.push(plan);
    else if (!trials.attempt(plan))
      faults.push(`The instances of ${text.trim()} wait for each other, so they have no schedule.`);
    yield null;
  }
  const isBest = method === 'best' && baseline === 'none';
  if (named.length > 0 && !isBest) return yield proposal();

  trials.attempt([]);
  if (baseline === 'original') return yield proposal();
  const most = largest(singleOperations(model, trials.isAllowed), ({ length }) => length);
  const given = [
    ...trials.withSingles([], most),
    ...(baseline === 'none' ? markedPlans(model, trials.isAllowed) : []),
  ];
  for (const plan of given) trials.attempt(plan);
  if (!isBest && baseline === 'none') return yield proposal();
  if (trials.archive.items.length > 0) yield proposal();

  const factors = new Set(
    singleOperations(model, trials.isAllowed).flatMap(({ length }) => factorsFor(length)),
  );
  for (const factor of factors) {
    for (const plan of trials.withSingles([], factor)) trials.attempt(plan);
    yield null;
  }
  if (isBest) yield* findCores(trials);
  yield proposal();
}
