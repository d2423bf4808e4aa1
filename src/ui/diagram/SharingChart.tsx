import type { ReactElement } from 'react';
import { groupBy, largest } from '../../search/collections';
import { seriesColour } from '../plot/Series';
import { hoverProps, useHighlight } from '../store/highlight';
import { clipped } from './clipped';
import { ZoomPane } from './ZoomPane';
import './sharing-chart.css';

interface SharingChartProps {
  label: string;
  /** Over the rows' bars, and over their notes. */
  headings: [string, string];
  rows: { name: string; parts: string[]; title: string; weight: number; note: string }[];
  /** The kind of unit in each column. */
  columns: string[];
  /** Units of one column must not have rows between each other's. */
  units: { column: number; rows: number[]; title: string }[];
}

const ROW = 16;
const COLUMN = 13;
const HEAD = 40;
const NAMES = 104;
const TAIL = 50;
const LEAST_WIDTH = 370;
const MOST_CHARACTERS = 15;

/** A row for each user of some hardware, with a dot on each unit that it uses. A line joins those that share one. */
export function SharingChart({ label, headings, rows, columns, units }: SharingChartProps): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const width = Math.max(LEAST_WIDTH, NAMES + COLUMN * columns.length + TAIL);
  const pitch = Math.min(3 * COLUMN, (width - NAMES - TAIL) / Math.max(1, columns.length));
  const xOf = (column: number): number => NAMES + pitch * (column + 0.5);
  const yOf = (row: number): number => HEAD + ROW * (row + 0.5);
  const heaviest = largest(rows, ({ weight }) => weight) || 1;
  const kinds = [...groupBy(units, ({ column }) => columns[column])];
  return (
    <ZoomPane label={label} width={width} height={HEAD + ROW * rows.length} fit="width">
      <g className="sharing-chart">
        <text className="heading" y={HEAD - 5}>
          {headings[0]}
        </text>
        <text className="heading" x={width} y={HEAD - 5} textAnchor="end">
          {headings[1]}
        </text>
        {rows.map(({ name, parts, title, weight, note }, row) => (
          <g key={name} transform={`translate(0 ${HEAD + ROW * row})`} {...hoverProps(...parts)}>
            <title>{title}</title>
            <rect className={hovered.includes(parts[0]) ? 'row hovered' : 'row'} width={width} height={ROW} />
            <rect className="heat" y={1} width={((NAMES - 4) * weight) / heaviest} height={ROW - 2} />
            <text x={2} y={12}>
              {name.length > MOST_CHARACTERS ? `…${name.slice(1 - MOST_CHARACTERS)}` : name}
            </text>
            <text x={width} y={12} textAnchor="end">
              {note}
            </text>
          </g>
        ))}
        {kinds.map(([kind, own], style) => (
          <g key={kind} className="modules" style={{ color: seriesColour(style) }}>
            <text transform={`translate(${xOf(columns.indexOf(kind)) + 1} ${HEAD - 3}) rotate(-50)`}>
              {clipped(kind, 8)}
            </text>
            {own.map(({ column, rows: users, title }, unit) => (
              <g key={unit} {...hoverProps(...users.flatMap((row) => rows[row].parts))}>
                <title>{title}</title>
                <line
                  x1={xOf(column)}
                  x2={xOf(column)}
                  y1={yOf(Math.min(...users))}
                  y2={yOf(Math.max(...users))}
                />
                {users.map((row) => (
                  <circle
                    key={row}
                    className={users.length > 1 ? 'shared' : ''}
                    cx={xOf(column)}
                    cy={yOf(row)}
                    r={4}
                  />
                ))}
              </g>
            ))}
          </g>
        ))}
      </g>
    </ZoomPane>
  );
}
