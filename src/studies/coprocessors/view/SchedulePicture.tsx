import type { ReactElement } from 'react';
import { jobPart } from '../../../model/jobs';
import { formatNumber, formatShort } from '../../../model/quantity';
import { largest } from '../../../search/collections';
import { Gantt, type GanttBar, ganttHeight } from '../../../ui/diagram/Gantt';
import { useDragAndDrop } from '../../../ui/diagram/use-drag-and-drop';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { type Run, timeOf } from '../evaluate';
import { placeJob } from './edits';
import type { Props } from './props';

const WIDTH = 384;
const HEADING = 16;
const GAP = 10;

/** Lays lengths end to end. */
function inRow<Bar>(lengths: (readonly [number, Bar])[]): (Bar & { start: number; end: number })[] {
  let end = 0;
  return lengths.map(([length, bar]) => ({ ...bar, start: end, end: (end += length) }));
}

export function SchedulePicture({ input, design, explained }: Props): ReactElement {
  const { itemProps, targetProps, label } = useDragAndDrop((job, target) => {
    const slot = explained?.design.processors.flat().find((other) => other.job === job);
    if (explained && slot) placeJob(explained.design, slot, Number(target));
  });
  if (!design || !explained) return <p className="placeholder">No design fits this budget.</p>;
  const { processors } = explained.detail;
  const names = ('jobs' in input ? input.jobs : input.programs).map(({ name }) => name);
  const barOf = (
    { job, configuration }: Run,
    row: number,
    title: string,
  ): Omit<GanttBar, 'start' | 'end'> => ({
    row,
    title,
    label: job,
    look: configuration && 'solid',
    part: jobPart(job),
    colour: seriesColour(names.indexOf(job)),
  });
  const schedule: GanttBar[] = processors.flatMap(({ runs }, row) =>
    inRow(
      runs.map((run) => [
        timeOf(run),
        { ...barOf(run, row, `${run.job} takes ${formatNumber(timeOf(run))}`), props: itemProps(run.job) },
      ]),
    ),
  );
  const accelerated = processors
    .flatMap(({ runs }) => runs.filter(({ configuration }) => configuration))
    .sort((a, b) => names.indexOf(a.job) - names.indexOf(b.job));
  const strip = (key: 'saved' | 'area', verb: string): GanttBar[] =>
    inRow(
      accelerated.map((run) => {
        const amount = run.configuration?.[key] ?? 0;
        const look = key === 'saved' ? 'outline' : 'solid';
        return [amount, { ...barOf(run, 0, `${run.job} ${verb} ${formatNumber(amount)}`), look }] as const;
      }),
    );
  const labelWidth = processors.some(({ kind }) => kind) ? 62 : 34;
  const charts = [
    {
      heading: 'All done by',
      rows: processors.map(({ kind }, row) => ({ label: `P${row + 1} ${kind}`, props: targetProps(row) })),
      bars: schedule,
      rowHeight: Math.max(20, Math.min(40, 104 / processors.length)),
    },
    { heading: 'Time saved:', rows: [{ label: 'All' }], bars: strip('saved', 'saves'), rowHeight: 28 },
    {
      heading: 'Area used:',
      rows: [{ label: 'FPGA' }],
      bars: strip('area', 'takes an area of'),
      rowHeight: 28,
    },
  ];
  const stacked = inRow(
    charts.map((chart) => [HEADING + ganttHeight(chart.rows.length, chart.rowHeight) + GAP, chart]),
  );
  return (
    <>
      <div className="picture-key">Solid jobs have a coprocessor. Drag a job to another processor.</div>
      <ZoomPane label="Schedule and FPGA" width={WIDTH} height={stacked[2].end - GAP} fit="width">
        {stacked.map(({ heading, start, rows, bars, rowHeight }) => {
          const span = largest(bars, ({ end }) => end);
          return (
            <g key={heading} transform={`translate(0 ${start + HEADING})`}>
              <text className="picture-heading" y={-5}>
                {heading} {formatShort(span)}
              </text>
              <Gantt
                {...{ rows, bars, span, rowHeight, labelWidth }}
                width={WIDTH}
                ticks={span > 0 ? undefined : []}
              />
            </g>
          );
        })}
      </ZoomPane>
      {label}
    </>
  );
}
