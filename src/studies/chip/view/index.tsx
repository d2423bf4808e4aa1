import { regionPart } from '../../../ui/inputs/program/regions';
import type { StudyView } from '../../../ui/view-contract';
import { view as acceleratorsView } from '../../accelerators/view';
import type { ProgramInput } from '../../program-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { ChipDetails } from './ChipDetails';
import { Die } from './Die';
import './chip.css';

export const view: StudyView<ProgramInput, Knobs, Design, Detail> = {
  title: 'Die',
  Picture: Die,
  Details: ChipDetails,
  partsOf: ({ selection }) => selection.accelerators.map(({ region }) => regionPart(region)),
  linesOf: ({ selection, system }) =>
    new Map([
      ...(acceleratorsView.linesOf?.(selection) ?? []),
      ['Buses', system ? `${system.layout.buses.length} of ${system.width} bits` : 'none'],
    ]),
};
