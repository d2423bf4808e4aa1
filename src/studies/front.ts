import type { KnobValues } from '../model/design-document';
import { formatQuantity } from '../model/quantity';
import { compareCosts, nonDominated } from '../search/pareto';
import type {
  Constraint,
  Engine,
  Evaluation,
  Metrics,
  Objective,
  Point,
  Problem,
  Proposal,
  Study,
  StudyInput,
} from './contract';

export interface Front<Design = unknown> extends Omit<Proposal<Design>, 'designs'> {
  /** Non-dominated, and best first in the first objective. */
  points: Point<Design>[];
}

export type AnyProblem = Problem<StudyInput, KnobValues>;
export type AnyEngine = Engine<StudyInput, KnobValues, unknown>;

export const costOf = ({ key, goal }: Objective, metrics: Metrics): number =>
  goal === 'min' ? metrics[key] : -metrics[key];

const POINTS_PER_PAUSE = 500;

/** Solves a problem, and takes every metric from the study's independent `evaluate`. Null is a pause. */
export function* solveFronts(
  study: Study,
  engine: AnyEngine,
  problem: AnyProblem,
): Generator<Front | null, void> {
  const objectives = study.objectives(problem.input, problem.knobs);
  // A search usually proposes most of its designs again, so each is evaluated once.
  const known = new WeakMap<object, Point>();
  for (const proposal of engine.solve(problem)) {
    if (!proposal) {
      yield null;
      continue;
    }
    const { designs, ...rest } = proposal;
    const points: Point[] = [];
    for (const design of designs as object[]) {
      const evaluation: Evaluation = known.get(design) ?? engine.evaluate(problem, design);
      if ('violations' in evaluation)
        throw new Error(`The ${study.id} solver made an invalid design: ${evaluation.violations[0]}`);
      const point = { metrics: evaluation.metrics, design };
      known.set(design, point);
      if (points.push(point) % POINTS_PER_PAUSE === 0) yield null;
    }
    yield {
      ...rest,
      points: nonDominated(points, ({ metrics }) =>
        objectives.map((objective) => costOf(objective, metrics)),
      ),
    };
  }
}

export function finalFront(study: Study, engine: AnyEngine, problem: AnyProblem): Front {
  let last: Front | null = null;
  for (const front of solveFronts(study, engine, problem)) last = front ?? last;
  if (!last) throw new Error(`The ${study.id} solver gave no front`);
  return last;
}

/** On one input, problems with the same key have the same front. */
export function solveKey({ constraint }: Study, { input, knobs, choices }: AnyProblem): string {
  const free = constraint.affectsSolve?.(knobs, input) ? {} : { [constraint.knob]: 0 };
  return JSON.stringify([{ ...knobs, ...free }, choices]);
}

/** Evaluates a design that came from a user, and so may not even fit the schema. */
export function evaluateEdit(engine: AnyEngine, problem: AnyProblem, design: unknown): Evaluation {
  const parsed = engine.designSchema.safeParse(design);
  if (parsed.success) return engine.evaluate(problem, parsed.data);
  return {
    violations: parsed.error.issues.map(
      ({ path, message }) => `${path.join('.') || 'The design'}: ${message}.`,
    ),
  };
}

/** A study's constraint, with its objectives looked up and its current value. */
export interface Goal {
  bounded: Objective;
  preferred: Objective;
  objectives: Objective[];
  bound: number | null;
}

export function goalOf(
  { knob, bounds, prefers }: Constraint,
  objectives: Objective[],
  knobs: KnobValues,
): Goal {
  const named = (key: string): Objective =>
    objectives.find((objective) => objective.key === key) ??
    objectives.filter((objective) => objective.key !== bounds)[0];
  const bound = knobs[knob];
  return {
    bounded: named(bounds),
    preferred: named(prefers),
    objectives,
    bound: typeof bound === 'number' ? bound : null,
  };
}

export function meetsBound({ bounded, bound }: Goal, metrics: Metrics): boolean {
  return (
    bound === null || (bounded.goal === 'min' ? metrics[bounded.key] <= bound : metrics[bounded.key] >= bound)
  );
}

function bestBy(
  points: readonly Point[],
  order: Objective[],
  accept: (metrics: Metrics) => boolean,
): number | null {
  const costs = (index: number): number[] =>
    order.map((objective) => costOf(objective, points[index].metrics));
  let best: number | null = null;
  for (let index = 0; index < points.length; index++) {
    if (!accept(points[index].metrics)) continue;
    const lead =
      best === null ? -1 : costOf(order[0], points[index].metrics) - costOf(order[0], points[best].metrics);
    if (best === null || lead < 0 || (lead === 0 && compareCosts(costs(index), costs(best)) < 0))
      best = index;
  }
  return best;
}

/** The best point that the bound allows, unless the user picked another that is still on the front. */
export function selectPoint(points: readonly Point[], goal: Goal, picked?: Metrics): number | null {
  const isPicked = ({ metrics }: Point): boolean =>
    goal.objectives.every(({ key }) => metrics[key] === picked?.[key]);
  // Once the bound is met, the objective that it bounds matters least.
  const order = [
    goal.preferred,
    ...goal.objectives.filter(({ key }) => key !== goal.bounded.key),
    goal.bounded,
  ];
  const index = picked ? points.findIndex(isPicked) : -1;
  return index >= 0 ? index : bestBy(points, order, (metrics) => meetsBound(goal, metrics));
}

export function formatMetric({ unit, alternative }: Objective, value: number): string {
  const second = alternative && formatQuantity(value / alternative.per, alternative.unit).replace(' %', '%');
  return formatQuantity(value, unit) + (second ? ` (${second})` : '');
}

/** Lowers a label's first letter, unless it starts an acronym. */
export const inSentence = (label: string): string =>
  label.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());

/** A step worth naming changes the preferred objective by at least this much. */
const NOTICEABLE = 0.01;

/** Whether the bound binds, and what relaxing it would buy; or, if nothing meets it, the least that would. */
export function explainBound(
  points: readonly Point[],
  goal: Goal,
  selected: number | null,
  knobLabel: string,
): string | null {
  const { bounded, preferred } = goal;
  const current = selected === null ? null : points[selected].metrics;
  const gainOver = (metrics: Metrics): number =>
    current ? costOf(preferred, current) - costOf(preferred, metrics) : Infinity;
  const nextWith = (leastGain: number): number | null =>
    bestBy(
      points,
      [bounded, preferred],
      (metrics) => !meetsBound(goal, metrics) && gainOver(metrics) > leastGain,
    );
  const next = nextWith(NOTICEABLE * Math.abs(current?.[preferred.key] ?? 0)) ?? nextWith(0);
  const name = inSentence(knobLabel);
  if (next === null)
    return current && goal.bound !== null
      ? `The ${name} does not bind: relaxing it would buy nothing.`
      : null;

  const { metrics } = points[next];
  const needed = formatMetric(bounded, metrics[bounded.key]);
  if (!current) return `No design meets the ${name}. The nearest needs ${needed}.`;
  const [from, to] = [current, metrics].map((point) => formatQuantity(point[preferred.key], preferred.unit));
  const change =
    from === to
      ? `improve ${inSentence(preferred.label)} only slightly`
      : `take ${inSentence(preferred.label)} from ${from} to ${to}`;
  return `The ${name} binds: ${needed} would ${change}.`;
}

/** A pin or an earlier front may be in other objectives than today's. */
export const hasMetricsFor = (
  objectives: readonly Objective[],
  { metrics }: Pick<Point, 'metrics'>,
): boolean => objectives.every(({ key }) => key in metrics);
