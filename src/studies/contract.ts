import type * as z from 'zod';
import type { KnobValues } from '../model/design-document';
import type { Diagnostic, Mark } from '../model/input-error';
import type { Program } from '../model/program';
import type { BuildOptions, FileSet, SourceFile, Sources } from '../model/source-file';
import type { Recorder } from './trace';

/** What a study reads. It is plain data, since it is sent to a worker. */
export interface StudyInput {
  /** Things worth knowing that did not stop the reading, such as sizes that had to be assumed. */
  warnings: Diagnostic[];
  /** The text editor lights these lines with their parts. */
  marks?: Mark[];
}

/** What reading an input may need from its host, the page or the command line. */
export interface Services {
  profile(sources: Sources): Promise<Program>;
}

export interface InputKind<Input extends StudyInput> {
  /** Also names the page's editor for it, in src/ui/inputs. */
  id: string;
  /** Completes "This study takes …". */
  description: string;
  /** Another kind that this one takes as well, so that its files come along between studies. It must recognise them at once, not by a promise. */
  alsoReads?: InputKind<StudyInput>;
  /** Whether these files look like this kind of input, by content as well as by name. */
  recognises(files: readonly SourceFile[]): boolean | Promise<boolean>;
  /** Throws an InputError that gives the cause and the place. */
  read(sources: Sources, services: Services): Promise<Input>;
}

/** A link names an example by id and revision, so the files of a released revision never change. */
export interface Example {
  id: string;
  revision: number;
  title: string;
  summary: string;
  /** Under public/examples. */
  folder: string;
  files: string[];
  build?: BuildOptions;
  /** Kept only so that old links still open. */
  retired?: true;
}

export interface Objective {
  key: string;
  label: string;
  unit: string;
  goal: 'min' | 'max';
  integer?: true;
  /** Its values span decades, so its axis starts out logarithmic. */
  scale?: 'log';
  /** A second way to read the value: value / per, in this unit. */
  alternative?: { unit: string; per: number };
}

/** The knob that is dragged on the plot. It bounds one objective; among the points that meet it, another decides. */
export interface Constraint {
  /** A number knob, or a nullable one where null means no bound. Its label names the slider. */
  knob: string;
  /** An upper bound if this objective is minimised, a lower bound if it is maximised. */
  bounds: string;
  /** Where a knob has swapped this objective out, the first other one decides. */
  prefers: string;
  /** A knob from which the schema works out the bound while it is set. Moving the bound clears it. */
  overriddenBy?: string;
  /** Whether `solve` reads the knob, given the others. Where it does not, moving it never solves again. */
  affectsSolve?(knobs: KnobValues, input?: StudyInput): boolean;
}

/** Decisions that the user has taken out of the solver's hands, in keys that the study defines. */
export interface Choices {
  forced: string[];
  forbidden: string[];
}

export interface Problem<Input, Knobs> {
  input: Input;
  knobs: Knobs;
  choices: Choices;
}

export type Status = 'optimal' | 'heuristic' | 'infeasible';

/** One state of a search. Designs are plain JSON; dominated ones are allowed and dropped later. */
export interface Proposal<Design> {
  designs: Design[];
  /** `optimal` only when the whole front is proved. */
  status: Status;
  /** For `infeasible`: what is at fault, and the least change that would work. */
  reason?: string;
  /** Whole sentences on the result, such as what is proved and what is not. */
  notes?: string[];
  /** How far the best design may still be from the optimum, as a fraction. */
  gap?: number;
}

export type Metrics = Record<string, number>;

/** Violations are whole sentences. A design that breaks a constraint but can still be measured and drawn has metrics too. */
export type Evaluation = { metrics: Metrics } | { violations: string[]; metrics?: Metrics };

export interface Point<Design = unknown> {
  metrics: Metrics;
  design: Design;
}

/** A way to make a design, or a part of its input, the input of other studies. */
export interface HandOff {
  /** What is carried over. */
  label: string;
  studies: string[];
  /** One of this study's `exports`, which becomes the input. Without it, the input comes along as it is. */
  export?: string;
  /** Set where the other study has them. */
  knobs?: Partial<KnobValues>;
}

