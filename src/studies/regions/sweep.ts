import { range, smallest, sum } from '../../search/collections';
import { type Answer, branchAndBound } from './branch-and-bound';
import type { Selection } from './selection';

const SPREAD_BUDGETS = 24;
const WORK_PER_SPREAD_BUDGET = 200_000;
const WORK_FOR_EVERY_BUDGET = 20_000_000;

/** Answers for no budget, for no limit, and for budgets between at even steps and at even ratios. */
export function* spreadOfBudgets(selection: Selection, isGreedy: boolean): Generator<null, Answer[]> {
  const { items } = selection;
  const options = { mostWork: isGreedy ? 0 : WORK_PER_SPREAD_BUDGET };
  const total = sum(items, ({ cost }) => cost);
  const answers = [yield* branchAndBound(selection, total, options)];
  const top = Math.max(1, answers[0].cost);
  const bottom = Math.max(
    1,
    smallest(items, ({ cost }) => cost, top),
  );
  const rooms = range(SPREAD_BUDGETS).flatMap((step) => [
    Math.floor((top * step) / SPREAD_BUDGETS),
    Math.floor(bottom * (top / bottom) ** (step / SPREAD_BUDGETS)),
  ]);
  for (const room of new Set(rooms)) {
    answers.push(yield* branchAndBound(selection, room, options));
    yield null;
  }
  return answers;
}

/** Every answer of the method, found by asking again just below the cost of each, until the work runs out. */
export function* everyBudget(
  selection: Selection,
  isGreedy: boolean,
): Generator<null, { answers: Answer[]; isComplete: boolean }> {
  const answers: Answer[] = [];
  for (let room = Infinity, workLeft = WORK_FOR_EVERY_BUDGET; room >= 0;) {
    const answer = yield* branchAndBound(selection, room, { mostWork: isGreedy ? 0 : workLeft });
    answers.push(answer);
    workLeft -= answer.work;
    // Past 2^53 there is no number just below.
    if (workLeft < 0 || answer.cost - 1 === answer.cost) return { answers, isComplete: false };
    room = answer.cost - 1;
    yield null;
  }
  return { answers, isComplete: true };
}
