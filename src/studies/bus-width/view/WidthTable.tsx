import type { ReactElement } from 'react';
import { formatCount } from '../../../model/quantity';
import type { Props } from './props';

/** The paper's Table 1. */
export function WidthTable({ knobs: { deadline, maxBuses }, explained }: Props): ReactElement | null {
  if (!explained) return null;
  const marked = (value: number, limit: number | null): string =>
    formatCount(value) + (value > (limit ?? Infinity) ? ' ✗' : '');
  return (
    <table className="placement-table">
      <caption className="notes">With every transfer as soon as it can start; ✗ breaks a limit</caption>
      <thead>
        <tr>
          {['Width', 'Time', 'Overlaps', 'Contained', 'Buses'].map((heading) => (
            <th key={heading} className="numeric">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {explained.detail.rows.map(({ width, time, overlaps, containments, buses }) => (
          <tr
            key={width}
            className={width === explained.design.width ? 'hovered' : undefined}
            aria-current={width === explained.design.width}
          >
            {[width, marked(time, deadline), overlaps, containments, marked(buses, maxBuses)].map(
              (cell, column) => (
                <td key={column} className="numeric">
                  {cell}
                </td>
              ),
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
