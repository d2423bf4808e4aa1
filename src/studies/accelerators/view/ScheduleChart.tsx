import { type ReactElement, useRef } from 'react';
import { formatCount } from '../../../model/quantity';
import { groupBy, range } from '../../../search/collections';
import { useSize } from '../../../ui/widgets/use-size';
import type { ScheduledOperation, UnitDetail } from '../detail';
import { clipped } from '../../../ui/diagram/clipped';

const ROW = 15;
const LABELS = 96;
const AXIS = 16;
const MOST_ROWS = 14;

export function describeUnit({ kind, line, unroll, lanes, interval, length, limit }: UnitDetail): string {
  const copies = [unroll > 1 && `unrolled ×${unroll}`, lanes > 1 && `${lanes} lanes`].filter(Boolean);
  const pace =
    kind === 'pipeline'
      ? [`II ${interval}${limit ? `, set by ${limit}` : ''}`, `depth ${length}`]
      : [formatCount(length, 'cycle')];
  return `${{ pipeline: 'Pipeline', loop: 'Loop', block: 'Block', held: 'Block' }[kind]} at line ${line}: ${[...copies, ...pace].join(', ')}`;
}

/** One pass against clock cycles. Like operations share a row, and a number says how many start together. */
export function ScheduleChart({ unit, name }: { unit: UnitDetail; name: string }): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const { width } = useSize(frame);
  const { operations, length, interval, kind } = unit;
  const rows = [...groupBy(operations, ({ label }) => label)].slice(0, MOST_ROWS);
  const cycles = Math.max(length, kind === 'pipeline' ? interval : 1);
  const step = Math.min(44, (width - LABELS - 10) / cycles);
  const every =
    [1, 2, 5, 10, 20, 50, 100, 200, 500].find((count) => count * step >= 20) ?? Math.ceil(cycles / 4);
  const height = AXIS + rows.length * ROW + 2;
  const x = (cycle: number): number => LABELS + cycle * step;
  const bar = (together: ScheduledOperation[], key: number): ReactElement => {
    const [{ start, finish, kind: type }] = together;
    const barWidth = Math.max(2, (finish - start) * step - 1);
    return (
      <g key={key}>
        <rect
          className={`operation ${type}`}
          x={x(start) + 0.5}
          y={1.5}
          width={barWidth}
          height={ROW - 3}
          rx={2}
        />
        {together.length > 1 && Math.min(barWidth, step) >= 12 && (
          <text className="multiplicity" x={x(start) + 3} y={ROW - 4}>
            {together.length}
          </text>
        )}
      </g>
    );
  };
  return (
    <div ref={frame} className="schedule" style={{ height }}>
      {width > 0 && (
        <svg
          width={width}
          height={height}
          role="img"
          aria-label={`Schedule. ${describeUnit(unit)}`}
          data-picture={`Schedule of ${name}, line ${unit.line}`}
        >
          {kind === 'pipeline' && (
            <rect
              className="interval"
              x={x(0)}
              y={AXIS - 2}
              width={interval * step}
              height={height - AXIS + 2}
            />
          )}
          <text className="tick" x={LABELS - 10} y={10} textAnchor="end">
            cycle
          </text>
          {range(Math.floor(cycles / every) + 1).map((tick) => (
            <g key={tick} transform={`translate(${x(tick * every)} 0)`}>
              <line className="cycle-line" y1={AXIS - 2} y2={height} />
              <text className="tick" y={10} textAnchor="middle">
                {tick * every}
              </text>
            </g>
          ))}
          {rows.map(([label, members], row) => (
            <g key={label} transform={`translate(0 ${AXIS + row * ROW})`}>
              <text className="operation-name" x={LABELS - 6} y={ROW - 4} textAnchor="end">
                {clipped(label, 15)}
              </text>
              {[...groupBy(members, ({ start }) => start).values()].map(bar)}
            </g>
          ))}
        </svg>
      )}
    </div>
  );
}
