import { regionPart } from '../../../ui/inputs/program/regions';
import type { StudyView } from '../../../ui/view-contract';
import type { ProgramInput } from '../../program-input';
import type { Design } from '../design';
import type { Detail } from '../detail';
import type { Knobs } from '../knobs';
import { traitsOfConfiguration } from '../../../hardware/accelerator/configuration-traits';
import { AcceleratorCards } from './AcceleratorCards';
import { RegionTree } from './RegionTree';
import './tree.css';
import './cards.css';

export const view: StudyView<ProgramInput, Knobs, Design, Detail> = {
  title: 'Region tree',
  Picture: RegionTree,
  Details: AcceleratorCards,
  partsOf: ({ accelerators }) => accelerators.map(({ region }) => regionPart(region)),
  linesOf: ({ accelerators }) =>
    new Map(
      accelerators.map((each) => [
        each.name ?? `region ${each.region}`,
        traitsOfConfiguration(each).join(', '),
      ]),
    ),
};
