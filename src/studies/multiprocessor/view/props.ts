import { editDesign } from '../../../ui/store/selection';
import type { ViewProps } from '../../../ui/view-contract';
import type { TaskGraphInput } from '../../task-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { withTaskOn } from '../move';

export type Props = ViewProps<TaskGraphInput, Knobs, Design, Detail>;

export function moveTask({ input, knobs, choices, design }: Props, task: string, processor: number): void {
  if (design && !design.processors[processor]?.some((slot) => slot.task === task))
    editDesign(withTaskOn({ input, knobs, choices }, design, task, processor));
}
