import type { ViewProps } from '../../../ui/view-contract';
import type { ProgramInput } from '../../program-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<ProgramInput, Knobs, Design, Detail>;
