import type { StudyView } from '../../../ui/view-contract';
import type { InstructionsInput } from '../../instructions-input';
import { type Design, sequenceKey } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { Alignment } from './Alignment';
import { SequenceTable } from './SequenceTable';
import './sequences.css';

export const view: StudyView<InstructionsInput, Knobs, Design, Detail> = {
  title: 'Merged sequence',
  Picture: Alignment,
  Details: SequenceTable,
  partsOf: ({ sequences }) => sequences.map(({ instructions }) => sequenceKey(instructions)),
  linesOf: ({ merged, sequences }) =>
    new Map([
      ['Merged', merged.join(' ')],
      ...sequences.map(({ instructions, slots }): [string, string] => [
        instructions.join(' '),
        `slots ${slots.join(', ')}`,
      ]),
    ]),
};
