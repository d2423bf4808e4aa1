import type { ComponentType } from 'react';
import type { Diagnostic } from '../model/input-error';
import type { Sources } from '../model/source-file';
import type { Choices } from '../studies/contract';

export interface ViewProps<Input, Knobs, Design, Detail> {
  /** The input, knobs and choices that the front on screen was solved for. */
  input: Input;
  knobs: Knobs;
  choices: Choices;
  /** Changes in the same frame as the constraint. Null when no design meets it. */
  design: Design | null;
  /** From `explain`, a few milliseconds later. Until then it is of the design before, which it names. */
  explained: { design: Design; detail: Detail } | null;
}

/**
 * What `src/studies/ID/view/index.tsx` exports as `view`. It acts through `editDesign`, `setChoice`,
 * `setKnob` and `editSources` in src/ui/store.
 */
export interface StudyView<Input = unknown, Knobs = unknown, Design = unknown, Detail = unknown> {
  /** The heading of its pane. */
  title: string;
  Picture: ComponentType<ViewProps<Input, Knobs, Design, Detail>>;
  /** Shown under the figures and reasons in "Selected design". */
  Details?: ComponentType<ViewProps<Input, Knobs, Design, Detail>>;
  /** The keys by which panes light each other: see store/highlight.ts. */
  partsOf(design: Design): string[];
  /** The design as labelled lines, for comparing two. Without it the design's JSON is compared. */
  linesOf?(design: Design): Map<string, string>;
}

/** Of `StepPicture`, which `src/studies/ID/view/steps.tsx` exports if the study has a recorder. */
export interface StepProps<Recorded> {
  trace: Recorded;
  at: number;
  go(step: number): void;
}

export interface EditorProps<Input> {
  /** The files as they are now. Change them with `editSources`. */
  sources: Sources;
  /** The latest input that was read without error, and the files that it came from. */
  loaded: { input: Input; sources: Sources } | null;
  diagnostics: Diagnostic[];
  /** The parts of the design on screen. */
  chosen: readonly string[];
}

/** What `src/ui/inputs/KIND/index.tsx` exports as `editor`. A kind without one gets a text editor. */
export interface InputEditor<Input = unknown> {
  Editor: ComponentType<EditorProps<Input>>;
}
