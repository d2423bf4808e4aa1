import { type ReactElement, useRef } from 'react';
import { formatNumber, formatShort } from '../../../model/quantity';
import { largest, range } from '../../../search/collections';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { useSize } from '../../../ui/widgets/use-size';
import { taskPart } from '../../task-graph-input';
import type { Detail, ProcessorDetail } from '../explain';
import { clipped } from '../../../ui/diagram/clipped';

const ROW = 22;
const LEFT = 28;
const TOP = 18;
const MOST_PROCESSORS = 40;
const MOST_PERIODS = 3;
const CHARACTER_PX = 5.8;

type Slot = ProcessorDetail['slots'][number];

/** Joins neighbours that are too narrow to tell apart. */
function coarsened(slots: readonly Slot[], least: number): Slot[] {
  const bars: Slot[] = [];
  for (const slot of slots) {
    const last = bars.at(-1);
    if (last && slot.finish - last.start < least) bars[bars.length - 1] = { ...last, finish: slot.finish };
    else bars.push(slot);
  }
  return bars;
}

/** The first periods of the pipeline as it fills, or its last ones where it is deep. Times are means. */
export function PipelineChart({ period, processors }: Detail): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const { width } = useSize(frame);
  const hovered = useHighlight((state) => state.hovered);
  const stages = 1 + largest(processors, ({ slots }) => largest(slots, ({ stage }) => stage));
  const shown = Math.min(stages, Math.max(MOST_PERIODS, Math.floor(width / 130)));
  const first = stages - shown;
  const periodPx = (width - LEFT - 14) / shown;
  const scale = periodPx / (period || 1);
  const rows = processors.slice(0, MOST_PROCESSORS);
  const height = TOP + rows.length * ROW;

  const bar = (slot: Slot, column: number, row: number): ReactElement | null => {
    const input = first + column - slot.stage + 1;
    if (input < 1) return null;
    const [x, length] = [
      LEFT + column * periodPx + slot.start * scale,
      Math.max(1, (slot.finish - slot.start) * scale - 1),
    ];
    const room = Math.floor((length - 3) / CHARACTER_PX);
    const classes = ['task-bar', input === 1 && 'first', hovered.includes(taskPart(slot.task)) && 'hovered'];
    return (
      <g
        key={`${column} ${slot.task}`}
        className={classes.filter(Boolean).join(' ')}
        {...hoverProps(taskPart(slot.task))}
      >
        <title>{`${slot.task} on input ${input}: ${formatNumber(slot.finish - slot.start)} on average`}</title>
        <rect x={x} y={TOP + row * ROW + 2} width={length} height={ROW - 4} rx={2} />
        {room >= Math.min(3, slot.task.length) && (
          <text x={x + 2} y={TOP + row * ROW + 15}>
            {clipped(slot.task, room)}
          </text>
        )}
      </g>
    );
  };
  return (
    <div className="pipeline-chart" ref={frame} style={{ height }}>
      {width > 0 && (
        <svg
          width={width}
          height={height}
          role="img"
          aria-label={`Pipeline of ${processors.length} processors and ${stages} stages`}
          data-picture="Pipeline"
        >
          <g className="axes">
            {range(shown + 1).map((column) => (
              <g key={column} transform={`translate(${LEFT + column * periodPx} 0)`}>
                <line className="spine" y1={TOP - 4} y2={height} />
                <text y={10} textAnchor="middle">
                  {formatShort((first + column) * period)}
                </text>
              </g>
            ))}
          </g>
          {rows.map(({ slots }, row) => (
            <g key={row} style={{ color: seriesColour(row) }}>
              <text y={TOP + row * ROW + 15}>P{row + 1}</text>
              {range(shown).flatMap((column) =>
                coarsened(slots, 4 / scale).map((slot) => bar(slot, column, row)),
              )}
            </g>
          ))}
        </svg>
      )}
    </div>
  );
}
