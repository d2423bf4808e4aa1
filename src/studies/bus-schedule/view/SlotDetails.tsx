import type { ReactElement } from 'react';
import { transferPart } from '../../../model/periodic-transfers';
import { largest } from '../../../search/collections';
import { Gantt, type GanttBar, ganttHeight } from '../../../ui/diagram/Gantt';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps } from '../../../ui/store/highlight';
import { editDesign } from '../../../ui/store/selection';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { NumberField } from '../../../ui/widgets/NumberField';
import { ramKey, type Slot } from '../design';
import type { Props } from './props';

const WIDTH = 380;
const ROW = 14;

export function SlotDetails({ input: { transfers }, explained }: Props): ReactElement | null {
  if (!explained) return null;
  const { design, detail } = explained;
  const all = transfers.flatMap(({ id }) =>
    detail.buses.flatMap((own, bus) =>
      own.flatMap((placed) => (placed.slot.id === id ? { ...placed, bus } : [])),
    ),
  );
  const rows = all.flatMap(({ slot, transfer: { id, send, receives, isImmediate }, ram }, index) =>
    [send, ...(isImmediate ? [] : receives)].map((mobility, end) => {
      const written = slot.send + (ram?.write ?? 1) - 1;
      const start = end === 0 ? slot.send : (slot.receives?.[end - 1] ?? written);
      const cycles = (end === 0 ? ram?.write : start > written && ram?.read) || 1;
      return {
        ...mobility,
        id,
        start,
        cycles,
        colour: seriesColour(index),
        label: end === 0 ? `${id}: ${mobility.process}` : `→ ${mobility.process}`,
      };
    }),
  );
  // A cycle's bar is centred on its number.
  const bars = rows.flatMap(({ id, first, last, start, cycles, colour }, row): GanttBar[] => [
    {
      row,
      colour,
      start: Math.max(0, first - 0.5),
      end: last + 0.5,
      look: 'outline',
      title: `Cycles ${first} to ${last}`,
      part: transferPart(id),
    },
    {
      row,
      colour,
      start: Math.max(0, start - 0.5),
      end: start + cycles - 0.5,
      look: 'solid',
      title: `Cycle ${start}`,
      part: transferPart(id),
    },
  ]);
  const field = (slot: Slot, key: 'line' | 'send'): ReactElement => (
    <NumberField
      label={`${key === 'line' ? 'First line' : 'Cycle'} of ${slot.id}`}
      value={slot[key]}
      min={0}
      integer
      onCommit={(value) =>
        editDesign({
          buses: design.buses.map((bus) =>
            bus.map((other) => (other.id === slot.id ? { ...other, [key]: value } : other)),
          ),
        })
      }
    />
  );
  return (
    <>
      <svg
        viewBox={`0 0 ${WIDTH} ${ganttHeight(rows.length, ROW)}`}
        role="img"
        aria-label="Mobility of each send and receive"
        data-picture="Mobility"
      >
        <Gantt
          rows={rows}
          bars={bars}
          span={largest(bars, ({ end }) => end)}
          width={WIDTH}
          labelWidth={110}
          rowHeight={ROW}
        />
      </svg>
      <table aria-label="Transfers" className="placement-table">
        <thead>
          <tr>
            <th>Transfer</th>
            <th>Line</th>
            <th>Cycle</th>
            <th>RAM</th>
          </tr>
        </thead>
        <tbody>
          {all.map(({ slot, transfer, bus }) => (
            <tr key={slot.id} {...hoverProps(transferPart(slot.id))}>
              <td>
                {slot.id}
                {detail.buses.length > 1 && `, bus ${bus + 1}`}
                {slot.ram && `, in ${slot.ram}`}
              </td>
              <td>{field(slot, 'line')}</td>
              <td>{field(slot, 'send')}</td>
              <td>{!transfer.isImmediate && <ChoiceButtons choice={ramKey(slot.id)} />}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
