import type { StudyView } from '../../../ui/view-contract';
import type { DataflowInput } from '../../dataflow-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { FoldingDetails } from './FoldingDetails';
import { FoldingPicture } from './FoldingPicture';

export const view: StudyView<DataflowInput, Knobs, Design, Detail> = {
  title: 'Folding',
  Picture: FoldingPicture,
  Details: FoldingDetails,
  // Every design holds the whole graph, so no part tells one from another.
  partsOf: () => [],
};
