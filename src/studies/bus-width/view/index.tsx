import type { StudyView } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs, SessionInput } from '../knobs';
import { IntervalsPicture } from './IntervalsPicture';
import { WidthTable } from './WidthTable';

export const view: StudyView<SessionInput, Knobs, Design, Detail> = {
  title: 'Intervals and topology',
  Picture: IntervalsPicture,
  Details: WidthTable,
  partsOf: () => [],
  linesOf: ({ buses }) => new Map(buses.map((modules, bus) => [`Bus ${bus + 1}`, modules.join(', ')])),
};
