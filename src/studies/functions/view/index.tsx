import { regionPart } from '../../../ui/inputs/program/regions';
import type { StudyView } from '../../../ui/view-contract';
import type { ProgramInput } from '../../program-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { CallGraphPicture } from './CallGraphPicture';
import { CandidateTable } from './CandidateTable';
import './functions.css';

export const view: StudyView<ProgramInput, Knobs, Design, Detail> = {
  title: 'Call graph',
  Picture: CallGraphPicture,
  Details: CandidateTable,
  partsOf: ({ functions }) => functions.map(({ region }) => regionPart(region)),
  linesOf: ({ functions }) =>
    new Map(functions.map(({ name, region }) => [name ?? `region ${region}`, 'in hardware'])),
};
