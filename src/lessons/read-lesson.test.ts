import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isLessonFile } from '../formats/own-formats';
import { storeSources } from '../model/design-document';
import { NO_BUILD_OPTIONS } from '../model/source-file';
import { COMPARISONS, parseCondition } from './conditions';
import { lessonAsMarkdown, lessonFromMarkdown } from './lesson-file';
import { LIBRARY } from './library';
import { readLesson } from './read-lesson';
import { canonical } from './stages';
import { block, FIVE_REGIONS, oneStep } from './testing/samples';

const GOAL = block('goal', 'reach: [merit >= 70]');

it('splits a step at its task, and leaves other code blocks as text', () => {
  const { title, steps, diagnostics } = readLesson(
    oneStep('Before', block('c', '## no step'), GOAL, 'After'),
  );
  expect([title, diagnostics, steps.length]).toEqual(['Title', [], 1]);
  expect(steps[0].question).toEqual([
    { tag: 'p', children: ['Before'] },
    { tag: 'pre', children: ['## no step\n'] },
  ]);
  expect(steps[0].debrief).toEqual([{ tag: 'p', children: ['After'] }]);
});

it.each([
  ['speedup ≥ 5×', '>=', { value: 5, isPercent: false }],
  ['speedup<=25 %', '<=', { value: 25, isPercent: true }],
  ['speedup < 120k', '<', { value: 120_000, isPercent: false }],
  ['speedup = reference', '=', { times: 1 }],
  ['speedup > 0.5 * reference', '>', { times: 0.5 }],
  ['speedup > 50% reference', '>', { times: 0.5 }],
])('reads the condition %s', (text, comparison, target) => {
  expect(parseCondition(text)).toEqual({ measure: 'speedup', comparison, target });
});

it('lets rounding meet a limit, but not a lifted bound or a missing figure', () => {
  const meets = (value: number) => COMPARISONS['<='].holds(value, 0.3);
  expect([0.1 + 0.2, 0.301, Infinity, NaN].map(meets)).toEqual([true, false, false, false]);
});

it.each([
  ['no title', 'Text', 1, /title/],
  ['open front matter', '---\nlock: []\n# Title', 1, /closing line/],
  ['a newer format', '---\nfuture: 1\nversion: 2\n---\n# Title', 3, /format 2, from a newer Paretoscope/],
  ['an unknown key', '---\nlock: []\nhdie: [a]\n---\n# Title', 3, /hdie/],
  ['broken YAML', oneStep(block('goal', 'hint: a', 'hint: b')), 5, /twice/],
  ['an empty block', oneStep('', block('predict')), 4, /name what is predicted/],
  [
    'a bad condition',
    oneStep(block('goal', 'reach:', '  - merit >= 1', '  - merit is big')),
    6,
    /speedup >= 5/,
  ],
  ['a missing reference', oneStep(block('goal', 'reach: [merit > reference]')), 4, /reference/],
  [
    'options without pick',
    oneStep(block('predict', 'measure: a', 'options: [{label: a}, {label: b}]')),
    4,
    /pick/,
  ],
  ['two tasks', oneStep(GOAL, GOAL), 6, /already/],
  ['a task before any step', `# Title\n${GOAL}`, 2, /belongs to a step/],
  ['a task in a quotation', oneStep(GOAL.replace(/^/gm, '> ')), 3, /inside a list/],
  ['a damaged design', oneStep(block('design', 'study: regions')), 3, /not a design/],
])('places the error of %s', (_, text, line, message) => {
  expect(readLesson(text).diagnostics).toMatchObject([
    { severity: 'error', line, message: expect.stringMatching(message) },
  ]);
});

it('never throws, wherever a lesson is cut', () => {
  const [text] = LIBRARY;
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(60), (at, length) => {
      for (const { line } of readLesson(text.slice(0, at) + text.slice(at + length)).diagnostics)
        expect(line).toBeGreaterThan(0);
    }),
    { numRuns: 10 },
  );
});

it('carries any files through a .md file, however it is saved', () => {
  const content = fc
    .array(
      fc.oneof(
        fc.string({ unit: 'binary' }),
        fc.constantFrom('\n', '\r\n', '```', '\n```\n', '\t', ' ', '---'),
      ),
    )
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(content, fc.uint8Array(), (text, bytes) => {
      const source = storeSources({
        files: [
          { name: 'a.c', content: text },
          { name: 'b', content: bytes },
        ],
        build: NO_BUILD_OPTIONS,
      });
      const stored = {
        text: `${oneStep(GOAL)}\n`,
        start: { ...FIVE_REGIONS, source, forced: ['A'] },
        step: 0,
      };
      const saved = `\uFEFF${lessonAsMarkdown(stored).replaceAll('\n', '\r\n')}`;
      const { lesson } = lessonFromMarkdown(saved, FIVE_REGIONS);
      expect([lesson!.text, canonical(lesson!.start)]).toEqual([stored.text, canonical(stored.start)]);
    }),
    { numRuns: 30 },
  );
});

it("keeps the reader's own design out of a lesson that names an example", () => {
  const own = { ...FIVE_REGIONS, source: { files: [{ name: 'mine.csv', text: 'private' }] } };
  expect(JSON.stringify(lessonFromMarkdown(LIBRARY[0], own))).not.toContain('private');
  expect(lessonFromMarkdown(oneStep(GOAL), own).source).toEqual(own.source);
});

it('tells a lesson from other files by its content', () => {
  const verdicts = [
    ...LIBRARY,
    oneStep(GOAL),
    '| a | b |\n|--|--|',
    JSON.stringify(lessonFromMarkdown(LIBRARY[0], FIVE_REGIONS), null, 2),
  ].map((content) => isLessonFile({ name: 'x', content }));
  expect(verdicts).toEqual([...LIBRARY.map(() => true), true, false, false]);
});
