import type { ViewProps } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs, SessionInput } from '../knobs';

export type Props = ViewProps<SessionInput, Knobs, Design, Detail>;
