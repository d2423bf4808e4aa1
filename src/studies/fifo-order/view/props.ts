import type { ViewProps } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { ProcessPairInput } from '../input/kind';
import type { Knobs } from '../knobs';

export type Props = ViewProps<ProcessPairInput, Knobs, Design, Detail>;

export const transferPart = (name: string): string => `transfer:${name}`;
