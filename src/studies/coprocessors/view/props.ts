import type { ViewProps } from '../../../ui/view-contract';
import type { JobsInput } from '../../jobs-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<JobsInput, Knobs, Design, Detail>;
