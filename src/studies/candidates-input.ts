import type { ListedRegion } from '../model/candidates';
import type { InputKind, StudyInput } from './contract';
import { type ProgramInput, programInput } from './program-input';

export interface ListInput extends StudyInput {
  regions: ListedRegion[];
}

/** A program whose figures we estimate, or a list with the user's own. */
export type CandidatesInput = ProgramInput | ListInput;

export const isProgram = (input?: CandidatesInput): input is ProgramInput =>
  input !== undefined && 'program' in input;

export const candidatesInput: InputKind<CandidatesInput> = {
  id: 'candidates',
  description:
    'a C program, or regions with their merits and costs: a table of name, parent, merit and cost, or an AccelSeeker list',
  alsoReads: programInput,
  recognises: async (files) =>
    (await programInput.recognises(files)) ||
    files.some((await import('../formats/candidates/read')).holdsCandidates),
  read: async (sources, services) =>
    (await programInput.recognises(sources.files))
      ? programInput.read(sources, services)
      : (await import('../formats/candidates/read')).readCandidates(sources.files),
};
