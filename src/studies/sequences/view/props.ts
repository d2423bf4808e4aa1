import type { ViewProps } from '../../../ui/view-contract';
import type { InstructionsInput } from '../../instructions-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<InstructionsInput, Knobs, Design, Detail>;
