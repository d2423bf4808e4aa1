import type { DesignState } from '../model/design-document';
import { InputError } from '../model/input-error';
import { formatPercent } from '../model/quantity';
import { formatMetric } from '../studies/front';
import { COMPARISONS, type Condition } from './conditions';
import type { Examiner, Reading } from './examiner';
import type { Freedom, Goal } from './schema';
import { accessUnder, changed, isSameSource, type Stage } from './stages';

export interface GoalVerdict {
  isRight: boolean;
  conditions: { wanted: string; found: string; isMet: boolean }[];
  /** Whole sentences: why this design is no answer, whatever its figures. */
  breaches: string[];
}

export const formatReading = (reading: Reading, value = reading.value): string =>
  Number.isFinite(value) ? formatMetric({ ...reading, key: '', goal: 'min' }, value) : 'none';

const BREACHES: Record<Freedom, string> = {
  picks: 'Select with the constraint here, not by picking a point.',
  choices: 'This step is to be solved without forcing or forbidding.',
  edits: 'This step is to be solved without editing the design by hand.',
  input: 'This step is to be solved without changing the input.',
};

/** The page keeps locked knobs still, but a link can be made by other means. */
async function breachesOf(
  { design: start, rules }: Stage,
  design: DesignState,
  examiner: Examiner,
): Promise<string[]> {
  const differs = (...keys: (keyof DesignState)[]): boolean =>
    keys.some((key) => JSON.stringify(design[key]) !== JSON.stringify(start[key]));
  const used: Record<Freedom, boolean> = {
    picks: design.point !== undefined && differs('point'),
    choices: differs('forced', 'forbidden'),
    edits: design.edited !== undefined && differs('edited'),
    input: !isSameSource(design.source, start.source),
  };
  const { allow = ['picks'] } = rules;
  const unallowed = (Object.keys(used) as Freedom[]).filter((key) => used[key] && !allow.includes(key));
  const { study, problem } = await examiner.pose(design);
  const given = (await examiner.pose({ ...design, knobs: start.knobs })).problem.knobs;
  const isFixed = (key: string): boolean =>
    ['locked', 'hidden'].includes(accessUnder(rules, key, study.constraint.knob));
  const moved = Object.keys(given).filter(
    (key) => isFixed(key) && String(given[key]) !== String(problem.knobs[key]),
  );
  const { violations, isWithinBound } = await examiner.outcome(design);
  return [
    ...unallowed.map((key) => BREACHES[key]),
    ...moved.map((key) => `The locked knob ${key} was changed.`),
    ...(isFixed(study.constraint.knob) && !isWithinBound
      ? ['This design does not meet the locked constraint.']
      : []),
    ...violations,
  ];
}

export const reportOn = ({ conditions, breaches }: GoalVerdict): string[] => [
  ...conditions.map(({ wanted, found }) => `${wanted}; it is ${found}.`),
  ...breaches,
];

function absolute(
  { value, isPercent }: { value: number; isPercent: boolean },
  { label, unit, alternative }: Reading,
): number {
  if (!isPercent || unit === '%') return value;
  if (!alternative) throw new InputError(`${label} cannot be given as a percentage`);
  return value * alternative.per;
}

export async function checkCondition(
  { measure, comparison, target }: Condition,
  { reference }: Goal,
  design: DesignState,
  examiner: Examiner,
): Promise<GoalVerdict['conditions'][number]> {
  const reading = await examiner.measure(design, measure);
  const { words, holds } = COMPARISONS[comparison];
  const other = changed({ ...design, point: undefined, edited: undefined }, reference);
  const limit =
    'times' in target
      ? target.times * (await examiner.measure(other, measure)).value
      : absolute(target, reading);
  const share = 'times' in target && target.times !== 1 ? `${formatPercent(target.times)} of ` : '';
  const origin = 'times' in target ? ` (${share}the reference)` : '';
  return {
    wanted: `${reading.label} ${words} ${formatReading(reading, limit)}${origin}`,
    found: formatReading(reading),
    isMet: holds(reading.value, limit),
  };
}

export async function checkGoal(
  goal: Goal,
  stage: Stage,
  design: DesignState,
  examiner: Examiner,
): Promise<GoalVerdict> {
  if (design.study !== stage.design.study)
    return { isRight: false, conditions: [], breaches: ['This design is of another study.'] };
  const breaches = await breachesOf(stage, design, examiner);
  const conditions: GoalVerdict['conditions'] = [];
  for (const condition of goal.reach)
    conditions.push(await checkCondition(condition, goal, design, examiner));
  return { isRight: breaches.length === 0 && conditions.every(({ isMet }) => isMet), conditions, breaches };
}
