import type { ViewProps } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { WorkloadInput } from '../input';
import type { Knobs } from '../knobs';

export type Props = ViewProps<WorkloadInput, Knobs, Design, Detail>;
