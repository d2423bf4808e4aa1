import { create } from 'zustand';
import type { CompileProgress } from '../../compiler/progress';
import type { Diagnostic } from '../../model/input-error';
import type { Sources } from '../../model/source-file';
import type { StudyInput } from '../../studies/contract';
import type { Front } from '../../studies/front';
import type { Inspection } from '../../studies/solver-service';
import type { Job } from '../clients/solver';

/** An input that was read without error, and what it was read from. */
export interface Loaded {
  study: string;
  sources: Sources;
  input: StudyInput;
}

/** A front, and the problem that it answers. */
export interface Result extends Job {
  sources: Sources;
  front: Front;
  isFinal: boolean;
}

export interface Inspected extends Inspection {
  input: StudyInput;
  design: unknown;
}

/** Everything that is derived from the design document by slow work. None of it is saved. */
export interface Session {
  /** The document's files, whether or not they could be read. */
  sources: Sources | null;
  reading: CompileProgress | { stage: 'read' } | null;
  /** The user stopped the reading of the current files. */
  cancelled: boolean;
  inputErrors: Diagnostic[];
  loaded: Loaded | null;
  /** It stays while a newer one is on its way, or when the input has an error. */
  result: Result | null;
  /** `result` no longer answers the document. */
  stale: boolean;
  solveErrors: Diagnostic[];
  overlays: Record<string, Front>;
  /** The front from before the latest change. */
  ghost: Front | null;
  /** Of the selected design, and of the one edited by hand. Either may trail the selection by a moment. */
  inspected: Inspected | null;
  inspectedEdit: Inspected | null;
}

export const useSession = create<Session>(() => ({
  sources: null,
  reading: { stage: 'read' },
  cancelled: false,
  inputErrors: [],
  loaded: null,
  result: null,
  stale: false,
  solveErrors: [],
  overlays: {},
  ghost: null,
  inspected: null,
  inspectedEdit: null,
}));

/** No result is on its way. */
export const isStuck = ({ inputErrors, solveErrors, cancelled }: Session): boolean =>
  inputErrors.length + solveErrors.length > 0 || cancelled;
