import type { TransferTable } from '../../../formats/transfer-table';
import { transferPart } from '../../../model/periodic-transfers';
import type { StudyView } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { LinesPicture } from './LinesPicture';
import { SlotDetails } from './SlotDetails';

export const view: StudyView<TransferTable, Knobs, Design, Detail> = {
  title: 'Bus lines against cycles',
  Picture: LinesPicture,
  Details: SlotDetails,
  partsOf: ({ buses }) => buses.flat().flatMap(({ id, ram }) => (ram ? transferPart(id) : [])),
  linesOf: ({ buses }) =>
    new Map(
      buses.flatMap((slots, bus) =>
        slots.map(({ id, line, send, ram }) => [
          id,
          `bus ${bus + 1}, line ${line}, cycle ${send}${ram ? `, in ${ram}` : ''}`,
        ]),
      ),
    ),
};
