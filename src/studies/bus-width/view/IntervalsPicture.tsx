import { type ReactElement, useMemo } from 'react';
import { sessionPart } from '../../../model/session';
import { Gantt, type GanttBar, ganttHeight } from '../../../ui/diagram/Gantt';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { useDerived } from '../../../ui/store/derived';
import { earliestIntervals, totalTime } from '../intervals';
import type { Props } from './props';
import { Topology, topologyHeight } from './Topology';

const WIDTH = 384;
const HEADING = 16;

export function IntervalsPicture({ input: { session }, knobs, design, explained }: Props): ReactElement {
  const limit = useDerived().goal.bound ?? knobs.maxWidth;
  const { modules, transfers } = session;
  const shown = design && explained;
  const width = shown ? shown.design.width : Math.max(1, limit);
  // Where nothing meets the deadline, the intervals at the limit show by how much.
  const earliest = shown ? shown.detail.earliest : earliestIntervals(session, width);
  const intervals = shown ? shown.detail.intervals : earliest;
  const narrowest = useMemo(
    () => totalTime(earliestIntervals(session, knobs.minWidth)),
    [session, knobs.minWidth],
  );
  const bars = transfers.flatMap(({ name, module, bits }, index): GanttBar[] => {
    const { start, end } = intervals[index];
    const bar = {
      row: module,
      part: sessionPart(name),
      colour: shown ? seriesColour(shown.detail.busOf[module]) : 'var(--ink-soft)',
    };
    return [
      ...(start > earliest[index].start
        ? [
            {
              ...bar,
              start: earliest[index].start,
              end: start,
              look: 'outline' as const,
              title: `${name} waits`,
            },
          ]
        : []),
      {
        ...bar,
        start,
        end,
        look: 'solid',
        label: name,
        title: `${name}: ${bits} bits, in cycles ${start} to ${end}`,
      },
    ];
  });
  const rowHeight = Math.max(15, Math.min(26, 130 / modules.length));
  const below = HEADING + ganttHeight(modules.length, rowHeight) + 12;
  return (
    <>
      <div className="picture-key">
        Dashed bars wait for their bus.{knobs.deadline !== null && ' The line is the deadline.'}
        {(shown?.design.buses.length ?? 0) > 1 && ' B is a bridge.'}
      </div>
      <ZoomPane
        label="Intervals and topology"
        width={WIDTH}
        height={below + (shown ? topologyHeight(shown.design) : 0)}
        fit="width"
      >
        <text className="picture-heading" y={11}>
          {width} bits: {totalTime(intervals)} cycles{!shown && ', with no design'}
        </text>
        <g transform={`translate(0 ${HEADING})`}>
          <Gantt
            rows={modules.map((label) => ({ label }))}
            bars={bars}
            span={Math.max(Math.min(narrowest, 1.5 * (knobs.deadline ?? Infinity)), totalTime(intervals))}
            marks={knobs.deadline !== null && knobs.deadline <= narrowest ? [knobs.deadline] : []}
            width={WIDTH}
            labelWidth={60}
            rowHeight={rowHeight}
          />
        </g>
        {shown && (
          <g transform={`translate(0 ${below})`}>
            <Topology session={session} design={shown.design} bridges={shown.detail.bridges} width={WIDTH} />
          </g>
        )}
      </ZoomPane>
    </>
  );
}
