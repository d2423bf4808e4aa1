import { type ScaleLinear, scaleLinear } from 'd3';
import type { ReactElement, SVGProps } from 'react';
import { formatShort } from '../../model/quantity';
import { hoverProps, useHighlight } from '../store/highlight';
import { clipped } from './clipped';
import './gantt.css';

export interface GanttBar {
  row: number;
  start: number;
  end: number;
  label?: string;
  title: string;
  colour: string;
  /** An outline stands for time that is not spent. */
  look?: 'solid' | 'outline';
  /** What it lights in the other panes. */
  part?: string;
  props?: SVGProps<SVGGElement>;
}

interface GanttProps {
  rows: { label: string; props?: SVGProps<SVGRectElement> }[];
  bars: readonly GanttBar[];
  /** The axis runs from 0 to here. */
  span: number;
  width: number;
  labelWidth?: number;
  rowHeight?: number;
  /** Times that get a line across all rows. */
  marks?: readonly number[];
  /** Without them, round times are chosen. */
  ticks?: readonly number[];
}

const AXIS = 16;
const RIGHT = 14;
const ROW = 22;
const CHARACTER_PX = 6;

export const ganttHeight = (rows: number, rowHeight = ROW): number => AXIS + rows * rowHeight;

export const ganttScale = (span: number, width: number, labelWidth: number): ScaleLinear<number, number> =>
  scaleLinear([0, span || 1], [labelWidth, width - RIGHT]);

/** Bars on rows under one axis, as a group for a larger drawing. */
export function Gantt({
  rows,
  bars,
  span,
  width,
  labelWidth = 28,
  rowHeight = ROW,
  marks = [],
  ticks,
}: GanttProps): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const x = ganttScale(span, width, labelWidth);
  const bottom = ganttHeight(rows.length, rowHeight);
  const top = (row: number): number => AXIS + row * rowHeight;
  return (
    <g className="gantt">
      <g className="axes">
        {(ticks ?? x.ticks(5)).map((time) => (
          <g key={time} transform={`translate(${x(time)} 0)`}>
            <line className="grid" y1={AXIS - 3} y2={bottom} />
            <text y={10} textAnchor="middle">
              {formatShort(time)}
            </text>
          </g>
        ))}
      </g>
      {rows.map(({ label, props }, row) => (
        <g key={row}>
          <rect className="gantt-row" y={top(row)} width={width} height={rowHeight} {...props} />
          <text y={top(row + 0.5) + 4}>{clipped(label, labelWidth / CHARACTER_PX)}</text>
        </g>
      ))}
      {bars.map(({ row, start, end, label = '', title, colour, look, part, props }, index) => {
        const length = Math.max(1, x(end) - x(start) - 1);
        const room = Math.floor((length - 3) / CHARACTER_PX);
        return (
          <g
            key={index}
            className={['gantt-bar', look, part && hovered.includes(part) && 'hovered']
              .filter(Boolean)
              .join(' ')}
            style={{ color: colour }}
            {...(part && hoverProps(part))}
            {...props}
          >
            <title>{title}</title>
            <rect x={x(start)} y={top(row) + 2} width={length} height={rowHeight - 4} rx={2} />
            {room >= Math.min(4, label.length) && (
              <text x={x(start) + 2} y={top(row + 0.5) + 4}>
                {clipped(label, room)}
              </text>
            )}
          </g>
        );
      })}
      {marks.map((time) => (
        <line key={time} className="gantt-mark" x1={x(time)} x2={x(time)} y1={AXIS - 3} y2={bottom} />
      ))}
    </g>
  );
}
