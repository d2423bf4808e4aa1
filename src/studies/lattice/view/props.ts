import type { ViewProps } from '../../../ui/view-contract';
import type { DataflowInput } from '../../dataflow-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<DataflowInput, Knobs, Design, Detail>;
