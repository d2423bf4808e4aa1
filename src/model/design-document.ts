import * as z from 'zod';
import { fromBase64, toBase64 } from './base64';
import { InputError } from './input-error';
import './no-eval';
import { type BuildOptions, NO_BUILD_OPTIONS, type SourceFile, type Sources } from './source-file';

export const DESIGN_FORMAT = 'paretoscope-design';
export const DESIGN_VERSION = 1;

const strings = z.array(z.string());
const knobValue = z.union([z.number(), z.string(), z.boolean(), strings, z.null()]);
const knobValues = z.record(z.string(), knobValue);
const metrics = z.record(z.string(), z.number());

const storedFile = z.union([
  z.object({ name: z.string(), text: z.string() }),
  z.object({ name: z.string(), base64: z.base64() }),
]);

const buildOptions = z.object({
  includeDirectories: strings.default([]),
  defines: strings.default([]),
  arguments: strings.default([]),
  stdin: z.string().optional(),
}) satisfies z.ZodType<BuildOptions>;

const source = z.union([
  z.object({ example: z.string(), revision: z.int().min(1) }),
  z.object({ title: z.string().optional(), files: z.array(storedFile), build: buildOptions.optional() }),
]);

const view = z.object({
  /** Other fronts to draw: "paper", "best", or a value of the study's `baseline` knob. */
  overlays: strings.optional(),
  x: z.string().optional(),
  y: z.string().optional(),
  logX: z.boolean().optional(),
  logY: z.boolean().optional(),
  /** How the front is shown; the plot if absent. */
  tab: z.enum(['parallel', 'table', 'sweep', 'compare']).optional(),
  /** The algorithm's steps stand in place of the design's picture. */
  stepping: z.boolean().optional(),
  sweep: z.object({ knob: z.string(), from: z.number().optional(), to: z.number().optional() }).optional(),
});

/** A design, without what a document wraps around it. */
export const designStateSchema = z.object({
  study: z.string(),
  source,
  /** Only those that the user set; the others follow their defaults. */
  knobs: knobValues.default({}),
  forced: strings.optional(),
  forbidden: strings.optional(),
  /** The metrics of a point picked by hand, where the constraint alone would select another. */
  point: metrics.optional(),
  pins: z.array(z.object({ metrics, design: z.unknown(), knobs: knobValues })).optional(),
  /** A design edited by hand, in the study's own form. */
  edited: z.unknown().optional(),
  view: view.optional(),
});

const answer = z.union([
  z.object({ prediction: z.union([z.number(), z.string()]) }),
  /** Its source is left out while it is the step's own. */
  z.object({ design: designStateSchema.partial({ source: true }) }),
]);

const lesson = z.object({
  /** Markdown, whose front matter gives its own version. */
  text: z.string(),
  /** The design that the lesson is written around. */
  start: designStateSchema,
  /** The one on screen. The introduction is 0, and the answers come after the last. */
  step: z.int().min(0),
  student: z.string().optional(),
  /** By the number of their step. No verdict is stored: whoever opens them checks them again. */
  answers: z.record(z.string(), answer).optional(),
});

export const designDocumentSchema = z.object({
  format: z.literal(DESIGN_FORMAT),
  version: z.literal(DESIGN_VERSION),
  ...designStateSchema.shape,
  lesson: lesson.optional(),
});

/** Everything that a link, a design file or an autosave holds. */
export type DesignDocument = z.infer<typeof designDocumentSchema>;
export type DesignState = z.infer<typeof designStateSchema>;
export type StoredLesson = z.infer<typeof lesson>;
export type Answer = z.infer<typeof answer>;
export type DesignSource = DesignDocument['source'];
export type KnobValue = z.infer<typeof knobValue>;
export type KnobValues = Record<string, KnobValue>;

export function newDocument(study: string, from: DesignSource, knobs: KnobValues = {}): DesignDocument {
  return { format: DESIGN_FORMAT, version: DESIGN_VERSION, study, source: from, knobs };
}

type Migration = (older: Record<string, unknown>) => Record<string, unknown>;

/** The entry for version n turns it into version n + 1. Entries are added and never changed. */
const MIGRATIONS: Record<number, Migration> = {};

export function newerVersionError(version: number): InputError {
  return new InputError(
    `this design is in format ${version}, from a newer Paretoscope; this one reads up to format ${DESIGN_VERSION}. Update it, or reload the page`,
  );
}

const MOST_DEPTH = 64;

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth > MOST_DEPTH || Object.values(value).some((member) => isTooDeep(member, depth + 1));
}

/** Brings a stored document of any released version up to the current one, and checks it. */
export function readDocument(stored: unknown, migrations = MIGRATIONS): DesignDocument {
  const header = z
    .looseObject({ format: z.literal(DESIGN_FORMAT), version: z.int().min(0) })
    .safeParse(stored);
  if (!header.success)
    throw new InputError(`this is not a design: it lacks "format": "${DESIGN_FORMAT}" or a version`);
  if (header.data.version > DESIGN_VERSION) throw newerVersionError(header.data.version);
  if (isTooDeep(stored))
    throw new InputError(`the design is nested deeper than the limit of ${MOST_DEPTH} levels`);
  let current: Record<string, unknown> = header.data;
  for (let version = header.data.version; version < DESIGN_VERSION; version++) {
    if (!migrations[version]) throw new InputError(`format ${version} was never released`);
    current = { ...migrations[version](current), version: version + 1 };
  }
  const result = designDocumentSchema.safeParse(current);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`the design is damaged at ${path.join('.')}: ${message}`);
}

export function storeSources({ files, build }: Sources, title?: string): DesignSource {
  const stored = files.map(({ name, content }) =>
    typeof content === 'string' ? { name, text: content } : { name, base64: toBase64(content) },
  );
  const isPlain = JSON.stringify(build) === JSON.stringify(NO_BUILD_OPTIONS);
  return { ...(title === undefined ? {} : { title }), files: stored, ...(isPlain ? {} : { build }) };
}

export function restoreSources({ files, build }: Extract<DesignSource, { files: unknown }>): Sources {
  const restore = (file: (typeof files)[number]): SourceFile => ({
    name: file.name,
    content: 'text' in file ? file.text : fromBase64(file.base64),
  });
  return { files: files.map(restore), build: build ?? NO_BUILD_OPTIONS };
}
