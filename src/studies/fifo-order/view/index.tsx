import type { StudyView } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { ProcessPairInput } from '../input/kind';
import type { Knobs } from '../knobs';
import { OrderDetails } from './OrderDetails';
import { SchedulesPicture } from './SchedulesPicture';

const MOST_COMPARED = 24;

export const view: StudyView<ProcessPairInput, Knobs, Design, Detail> = {
  title: 'Before and after',
  Picture: SchedulesPicture,
  Details: OrderDetails,
  partsOf: () => [],
  linesOf: ({ order }) =>
    new Map(order.slice(0, MOST_COMPARED).map((name, position) => [`Transfer ${position + 1}`, name])),
};
