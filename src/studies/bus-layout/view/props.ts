import type { ViewProps } from '../../../ui/view-contract';
import type { CoreGraphInput } from '../../core-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<CoreGraphInput, Knobs, Design, Detail>;
