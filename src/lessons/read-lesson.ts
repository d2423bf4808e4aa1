import MarkdownIt, { type Token } from 'markdown-it';
import * as z from 'zod';
import { parseStructured, validate } from '../formats/structured';
import { type DesignState, designStateSchema, readDocument } from '../model/design-document';
import { type Diagnostic, diagnosticsOf, InputError, type Place, warning } from '../model/input-error';
import { formatCount } from '../model/quantity';
import { plainText, type Prose, proseOf } from './prose';
import {
  frontMatterSchema,
  type Goal,
  goalSchema,
  LESSON_VERSION,
  type Prediction,
  predictionSchema,
  type Setup,
  setupSchema,
} from './schema';

/** A YAML part, and where each of its values stands. */
export type Placed<Value> = Value & { placeOf(path: readonly PropertyKey[]): Place };

export interface Step {
  title: string;
  /** Up to its goal or prediction. */
  question: Prose[];
  /** After it: shown once the step is answered. */
  debrief: Prose[];
  setup?: Placed<Setup>;
  goal?: Placed<Goal>;
  prediction?: Placed<Prediction>;
}

export interface Lesson {
  title: string;
  introduction: Prose[];
  frontMatter?: Placed<Setup>;
  steps: Step[];
  /** A design that the text carries, and the lines that it takes, counted from 0. */
  carried?: { design: DesignState; lines: [number, number] };
  /** With an error among them, the lesson is fit only for a preview. */
  diagnostics: Diagnostic[];
}

export const LESSON_FILE = 'lesson.md';
const MOST_CHARACTERS = 2_000_000;
const MOST_STEPS = 40;
const BLOCKS = ['setup', 'goal', 'predict', 'design'];

const markdown = new MarkdownIt({ html: false });
// Every address reaches prose.ts, which allows a few kinds and warns of the others.
markdown.validateLink = () => true;

export const hasErrors = ({ diagnostics }: Pick<Lesson, 'diagnostics'>): boolean =>
  diagnostics.some(({ severity }) => severity === 'error');

function readYaml<Value>(schema: z.ZodType<Value>, yaml: string, linesBefore: number): Placed<Value> {
  const file = parseStructured(LESSON_FILE, '\n'.repeat(linesBefore) + yaml);
  const placeOf = (path: readonly PropertyKey[]): Place => ({ line: linesBefore, ...file.placeOf(path) });
  return { ...validate(schema, { ...file, data: file.data ?? {}, placeOf }), placeOf };
}

function readFrontMatter(yaml: string): Placed<Setup> {
  const { version, placeOf } = readYaml(z.object({ version: z.unknown().optional() }), yaml, 1);
  if (typeof version === 'number' && version > LESSON_VERSION)
    throw new InputError(
      `this lesson is in format ${version}, from a newer Paretoscope; this one reads up to format ${LESSON_VERSION}. Update it, or reload the page`,
      placeOf(['version']),
    );
  return readYaml(frontMatterSchema, yaml, 1);
}

const lineOf = ({ map }: Token): number | undefined => (map ? map[0] + 1 : undefined);

function readBlock(lesson: Lesson, token: Token, kind: string): void {
  const [step, line] = [lesson.steps.at(-1), lineOf(token) ?? 1];
  if (token.level > 0) throw new InputError(`a ${kind} block cannot stand inside a list or a quotation`);
  if (kind === 'design') {
    const stored = readDocument(parseStructured(LESSON_FILE, '\n'.repeat(line) + token.content).data);
    lesson.carried = { design: designStateSchema.parse(stored), lines: token.map ?? [0, 0] };
  } else if (!step)
    throw new InputError(`a ${kind} block belongs to a step; start one above it with "## Title"`);
  else if (kind === 'setup' ? step.setup : (step.goal ?? step.prediction))
    throw new InputError(
      `this step has ${kind === 'setup' ? 'a setup' : 'a goal or a prediction'} already; start another with "## Title"`,
    );
  else if (kind === 'setup') step.setup = readYaml(setupSchema, token.content, line);
  else if (kind === 'goal') step.goal = readYaml(goalSchema, token.content, line);
  else step.prediction = readYaml(predictionSchema, token.content, line);
}

/** Never throws: it reads as much as it can, and places each fault. */
export function readLesson(text: string): Lesson {
  const lesson: Lesson = { title: '', introduction: [], steps: [], diagnostics: [] };
  const tryAt = (line: number | undefined, work: () => void): void => {
    try {
      work();
    } catch (error) {
      lesson.diagnostics.push(
        ...diagnosticsOf(error).map((fault) => ({ file: LESSON_FILE, line, ...fault })),
      );
    }
  };
  const fail = (line: number | undefined, message: string): void =>
    void lesson.diagnostics.push({ severity: 'error', message, file: LESSON_FILE, line });
  if (text.length > MOST_CHARACTERS) {
    fail(1, `a lesson may have up to ${formatCount(MOST_CHARACTERS, 'character')}`);
    return lesson;
  }

  const [head = '', yaml] = /^---[ \t]*\n((?:.*\n)*?)---[ \t]*(?:\n|$)/.exec(text) ?? [];
  if (yaml !== undefined) tryAt(1, () => (lesson.frontMatter = readFrontMatter(yaml)));
  else if (text.startsWith('---')) fail(1, 'the front matter that starts here needs a closing line of ---');
  const tokens = markdown.parse(head.replace(/[^\n]/g, '') + text.slice(head.length), {});

  const pending: Token[] = [];
  let target = lesson.introduction;
  let line: number | undefined = 1;
  const flush = (): void => {
    const warn = (message: string, token: Token): void =>
      void lesson.diagnostics.push(warning(message, { file: LESSON_FILE, line: lineOf(token) ?? line }));
    for (const piece of proseOf(pending.splice(0), warn)) target.push(piece);
  };
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const heading = token.type === 'heading_open' && token.level === 0 ? token.tag : null;
    const kind = token.type === 'fence' ? token.info.trim().toLowerCase() : '';
    if (heading === 'h2' || (heading === 'h1' && !lesson.title)) {
      flush();
      line = lineOf(token);
      const title = plainText([tokens[at + 1]]);
      at += 2;
      if (heading === 'h1') lesson.title = title;
      else if (lesson.steps.length < MOST_STEPS)
        lesson.steps.push({ title, question: (target = []), debrief: [] });
      else {
        fail(line, `a lesson may have up to ${MOST_STEPS} steps`);
        break;
      }
    } else if (BLOCKS.includes(kind)) {
      tryAt(lineOf(token), () => readBlock(lesson, token, kind));
      if (token.level > 0 || (kind !== 'goal' && kind !== 'predict')) continue;
      flush();
      target = lesson.steps.at(-1)?.debrief ?? target;
    } else pending.push(token);
  }
  flush();
  if (!lesson.title)
    fail(head.split('\n').length, 'give the lesson a title, on a line that starts with "# "');
  lesson.diagnostics.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  return lesson;
}
