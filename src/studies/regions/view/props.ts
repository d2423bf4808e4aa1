import type { ViewProps } from '../../../ui/view-contract';
import type { CandidatesInput } from '../../candidates-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<CandidatesInput, Knobs, Design, Detail>;
