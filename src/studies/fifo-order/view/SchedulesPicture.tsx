import type { ReactElement } from 'react';
import { formatCount } from '../../../model/quantity';
import { Gantt, type GanttBar, ganttHeight, ganttScale } from '../../../ui/diagram/Gantt';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { PictureOrCode } from '../../../ui/inputs/kernel/PictureOrCode';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import type { Timeline } from '../explain';
import { type Props, transferPart } from './props';

const WIDTH = 384;
const LABELS = 62;
const ROW = 17;
const ROWS = ['Producer', '', '', '', 'Consumer'].map((label) => ({ label }));
const HEADING = 15;
const CHART = HEADING + ganttHeight(ROWS.length, ROW) + 6;
const MOST_LINES = 300;
/** Steps are joined into bars of at least this share of the axis. */
const NARROWEST = 0.012;
const DASHES = [undefined, '4 2', '1 2'];

function barsOf(busy: [number, number][], span: number): { start: number; end: number; steps: number }[] {
  const bars: ReturnType<typeof barsOf> = [];
  for (const [start, end] of busy) {
    const last = bars.at(-1);
    if (last && last.end - last.start < NARROWEST * span && start - last.end < NARROWEST * span)
      Object.assign(last, { end, steps: last.steps + 1 });
    else bars.push({ start, end, steps: 1 });
  }
  return bars;
}

function Chart({
  heading,
  timeline,
  span,
  parts,
  drawn,
}: {
  heading: string;
  timeline: Timeline;
  span: number;
  parts: string[];
  drawn: Set<string>;
}): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const x = ganttScale(span, WIDTH, LABELS);
  const bars = [timeline.busy.producer, timeline.busy.consumer].flatMap((busy, side) =>
    barsOf(busy, span).map(({ start, end, steps }): GanttBar => ({
      row: side * (ROWS.length - 1),
      start,
      end,
      title: formatCount(steps, 'step'),
      colour: 'var(--ink-soft)',
      part: parts[side],
    })),
  );
  return (
    <>
      <text className="picture-heading" y={-4}>
        {heading}: {formatCount(timeline.latency, 'cycle')}
      </text>
      <Gantt
        rows={ROWS}
        bars={bars}
        span={span}
        width={WIDTH}
        labelWidth={LABELS}
        rowHeight={ROW}
        marks={[timeline.latency]}
      />
      {timeline.transfers.map(({ name, channel, written, read }, position) => {
        const isLit = hovered.includes(transferPart(name));
        return (
          (isLit || drawn.has(name)) && (
            <path
              key={name}
              d={`M${x(written)} ${ganttHeight(1, ROW) - 2}L${x(read)} ${ganttHeight(ROWS.length - 1, ROW) + 2}`}
              style={{
                stroke: isLit ? 'var(--hover-strong)' : seriesColour(channel),
                strokeWidth: isLit ? 4 : 1.1,
              }}
              strokeDasharray={isLit ? undefined : DASHES[channel % DASHES.length]}
              {...hoverProps(transferPart(name))}
            >
              <title>{`${position + 1}. ${name}: written at ${written}, read at ${read}`}</title>
            </path>
          )
        );
      })}
    </>
  );
}

export function SchedulesPicture({ input, knobs, design, explained }: Props): ReactElement {
  if (!design || !explained) return <p className="placeholder">No order fits this budget.</p>;
  const { before, after, code, channels } = explained.detail;
  const span = Math.max(before.latency, after.latency);
  const parts = [knobs.producer, knobs.consumer].map(
    (name) => input.processes.find((each) => each.name === name)?.part ?? '',
  );
  const stride = Math.ceil(before.transfers.length / MOST_LINES);
  const drawn = new Set(
    before.transfers.filter((_, position) => position % stride === 0).map(({ name }) => name),
  );
  const schedules = (
    <>
      <div className="picture-key">
        A line joins a value's write and its read{stride > 1 && `, for one in ${stride}`}.
        {channels.length <= DASHES.length &&
          channels.map((name, channel) => (
            <span key={name} style={{ color: seriesColour(channel) }}>
              {['──', '╌╌', '┈┈'][channel]} {name}
            </span>
          ))}
      </div>
      <ZoomPane label="Schedules" width={WIDTH} height={2 * CHART - 6}>
        {Object.entries({ Before: before, After: after }).map(([heading, timeline], chart) => (
          <g key={heading} transform={`translate(0 ${HEADING + chart * CHART})`}>
            <Chart {...{ heading, timeline, span, parts, drawn }} />
          </g>
        ))}
      </ZoomPane>
    </>
  );
  return <PictureOrCode pictures={{ Schedules: schedules }} code={code} />;
}
