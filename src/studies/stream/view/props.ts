import { loopPart } from '../../../model/loop-graph';
import { regionPart } from '../../../ui/inputs/program/regions';
import type { ViewProps } from '../../../ui/view-contract';
import type { LoopGraphInput } from '../../loop-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<LoopGraphInput, Knobs, Design, Detail>;

/** In a program a loop lights its kernel's source, and so all calls of that kernel light together. */
export function partOfLoop(input: LoopGraphInput, loop: string): string {
  const kernel =
    'program' in input && input.program.functions.find(({ name }) => name === loop.split('#')[0]);
  return kernel ? regionPart(kernel.region) : loopPart(loop);
}
