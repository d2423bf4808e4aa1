import type { ReactElement } from 'react';
import { formatQuantity } from '../../model/quantity';
import type { Point } from '../../studies/contract';
import { inSentence } from '../../studies/front';
import { type Box, placeLabel } from './label-place';
import { project, type Projection } from './Series';

const CHARACTER_PX = 6.8;

interface PointLabelProps {
  point: Pick<Point, 'metrics'>;
  projection: Projection;
  /** What the label should not hide. */
  obstacles: readonly Box[];
  className: string;
}

export function PointLabel({ point, projection, obstacles, className }: PointLabelProps): ReactElement {
  const [x, y] = project(projection, point);
  const [left, right] = projection.x.scale.range();
  const [bottom, top] = projection.y.scale.range();
  const text = [projection.yObjective, projection.xObjective]
    .map(({ key, unit, label, integer }) =>
      unit || (integer && label.endsWith('s'))
        ? formatQuantity(point.metrics[key], unit || inSentence(label))
        : `${inSentence(label)} ${formatQuantity(point.metrics[key])}`,
    )
    .join(' at ');
  const place = placeLabel([x, y], CHARACTER_PX * text.length, { left, top, right, bottom }, obstacles);
  // The width is a guess, so the text keeps to the end of its place that is next to the point.
  const anchor = place.left > x ? 'start' : place.right < x ? 'end' : 'middle';
  const anchorX = { start: place.left, end: place.right, middle: (place.left + place.right) / 2 }[anchor];
  return (
    <g className={className}>
      <circle cx={x} cy={y} r={6} />
      <text x={anchorX} y={place.bottom - 3} textAnchor={anchor}>
        {text}
      </text>
    </g>
  );
}
