import { formatPercent, formatQuantity } from '../../model/quantity';
import { largest, range, smallest, sum } from '../../search/collections';
import type { LinearSolver } from '../../search/linear-program';
import { nonDominated } from '../../search/pareto';
import { seededRandom } from '../../search/random';
import type { Proposal } from '../contract';
import { annealPlan } from './annealer';
import { relax, roundByMatching } from './assignment';
import { buildCatalogue, type Catalogue, catalogueOf } from './catalogue';
import type { Design, JobsProblem } from './design';
import { exactPlans } from './exact';
import { greedyPlan, longestFirst, pooledOptions, totalTimeCurve } from './greedy';
import {
  areaOf,
  designOf,
  fits,
  type Instance,
  instanceOf,
  makespanOf,
  optionsAnywhere,
  type Plan,
} from './instance';
import { MOST_EXACT_JOBS, unitsOf } from './knobs';
import { selectorFor } from './selection';

type Steps = Generator<Proposal<Design> | null, void>;

/** Budgets that are swept besides the user's own; fewer where the linear program is large. */
const MOST_BUDGETS = 12;
const BUDGET_COLUMNS = 12_000;
/** An annealed assignment is also tried at this many budgets around its own. */
const NEIGHBOURS = 8;
const MOVES_PER_JOB = 600;

function budgetsToSweep(instance: Instance): number[] {
  const options = pooledOptions(instance);
  const [least, most] = [0, -1].map((end) => sum(options, (own) => own.at(end)?.area ?? 0));
  const count = Math.max(2, Math.min(MOST_BUDGETS, Math.floor(BUDGET_COLUMNS / instance.flat(2).length)));
  // Closer together at the small end, where the front is steep.
  return [...new Set(range(count + 1).map((step) => least + (most - least) * (step / count) ** 1.5))];
}

/** Figure 3 at one budget: assign the jobs by the rounded LP, then select the coprocessors. */
export function* publishedPlan(
  instance: Instance,
  budget: number,
  solveLinear: LinearSolver,
): Generator<null, { plan: Plan; rounded: Plan; bound: number } | null> {
  const relaxation = yield* relax(instance, budget, solveLinear);
  const rounded = relaxation && roundByMatching(instance, relaxation, solveLinear);
  if (!rounded) return null;
  yield null;
  const plan = (yield* selectorFor(instance, rounded))(budget) ?? rounded;
  return { plan, rounded, bound: relaxation.makespan };
}

function proposalOf(plans: readonly Plan[], rest: Partial<Proposal<Design>> = {}): Proposal<Design> {
  const front = nonDominated(plans, (plan) => [areaOf(plan), makespanOf(plan)]);
  return { designs: front.map(designOf), status: 'heuristic', ...rest };
}

const smallestPlan = (instance: Instance): Plan =>
  longestFirst(
    instance,
    pooledOptions(instance).map(([option]) => option),
  );

function whyInfeasible({ kinds, jobs }: Catalogue, instance: Instance): string | undefined {
  const stuck = jobs.find((_, job) => optionsAnywhere(instance, job).length === 0);
  if (!stuck) return undefined;
  const kind = stuck.timings.findIndex(Boolean);
  return kind >= instance.length
    ? `${stuck.name} runs on none of the first ${instance.length} kinds of processor. Allow ${kind + 1} processors, to have a ${kinds[kind]}.`
    : `${stuck.name} is forced to have a coprocessor, but has none that it may use. Release it.`;
}

function* solveGreedily(instance: Instance, budgets: number[]): Steps {
  const curve = yield* totalTimeCurve(instance);
  const plans: Plan[] = [];
  for (const budget of budgets)
    plans.push((yield* greedyPlan(instance, curve, budget)) ?? smallestPlan(instance));
  yield proposalOf(plans);
}

/** The paper at each budget. For `best`, annealing then starts from its plan, and the selection step finishes. */
function* sweep(
  problem: JobsProblem,
  instance: Instance,
  budgets: number[],
  solveLinear: LinearSolver,
): Steps {
  const { knobs, input } = problem;
  const isBest = knobs.method === 'best';
  const plans: Plan[] = [];
  let proof: Partial<Proposal<Design>> = {};
  let floor = 0;
  const curve = yield* totalTimeCurve(instance);
  const reach = largest(budgets.slice(1), Number) / budgets.length;
  for (const budget of budgets) {
    const published = yield* publishedPlan(instance, budget, solveLinear);
    if (!published) continue;
    plans.push(published.plan);
    if (budget === knobs.budget) floor = published.bound;
    if (!isBest) continue;
    plans.push((yield* greedyPlan(instance, curve, budget)) ?? published.plan);
    const work = Math.min(100_000, MOVES_PER_JOB * instance[0].length);
    const random = seededRandom(knobs.seed);
    for (let round = 0; round < (budget === knobs.budget ? 8 : 1); round++) {
      const annealed = yield* annealPlan(
        instance,
        published.plan,
        { budget, bound: published.bound, work },
        random,
      );
      const select = yield* selectorFor(instance, annealed);
      const around = range(NEIGHBOURS + 1).map((step) => budget + reach * ((2 * step) / NEIGHBOURS - 1));
      plans.push(...around.flatMap((other) => [select(other)].filter((plan) => plan !== null)));
    }
    if (budget === budgets[0]) yield proposalOf(plans);
  }
  plans.push(smallestPlan(instance));
  const affordable = plans.filter((plan) => fits(areaOf(plan), knobs.budget));
  if (floor > 0 && affordable.length > 0) {
    // The LP's last digits are noise.
    const gap = Math.max(0, Number((1 - floor / smallest(affordable, makespanOf)).toFixed(6)));
    const note = `Within this budget no makespan is below the LP's ${formatQuantity(floor, unitsOf(input).time)}, a gap of ${formatPercent(gap)}.`;
    proof = { gap, notes: [note] };
  }
  yield proposalOf(plans, proof);
}

export function* solve(problem: JobsProblem, solveLinear: LinearSolver): Steps {
  const { knobs, choices, input } = problem;
  if ('programs' in input && choices.forced.length === 0)
    yield proposalOf([smallestPlan(instanceOf(problem, catalogueOf(problem, false)))]);
  const catalogue = yield* buildCatalogue(problem);
  const instance = instanceOf(problem, catalogue);
  const reason = whyInfeasible(catalogue, instance);
  if (reason) return yield { designs: [], status: 'infeasible', reason };
  const others = budgetsToSweep(instance);
  const budgets = [...new Set([knobs.budget, ...others])];
  if (knobs.baseline === 'greedy') return yield* solveGreedily(instance, budgets);
  if (knobs.method === 'paper') return yield* sweep(problem, instance, budgets, solveLinear);

  const curve = yield* totalTimeCurve(instance);
  const points = others.map((budget) => curve.areas.findLastIndex((area) => fits(area, budget)));
  yield proposalOf(points.map((point) => longestFirst(instance, curve.optionsAt(Math.max(0, point)))));
  if (catalogue.jobs.length > MOST_EXACT_JOBS) return yield* sweep(problem, instance, budgets, solveLinear);
  const plans = yield* exactPlans(instance);
  // Up to this size the page does not solve again for a new budget, so nothing here may read it.
  if (!plans)
    return yield* sweep({ ...problem, knobs: { ...knobs, budget: NaN } }, instance, others, solveLinear);
  yield {
    designs: plans.map(designOf),
    status: 'optimal',
    notes: ['The front is exact over all assignments and selections.'],
  };
}
