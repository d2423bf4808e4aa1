import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encodeLink, SAFE_LINK_CHARACTERS } from '../model/link';
import { goalOf } from '../studies/front';
import { answerOf, markStep } from './answers';
import { auditLesson } from './audit';
import { optionsOf } from './check-prediction';
import { lessonFromMarkdown } from './lesson-file';
import { LIBRARY } from './library';
import { readLesson } from './read-lesson';
import { changed, stageOf } from './stages';
import { lessonTemplate } from './template';
import { examiner } from './testing/examiner';
import { FIVE_REGIONS } from './testing/samples';

// What the text of each lesson tells the student, by step. The lessons hold no answers, so if a solver
// changes one of these, the prose has to follow.
const TAUGHT: Record<string, Record<number, number | string>> = {
  "Amdahl's law and what to accelerate": { 1: 'The nest outer', 2: 1 / 0.917, 5: 'It falls' },
  'Interfaces and the initiation interval': {
    1: 5 * 3,
    2: 5 * 5,
    4: 'It stays about the same',
    6: 'It stays about the same',
  },
  'Greedy against exact': { 1: 30 + 27, 2: 30 + 22 + 18, 4: 'Branch and bound', 5: 'It falls' },
  'Sharing and its multiplexers': { 1: 3, 2: 'It rises', 5: 'The largest modules' },
  'Pipelining tasks under uncertainty': { 2: 2, 3: 100 * 0.9 * 0.9, 5: Math.ceil((582 + 100) / 130) },
  'Annealing a bus': { 2: 25, 3: 5, 4: 'It falls' },
  'Branch and bound on a matrix': { 1: 3 + 2, 3: 6, 4: 'It rises' },
  'The whole chip': { 1: 5.7, 3: 'It falls', 4: 'Transfers take no time' },
};

const lessons = LIBRARY.map((markdown) => {
  const document = lessonFromMarkdown(markdown, { study: 'none', source: { files: [] }, knobs: {} });
  return { document, stored: document.lesson!, lesson: readLesson(document.lesson!.text) };
});

it('ships the eight lessons', () => {
  expect(lessons.map(({ lesson }) => lesson.title)).toEqual(Object.keys(TAUGHT));
});

describe.each(lessons)('$lesson.title', ({ document, stored, lesson }) => {
  const { start } = stored;
  const tasks = lesson.steps.map((step, index) => ({
    ...step,
    number: index + 1,
    stage: stageOf(lesson, start, index + 1),
  }));
  const isRight = async (number: number, answer) =>
    (await markStep(lesson, { ...stored, answers: { [number]: answer } }, number, examiner))!.isRight;

  it('mixes goals and predictions, names only what exists, and fits in a link', async () => {
    expect(lesson.diagnostics).toEqual([]);
    expect((await auditLesson(lesson, start, examiner)).diagnostics).toEqual([]);
    expect(tasks.length).toBeGreaterThanOrEqual(4);
    expect(tasks.length).toBeLessThanOrEqual(7);
    expect(
      new Set(tasks.map(({ goal, prediction }) => (goal ? 'goal' : prediction && 'prediction'))),
    ).toEqual(new Set(['goal', 'prediction']));
    expect(encodeLink(document).length).toBeLessThan(SAFE_LINK_CHARACTERS / 2);
  });

  it.each(tasks.filter(({ goal }) => goal))(
    '$title: the solution meets the goal, and the start does not',
    async ({ goal, number, stage }) => {
      expect(await isRight(number, answerOf(stage.design, stage))).toBe(false);
      expect(await isRight(number, answerOf(changed(stage.design, goal!.solution), stage))).toBe(true);
    },
  );

  it.each(tasks.filter(({ prediction }) => prediction))(
    '$title: the solver bears out the text, and nothing else',
    async ({ prediction, number }) => {
      const taught = TAUGHT[lesson.title][number];
      expect(await isRight(number, { prediction: taught })).toBe(true);
      const others = optionsOf(prediction!)?.filter((option) => option !== taught) ?? [
        -1,
        3 * Number(taught),
      ];
      for (const other of others) expect(await isRight(number, { prediction: other })).toBe(false);
    },
  );
});

it.each([
  FIVE_REGIONS,
  changed(FIVE_REGIONS, { study: 'sharing', example: 'two-blocks' }),
  changed(FIVE_REGIONS, { study: 'multiprocessor', example: 'diamond' }),
])('starts a teacher on a lesson that works, in $study', async (design) => {
  const { study, problem } = await examiner.pose(design);
  const { front, metrics } = await examiner.outcome(design);
  const goal = goalOf(study.constraint, study.objectives(problem.input, problem.knobs), problem.knobs);
  const lesson = readLesson(
    lessonTemplate(goal, study.constraint.knob, front.points, { metrics: metrics!, design: null }),
  );
  expect([...lesson.diagnostics, ...(await auditLesson(lesson, design, examiner)).diagnostics]).toEqual([]);
});

it("bears out the manual's sample", async () => {
  const manual = readFileSync(new URL('../../docs/lessons.md', import.meta.url), 'utf8');
  const lesson = readLesson(/^````markdown\n(.*?)^````/ms.exec(manual)![1]);
  const { diagnostics, results } = await auditLesson(lesson, FIVE_REGIONS, examiner);
  expect([...lesson.diagnostics, ...diagnostics]).toEqual([]);
  expect(results).toEqual(['It falls', expect.stringMatching(/^The solution meets it/)]);
});
