import { memo, type ReactElement } from 'react';
import { formatShort } from '../../model/quantity';
import type { Axis } from './scales';

export const PLOT_MARGIN = { top: 38, right: 14, bottom: 36, left: 42 };

export const Axes = memo(function Axes({ x, y }: { x: Axis; y: Axis }): ReactElement {
  const [left, right] = x.scale.range();
  const [bottom, top] = y.scale.range();
  return (
    <g className="axes" aria-hidden="true">
      {y.ticks.map((tick) => (
        <g key={tick} transform={`translate(0 ${y.scale(tick)})`}>
          <line className="grid" x1={left} x2={right} />
          <text x={left - 6} dy="0.32em" textAnchor="end">
            {formatShort(tick)}
          </text>
        </g>
      ))}
      {x.ticks.map((tick) => (
        <g key={tick} transform={`translate(${x.scale(tick)} ${bottom})`}>
          <line className="spine" y2={4} />
          <text y={16} textAnchor="middle">
            {formatShort(tick)}
          </text>
        </g>
      ))}
      <path className="spine" d={`M${left} ${top}V${bottom}H${right}`} />
      <text className="axis-title" x={right} y={bottom + 32} textAnchor="end">
        {x.title} →
      </text>
      <text className="axis-title" x={4} y={12}>
        ↑ {y.title}
      </text>
    </g>
  );
});
