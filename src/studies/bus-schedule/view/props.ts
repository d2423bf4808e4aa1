import type { TransferTable } from '../../../formats/transfer-table';
import type { ViewProps } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<TransferTable, Knobs, Design, Detail>;
