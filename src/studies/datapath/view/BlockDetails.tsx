import { type ReactElement, useRef } from 'react';
import { formatCount } from '../../../model/quantity';
import { largest } from '../../../search/collections';
import { Gantt, ganttHeight } from '../../../ui/diagram/Gantt';
import { seriesColour } from '../../../ui/plot/Series';
import { useSize } from '../../../ui/widgets/use-size';
import { nodePart } from '../../dataflow-input';
import { type Design, NOUNS, RESOURCES, UNITS } from '../design';
import type { BlockDetail } from '../explain';
import { type Props, useShownBlock } from './shown-block';
import { rowOf, unitsOf } from './units';

const ROW = 18;
const HISTOGRAM = 34;
const LABELS = 84;

function Histograms({
  design,
  histograms,
  width,
}: { design: Design; width: number } & Required<Pick<BlockDetail, 'histograms'>>): ReactElement {
  const shown = RESOURCES.filter((resource) => histograms[resource].some(Boolean));
  return (
    <svg
      width={width}
      height={shown.length * HISTOGRAM}
      role="img"
      aria-label="Usage histograms"
      data-picture="Usage histograms"
    >
      {shown.map((resource, row) => {
        const [usage, count] = [histograms[resource], design[resource]];
        const [step, scale] = [
          (width - LABELS) / usage.length,
          (HISTOGRAM - 6) / largest(usage, Number, count),
        ];
        const bars = (from: number, to: number): string =>
          usage
            .map((inUse, cycle) =>
              inUse > from
                ? `M${LABELS + cycle * step} ${-from * scale}V${-Math.min(inUse, to) * scale}h${0.85 * step}V${-from * scale}z`
                : '',
            )
            .join('');
        return (
          <g key={resource} className="usage" transform={`translate(0 ${(row + 1) * HISTOGRAM - 2})`}>
            <text y={-4}>{formatCount(count, NOUNS[resource]).replace('memory', 'mem.')}</text>
            <path className="fits" d={bars(0, count)} />
            <path className="spills" d={bars(count, Infinity)} />
            <path className="limit" d={`M${LABELS} ${-count * scale}H${width}`} />
          </g>
        );
      })}
    </svg>
  );
}

export function BlockDetails({ explained }: Props): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const { width } = useSize(frame);
  const block = useShownBlock(explained?.detail.blocks);
  const design = explained?.design;
  const rows = design ? unitsOf(design) : [];
  return (
    <div ref={frame} className="block-details">
      {design && block && width > 0 && (
        <>
          <p className="notes">
            {block.name} takes {formatCount(block.length, 'cycle')} and runs{' '}
            {formatCount(block.weight, 'time')}. Hover an operation to light its route.
          </p>
          <svg
            width={width}
            height={ganttHeight(rows.length, ROW)}
            role="img"
            aria-label="Schedule"
            data-picture="Schedule"
          >
            <Gantt
              rows={rows}
              span={block.length}
              width={width}
              labelWidth={42}
              rowHeight={ROW}
              bars={block.tasks.map((task) => ({
                row: rowOf(design, task),
                start: task.start,
                end: task.start + task.occupancy,
                label: task.label,
                title: `${task.id}: ${task.label} in cycle ${task.start}`,
                colour: seriesColour(UNITS.indexOf(task.unit)),
                part: nodePart(block.name, task.id),
              }))}
            />
          </svg>
          {block.histograms && (
            <>
              <p className="notes">
                Its usage in each cycle on the initial datapath. What stands above a line spills into later
                cycles.
              </p>
              <Histograms design={design} histograms={block.histograms} width={width} />
            </>
          )}
        </>
      )}
    </div>
  );
}
