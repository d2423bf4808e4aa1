import type { StudyView } from '../../../ui/view-contract';
import type { DataflowInput } from '../../dataflow-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { BlockTable } from './BlockTable';
import { SharingPicture } from './SharingPicture';

export const view: StudyView<DataflowInput, Knobs, Design, Detail> = {
  title: 'Shared modules',
  Picture: SharingPicture,
  Details: BlockTable,
  // Every design holds every block, so no part tells one from another.
  partsOf: () => [],
  linesOf: ({ shared }) => new Map(shared.map(([first, ...others]) => [first, others.join(', ')])),
};
