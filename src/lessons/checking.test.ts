import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readDocument } from '../model/design-document';
import { decodeLink } from '../model/link';
import { lessonCode, markStep } from './answers';
import { auditLesson } from './audit';
import { checkGoal } from './check-goal';
import { resolvePrediction } from './check-prediction';
import { lessonFromMarkdown } from './lesson-file';
import { readLesson } from './read-lesson';
import { accessUnder, stageOf } from './stages';
import { examiner } from './testing/examiner';
import { block, FIVE_REGIONS, oneStep } from './testing/samples';

function verdictOn(rules: string, answer: object) {
  const lesson = readLesson(oneStep(block('setup', rules), block('goal', 'reach: [merit >= 75]')));
  return checkGoal(
    lesson.steps[0].goal!,
    stageOf(lesson, FIVE_REGIONS, 1),
    { ...FIVE_REGIONS, ...answer },
    examiner,
  );
}

const ENOUGH = { knobs: { budget: 35 } };
const regions = (...names: string[]) => ({
  regions: names.map((name) => ({ name, version: 1, cost: 0, merit: 999 })),
});
const RICHER = { source: { files: [{ name: 'a.csv', text: 'name,parent,merit,cost\nA,,99,1\n' }] } };

it.each([
  ['lock: [budget]', ENOUGH, /locked knob budget/],
  ['show: []', { knobs: { budget: 35, method: 'paper' } }, /locked knob method/],
  ['lock: [budget]', { point: { cost: 35, merit: 75 } }, /locked constraint/],
  ['allow: []', { point: { cost: 35, merit: 75 } }, /picking/],
  ['', { ...ENOUGH, forbidden: ['A'] }, /forbidding/],
  ['', { ...ENOUGH, edited: regions('B', 'C', 'E') }, /by hand/],
  [
    'allow: [edits]',
    { knobs: { budget: 99 }, edited: regions('A', 'B') },
    /overlap|includes|contains|inside/,
  ],
  ['', RICHER, /changing the input/],
])('under "%s", refuses %j', async (rules, answer, why) => {
  const { isRight, breaches } = await verdictOn(rules, answer);
  expect([isRight, breaches.join(' ')]).toEqual([false, expect.stringMatching(why)]);
});

it.each([
  ['show: []', ENOUGH],
  ['allow: [choices]', { ...ENOUGH, forbidden: ['A'] }],
  ['allow: [edits]', { ...ENOUGH, edited: regions('B', 'C', 'E') }],
  ['allow: [input]', RICHER],
])('under "%s", accepts %j', async (rules, answer) => {
  expect(await verdictOn(rules, answer)).toMatchObject({ isRight: true });
});

it('takes the figures of a hand-made design from the solver, not from the answer', async () => {
  const { conditions } = await verdictOn('allow: [edits]', { edited: regions('B') });
  expect(conditions).toMatchObject([{ found: '30 cycles', isMet: false }]);
});

it('answers a prediction for the input in hand, and accepts every option of a tie', async () => {
  const options = 'options: [{ label: a }, { label: b, knobs: { budget: 11 } }, { label: c, measure: cost }]';
  const { steps } = readLesson(
    oneStep(
      block('predict', 'measure: merit', 'pick: highest', options),
      '## Next',
      block('predict', 'measure: merit'),
    ),
  );
  expect((await resolvePrediction(steps[0].prediction!, FIVE_REGIONS, examiner)).answer).toBe('a, or b');
  const { accepts } = await resolvePrediction(steps[1].prediction!, { ...FIVE_REGIONS, ...RICHER }, examiner);
  expect([30, 89, 90, 108, 110].map(accepts)).toEqual([false, false, true, true, false]);
});

it("lets a step show a knob that the lesson locks, and forgets another study's knobs", () => {
  const text = `---\nlock: [method, crop]\nhide: [baseline]\n---\n${oneStep(block('setup', 'show: [method]'), '## Other', block('setup', 'study: sharing'))}`;
  const stage = (step: number) => stageOf(readLesson(text), FIVE_REGIONS, step);
  const access = (step: number) =>
    ['method', 'crop', 'baseline', 'seed'].map((key) => accessUnder(stage(step).rules, key, 'budget')).join();
  expect([0, 1, 2].map(access)).toEqual([
    'locked,locked,hidden,free',
    'shown,locked,hidden,hidden',
    'free,free,free,free',
  ]);
  expect(stage(2).design.knobs).toEqual({});
});

it.each([
  [block('setup', 'lock:', '  - method', '  - mehtod'), 6, /no knob mehtod/],
  [block('setup', 'show: []', 'knobs: { budget: -1 }'), 5, /budget must be/],
  [block('setup', 'example: nowhere'), 4, /no example nowhere/],
  [block('setup', 'study: nothing'), 4, /nothing/],
  [block('predict', 'within: 1', 'measure: speed'), 5, /no measure speed; it has cost, merit/],
  [block('predict', 'measure: merit', 'with: { forbidden: [Z] }'), 5, /Z names nothing/],
  [block('goal', 'reach:', '  - merit > 70', '  - cost < 5%'), 6, /percentage/],
  [block('goal', 'reach: [merit > 5]'), 4, /from the start/],
  [
    block('goal', 'reach: [merit > 500]', 'solution: { knobs: { budget: 99 } }'),
    5,
    /does not meet.*78 cycles/,
  ],
])('the solver places the fault in %j', async (part, line, message) => {
  const { diagnostics } = await auditLesson(readLesson(oneStep(part)), FIVE_REGIONS, examiner);
  expect(diagnostics).toMatchObject([{ line, message: expect.stringMatching(message) }]);
});

// These files are never changed or removed.
describe('a stored lesson of version 1', () => {
  const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
  const { lesson: stored } = decodeLink(read('../model/fixtures/v1-lesson.link'));

  it('opens from its .md file as from its link', () => {
    const opened = lessonFromMarkdown(read('fixtures/v1-lesson.md'), FIVE_REGIONS).lesson!;
    expect(lessonCode(opened)).toBe(lessonCode(stored!));
    expect(lessonCode(readDocument(JSON.parse(read('../model/fixtures/v1-lesson.json'))).lesson!)).toBe(
      '1yx5hsl',
    );
    expect(lessonCode({ ...opened, text: opened.text.replace('75', '7') })).not.toBe(lessonCode(opened));
  });

  it('is marked as it was', async () => {
    const lesson = readLesson(stored!.text);
    expect(lesson.diagnostics).toEqual([]);
    const marks = await Promise.all(
      lesson.steps.map((_, index) => markStep(lesson, stored!, index + 1, examiner)),
    );
    expect(marks.map((mark) => mark?.isRight)).toEqual([true, false, true, true, false, undefined]);
  });
});
