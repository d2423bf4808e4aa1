import type { StudyView } from '../../../ui/view-contract';
import type { DataflowInput } from '../../dataflow-input';
import { type Design, NOUNS, RESOURCES } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { BusPicture } from './BusPicture';
import { BlockDetails } from './BlockDetails';
import './coprocessor.css';

export const view: StudyView<DataflowInput, Knobs, Design, Detail> = {
  title: 'Datapath',
  Picture: BusPicture,
  Details: BlockDetails,
  partsOf: () => [],
  linesOf: (design) =>
    new Map(RESOURCES.map((resource) => [`${NOUNS[resource]}s`, String(design[resource])])),
};
