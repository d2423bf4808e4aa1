import type { StudyView } from '../../../ui/view-contract';
import type { DataflowInput } from '../../dataflow-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { CorePicture } from './CorePicture';
import { CoreTable } from './CoreTable';

export const view: StudyView<DataflowInput, Knobs, Design, Detail> = {
  title: 'Solver cores',
  Picture: CorePicture,
  Details: CoreTable,
  // Every design holds every law, so no part tells one from another.
  partsOf: () => [],
  linesOf: ({ cores }) =>
    new Map(cores.map((core, at) => [`Core ${at + 1}`, core.map(({ law }) => law).join(', ')])),
};
