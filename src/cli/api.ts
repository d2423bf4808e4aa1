// What `import … from 'paretoscope'` gives. Its declarations are published alone, so its signatures name no other module's types.
import { sourceFileOf } from '../formats/decode';
import { formatDiagnostic } from '../model/input-error';
import { NO_BUILD_OPTIONS } from '../model/source-file';
import { finalFront, goalOf, selectPoint } from '../studies/front';
import { currentExamples } from '../studies/examples';
import { describeKnobs } from '../studies/knobs';
import { STUDIES } from '../studies/registry';
import { namedSources } from './open-input';
import { nodeServices } from './services';
import { requireChoices, requireValid, studyNamed } from './settings';

export type KnobValue = number | string | boolean | string[] | null;

export interface RunOptions {
  /** Paths of files, folders and zips, or files in memory. */
  files?: (string | { name: string; content: string | Uint8Array })[];
  example?: string;
  knobs?: Record<string, KnobValue>;
  force?: string[];
  forbid?: string[];
  /** For a C program. A define is `NAME` or `NAME=VALUE`. */
  build?: { includeDirectories?: string[]; defines?: string[]; arguments?: string[]; stdin?: string };
}

/** As `paretoscope run --format json` prints it, with the reader's warnings. */
export interface RunResult {
  study: string;
  status: 'optimal' | 'heuristic' | 'infeasible';
  reason?: string;
  objectives: { key: string; unit: string; goal: 'min' | 'max' }[];
  points: { metrics: Record<string, number>; design: unknown }[];
  /** The index of the best point that meets the constraint. */
  selected: number | null;
  gap?: number;
  notes: string[];
  warnings: string[];
}

export interface StudySummary {
  id: string;
  question: string;
  examples: string[];
  knobs: { key: string; type: string; label: string; help: string; default: KnobValue }[];
}

export function list(): StudySummary[] {
  return STUDIES.map((study) => ({
    id: study.id,
    question: study.question,
    examples: currentExamples(study).map(({ id }) => id),
    knobs: describeKnobs(study.knobs()),
  }));
}

/** Solves a study. It rejects for bad input or an unknown knob; an infeasible problem is a result. */
export async function run(studyId: string, options: RunOptions = {}): Promise<RunResult> {
  const { files = [], example, force: forced = [], forbid: forbidden = [] } = options;
  const study = studyNamed(studyId, 'run takes a study');
  const build = { ...NO_BUILD_OPTIONS, ...options.build };
  const paths = files.filter((file) => typeof file === 'string');
  const given = files
    .filter((file) => typeof file !== 'string')
    .map(({ name, content }) =>
      sourceFileOf(name, typeof content === 'string' ? new TextEncoder().encode(content) : content),
    );
  const isAllGiven = given.length > 0 && paths.length === 0 && example === undefined;
  const named = isAllGiven ? { files: [], build } : await namedSources(study, paths, { example, build });
  const input = await study.input.read({ ...named, files: [...named.files, ...given] }, nodeServices);

  const [engine, schema, choices] = [await study.load(), study.knobs(input), { forced, forbidden }];
  requireChoices(engine, input, choices);
  const knobs = schema.parse(requireValid(schema, options.knobs ?? {}));
  const front = finalFront(study, engine, { input, knobs, choices });
  const objectives = study.objectives(input, knobs);
  return {
    study: study.id,
    ...front,
    notes: front.notes ?? [],
    objectives: objectives.map(({ key, unit, goal }) => ({ key, unit, goal })),
    selected: selectPoint(front.points, goalOf(study.constraint, objectives, knobs)),
    warnings: input.warnings.map(formatDiagnostic),
  };
}
