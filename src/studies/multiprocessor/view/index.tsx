import type { StudyView } from '../../../ui/view-contract';
import type { TaskGraphInput } from '../../task-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { ClusteredGraph } from './ClusteredGraph';
import { MappingDetails } from './MappingDetails';
import './mapping.css';

export const view: StudyView<TaskGraphInput, Knobs, Design, Detail> = {
  title: 'Clustered graph',
  Picture: ClusteredGraph,
  Details: MappingDetails,
  // Every design holds every task, so no part tells one from another.
  partsOf: () => [],
  linesOf: ({ processors }) =>
    new Map(processors.map((slots, index) => [`P${index + 1}`, slots.map(({ task }) => task).join(', ')])),
};