/** A number that a lesson may ask about, beyond the metrics. Stored lessons name it by its key. */
export interface Quantity {
  key: string;
  label: string;
  unit: string;
  value: number;
}

export interface Explanation<Detail = unknown> {
  /** Whole sentences: why this design, and what holds it back. The shell adds what the next step would buy. */
  reasons: string[];
  /** Further figures of the design, ready to show. */
  figures: { label: string; value: string }[];
  /** Whatever the view needs beyond the design, such as a schedule or routes. Plain data. */
  detail: Detail;
  handOffs?: HandOff[];
  quantities?: Quantity[];
}

/** The working part of a study. It runs in a worker or in Node, and never touches the DOM. */
export interface Engine<Input, Knobs, Design, Detail = unknown> {
  designSchema: z.ZodType<Design>;
  /**
   * Yields a usable front within milliseconds, then better ones; the last is the result. It is seeded and
   * bounded by work. It can only be stopped at a yield, so it yields null every few milliseconds.
   */
  solve(problem: Problem<Input, Knobs>): Generator<Proposal<Design> | null, void>;
  /** Does one of the tasks that `solve` gives to `spread` in pool.ts, perhaps on another thread. */
  assist?(problem: Problem<Input, Knobs>, task: never): Generator<null, unknown>;
  /** Takes any design that fits the schema. It shares no search code with `solve`. */
  evaluate(problem: Problem<Input, Knobs>, design: Design): Evaluation;
  /** For a design to which `evaluate` gives metrics. */
  explain(problem: Problem<Input, Knobs>, design: Design): Explanation<Detail>;
  /** A few words that tell one design from another in a table. */
  summarise(problem: Problem<Input, Knobs>, design: Design): string;
  /** What a key in `choices` stands for, or null if this input has no such thing. */
  describeChoice(input: Input, key: string): string | null;
  /** Writes one of the study's `exports` for a design to which `evaluate` gives metrics. */
  exportDesign?(problem: Problem<Input, Knobs>, design: Design, id: string): string | Promise<string>;
  /** Writes the study's `hardware` for such a design. `sources` are those that the input was read from. */
  exportHardware?(problem: Problem<Input, Knobs>, design: Design, sources: Sources): Promise<FileSet>;
}

export const STUDY_GROUPS = ['Accelerate', 'Tune', 'Share', 'Map', 'Connect', 'Whole chip'] as const;

/** The light part of a study, from which the shell builds its controls, plot, link and command line. */
export interface Study<
  Input extends StudyInput = StudyInput,
  Knobs = KnobValues,
  Design = unknown,
  Detail = unknown,
> {
  /** Also the name of its folder, where the page looks for view/index.tsx. */
  id: string;
  group: (typeof STUDY_GROUPS)[number];
  question: string;
  paper: { name: string; authors: string; title: string };
  input: InputKind<Input>;
  examples: Example[];
  /** Made with the helpers in knobs.ts. Given an input, the defaults, ranges and knobs suit it. */
  knobs(input?: Input): z.ZodObject & z.ZodType<Knobs>;
  /** The first two are the plot's axes, x then y. A knob may swap one objective for another. */
  objectives(input?: Input, knobs?: Knobs): Objective[];
  constraint: Constraint;
  /** The baselines that the plot shows until the user chooses. */
  overlays?: string[];
  /** Files that can be made of one design, for the Export menu and for `run --export ID`. */
  exports?: { id: string; label: string; extension: string }[];
  /** For a study whose algorithm can be stepped through. Its view/steps.tsx draws a step. */
  loadRecorder?(): Promise<Recorder<Input, Knobs>>;
  /** Names the folder of hardware that `paretoscope export` and the Export menu make of one design. */
  hardware?: string;
  load(): Promise<Engine<Input, Knobs, Design, Detail>>;
}

/** Checks a study's parts against each other, then hides its types from the shell, which handles all alike. */
export function defineStudy<Input extends StudyInput, Knobs, Design, Detail>(
  study: Study<Input, Knobs, Design, Detail>,
): Study {
  return study as unknown as Study;
}
