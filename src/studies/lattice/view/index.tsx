import type { StudyView } from '../../../ui/view-contract';
import type { DataflowInput } from '../../dataflow-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { GraphTable } from './GraphTable';
import { LatticePicture } from './LatticePicture';
import './lattice.css';

export const view: StudyView<DataflowInput, Knobs, Design, Detail> = {
  title: 'Array',
  Picture: LatticePicture,
  Details: GraphTable,
  // Every design holds every graph, so no part tells one from another.
  partsOf: () => [],
  linesOf: (design) =>
    new Map(
      Object.entries(design.style === 'array' ? design.array : { style: design.style }).map(
        ([key, value]) => [key, String(value)],
      ),
    ),
};
