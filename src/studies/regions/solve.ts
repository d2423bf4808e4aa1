import { formatCount, formatPercent } from '../../model/quantity';
import { sum } from '../../search/collections';
import { COARSE_TOLERANCE, type KnapsackFront } from '../../search/tree-knapsack';
import type { Proposal } from '../contract';
import { splitAllBudgets, walkAllBudgets } from './all-budgets';
import { type Answer, branchAndBound } from './branch-and-bound';
import { catalogueOf, firstToEstimate, regionsOf } from './catalogue';
import type { Design, Entry, RegionsProblem } from './design';
import { type Catalogue, regionsKeyed } from './region';
import { contradictionIn, cropped, type Item, roomIn, type Selection, selectionOf } from './selection';
import { everyBudget, spreadOfBudgets } from './sweep';

type Steps = Generator<Proposal<Design> | null, void>;

/** A front is thinned only past this many points, and past this many points times regions. */
const MOST_POINTS = 20_000;
const MOST_ENTRIES = 10_000_000;
const FINE_TOLERANCE = 0.0002;
const FINE_SPACING = 0.001;
/** With more items than this, a coarse front is shown first. */
const MOST_ITEMS_AT_ONCE = 100;
const DESIGNS_PER_PAUSE = 200;
const WORK_FOR_THE_BUDGET = 100_000_000;

/** A selection, with the means to write its answers as designs. */
interface Task {
  selection: Selection;
  designOf(items: readonly Item[]): Design;
}

function taskOf({ choices, knobs }: RegionsProblem, catalogue: Catalogue): Task {
  const selection = selectionOf(catalogue, choices, knobs.baseline);
  const entries = catalogue.versions.map((versions, region) =>
    versions.map((version, index): Entry => ({
      ...catalogue.regions[region].identity,
      version: index + 1,
      ...version,
    })),
  );
  const designOf = (items: readonly Item[]): Design => {
    const kept = selection.fixed.filter(({ region }) => !items.some((item) => item.region === region));
    const all = kept.concat(items).sort((a, b) => a.region - b.region);
    return { regions: all.map(({ region, version }) => entries[region][version]) };
  };
  return { selection, designOf };
}

/** Of a front that is not exact, a point is passed over if it gains less than `spacing` on the one before. */
function* designsOn({ designOf }: Task, front: KnapsackFront<Item>, spacing = 0): Generator<null, Design[]> {
  const { merits, exact } = front;
  const designs: Design[] = [];
  for (let point = 0, kept = -1; point < merits.length; point++) {
    if (!exact && merits[point] < (1 + spacing) * kept && point < merits.length - 1) continue;
    kept = merits[point];
    if (designs.push(designOf(front.selectionAt(point))) % DESIGNS_PER_PAUSE === 0) yield null;
  }
  return designs;
}

function* coarseFront(task: Task): Generator<null, Proposal<Design>> {
  const front = yield* walkAllBudgets(task.selection, { tolerance: COARSE_TOLERANCE, thinAbove: 500 });
  return { designs: yield* designsOn(task, front, COARSE_TOLERANCE), status: 'heuristic' };
}

function* solveForAllBudgets(task: Task, isBaseline: boolean): Steps {
  const { selection, designOf } = task;
  if (selection.items.length > MOST_ITEMS_AT_ONCE) yield yield* coarseFront(task);
  const regions = new Set(selection.items.map(({ region }) => region)).size;
  const scope = `${formatCount(selection.items.length, 'gainful version')} of ${formatCount(regions, 'region')}`;
  const proved = (designs: Design[]): Proposal<Design> => ({
    designs,
    status: isBaseline ? 'heuristic' : 'optimal',
    notes: [`The front is exact over ${isBaseline ? "this baseline's " : ''}${scope}.`],
  });
  const thinAbove = Math.max(MOST_POINTS, MOST_ENTRIES / (regions + 1));
  const walked = yield* walkAllBudgets(selection, { tolerance: FINE_TOLERANCE, thinAbove });
  const designs = yield* designsOn(task, walked, FINE_SPACING);
  if (walked.exact) return yield proved(designs);

  yield { designs, status: 'heuristic' };
  const split = yield* splitAllBudgets(selection);
  if (split && split.costs.length <= thinAbove) return yield proved(yield* designsOn(task, split));
  const published = [
    ...(yield* spreadOfBudgets(selection, false)),
    ...(yield* everyBudget(selection, false)).answers,
  ];
  yield {
    designs: [...designs, ...published.map(({ items }) => designOf(items))],
    status: 'heuristic',
    notes: [
      `The exact front over ${scope} is out of reach, so points within ${formatPercent(FINE_SPACING)} in merit were thinned, or conflicts were widened.`,
    ],
  };
}

/** The published methods answer one budget. The user's is answered first, and others make the front around it. */
function* solveBudgetByBudget({ knobs }: RegionsProblem, { selection: whole, designOf }: Task): Steps {
  const isGreedy = knobs.method === 'greedy';
  const selection = knobs.method === 'cropped' ? cropped(whole, knobs.crop) : whole;
  const leftOut = whole.items.length - selection.items.length;
  const room = roomIn(selection, knobs.budget);
  const spread = yield* spreadOfBudgets(selection, isGreedy);
  const designsOf = (answers: Answer[]): Design[] => answers.map(({ items }) => designOf(items));
  if (!isGreedy) yield { designs: designsOf(spread), status: 'heuristic' };

  const own = yield* branchAndBound(selection, Math.max(0, room), {
    mostWork: isGreedy ? 0 : WORK_FOR_THE_BUDGET,
  });
  // Greedy can do better with less, which would hide its answer to this budget.
  const hidesOwn = ({ cost, merit }: Answer): boolean => isGreedy && cost <= room && merit >= own.merit;
  const around = (answers: Answer[]): Design[] =>
    designsOf([own, ...answers.filter((answer) => !hidesOwn(answer))]);
  yield { designs: around(spread), status: 'heuristic' };

  const { answers, isComplete } = yield* everyBudget(selection, isGreedy);
  const claim = own.isComplete
    ? 'The search for this budget ran to its end; of the others, only some were searched.'
    : 'The search for this budget was cut short, so its answer is not proved.';
  const better = sum(answers, ({ cost, merit }) => Number(cost <= room && merit > own.merit));
  yield {
    designs: around([...answers, ...spread]),
    status: isComplete && !isGreedy && leftOut === 0 ? 'optimal' : 'heuristic',
    notes: [
      ...(leftOut > 0 ? [`Cropping left out ${formatCount(leftOut, 'version')}.`] : []),
      ...(isGreedy || isComplete ? [] : [claim]),
      ...(isGreedy && better > 0 ? ['With a smaller budget, greedy would do better than it does here.'] : []),
    ],
  };
}

export function* solve(problem: RegionsProblem): Steps {
  const { knobs, choices } = problem;
  const regions = regionsOf(problem);
  const reason = contradictionIn(regions, choices);
  if (reason) return yield { designs: [], status: 'infeasible', reason };

  const isBaseline = knobs.baseline !== 'none';
  const first = knobs.method === 'best' && !isBaseline ? firstToEstimate(problem) : [];
  if (first.length > 0) {
    const only = new Set([...first, ...regionsKeyed(regions, choices.forced)]);
    yield yield* coarseFront(taskOf(problem, yield* catalogueOf(problem, only)));
  }
  const task = taskOf(problem, yield* catalogueOf(problem));
  yield* knobs.method === 'best' || isBaseline
    ? solveForAllBudgets(task, isBaseline)
    : solveBudgetByBudget(problem, task);
}
