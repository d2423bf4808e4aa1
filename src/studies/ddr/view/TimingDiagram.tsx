import type { ReactElement } from 'react';
import { formatPercent, formatQuantity } from '../../../model/quantity';
import { sum } from '../../../search/collections';
import { Gantt, type GanttBar, ganttHeight } from '../../../ui/diagram/Gantt';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import type { Detail } from '../explain';
import type { Burst } from '../memory';

const WIDTH = 400;
const LOOKS = {
  read: { label: 'read', colour: 'var(--series-1)', look: 'solid' },
  write: { label: 'write', colour: 'var(--bound)', look: 'solid' },
  wait: { label: '', colour: 'var(--ink-faint)', look: 'outline' },
} as const;

const spanOf = (bursts: Burst[]): number => bursts.at(-1)?.end ?? 0;
const busyOf = (bursts: Burst[]): number =>
  sum(bursts, ({ kind, start, end }) => (kind === 'wait' ? 0 : end - start));

/** The memory's first moments, as the kernel is written and with its tiles. */
export function TimingDiagram({
  detail: { arrays, before, after },
  part,
}: {
  detail: Detail;
  part: string;
}): ReactElement {
  const barOf = ({ array, kind, start, end }: Burst): GanttBar => ({
    ...LOOKS[kind],
    row: arrays.indexOf(array),
    start,
    end,
    title: `${kind === 'wait' ? 'Change of row or direction for' : kind} ${array}: ${formatQuantity(end - start, 'ns')}`,
    ...(kind !== 'wait' && { part }),
  });
  const height = ganttHeight(arrays.length) + 26;
  return (
    <>
      <ZoomPane label="DDR timing" width={WIDTH} height={2 * height}>
        {Object.entries({ Before: before, After: after }).map(([title, bursts], index) => (
          <g key={title} transform={`translate(0 ${index * height})`}>
            <text className="picture-heading" y={12}>
              {title}: data moves in {formatPercent(busyOf(bursts) / (spanOf(bursts) || 1))} of the first{' '}
              {formatQuantity(spanOf(bursts), 'ns')}
            </text>
            <g transform="translate(0 18)">
              <Gantt
                rows={arrays.map((label) => ({ label }))}
                bars={bursts.map(barOf)}
                span={spanOf(bursts)}
                width={WIDTH}
                labelWidth={42}
              />
            </g>
          </g>
        ))}
      </ZoomPane>
      <p className="picture-key">Filled: reading, in blue, or writing. Outlined: waiting for another row.</p>
    </>
  );
}
