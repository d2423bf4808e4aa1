import type { ViewProps } from '../../../ui/view-contract';
import type { TaskGraphInput } from '../../task-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<TaskGraphInput, Knobs, Design, Detail>;
