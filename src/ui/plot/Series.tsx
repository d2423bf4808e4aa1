import {
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
} from 'd3';
import { memo, type ReactElement } from 'react';
import { nonDominated } from '../../search/pareto';
import type { Objective, Point } from '../../studies/contract';
import { hasMetricsFor } from '../../studies/front';
import type { Axis } from './scales';

/** Each series has its own shape and dashes as well as its own colour. */
const SHAPES = [symbolCircle, symbolSquare, symbolTriangle, symbolDiamond, symbolCross, symbolStar];
const DASHES = [undefined, '5 3', '2 3', '8 3 2 3', '1 3', '10 4'];

export interface Projection {
  x: Axis;
  y: Axis;
  xObjective: Objective;
  yObjective: Objective;
  /** With two objectives a front is a staircase; with more, a cloud. */
  isStaircase: boolean;
}

export function project(
  { x, y, xObjective, yObjective }: Projection,
  { metrics }: Pick<Point, 'metrics'>,
): [number, number] {
  return [x.scale(metrics[xObjective.key]), y.scale(metrics[yObjective.key])];
}

export function markerPath(style: number, area: number): string {
  return symbol(SHAPES[style % SHAPES.length], area)() ?? '';
}

/** When the shapes come round again, each gets another colour. */
export const seriesColour = (style: number): string =>
  `var(--series-${((style + 3 * Math.floor(style / SHAPES.length)) % SHAPES.length) + 1})`;

/** The positions that are at least `gap` pixels from the one before, which is all that can be told apart. */
function spaced(positions: [number, number][], gap: number): [number, number][] {
  let last: [number, number] = [-Infinity, -Infinity];
  return positions.filter((position, index) => {
    if (index < positions.length - 1 && Math.hypot(position[0] - last[0], position[1] - last[1]) < gap)
      return false;
    last = position;
    return true;
  });
}

/** Where a series' markers stand, and the corners of its stairs. */
export function outlineOf(
  points: readonly Point[],
  projection: Projection,
): Record<'markers' | 'stairs', [number, number][]> {
  const positions = points
    .filter((point) => hasMetricsFor([projection.xObjective, projection.yObjective], point))
    .map((point) => project(projection, point))
    .sort((a, b) => a[0] - b[0]);
  // With more objectives than axes, the stairs join the points that are best on these two.
  const [across, down] = [projection.xObjective, projection.yObjective].map(({ goal }) =>
    goal === 'min' ? 1 : -1,
  );
  const best = projection.isStaircase
    ? positions
    : nonDominated(positions, ([x, y]) => [across * x, -down * y]).sort((a, b) => a[0] - b[0]);
  const stairs = spaced(best, 0.7).flatMap(([x, y], at, all): [number, number][] => {
    const [lastX, lastY] = all[Math.max(0, at - 1)];
    return [across > 0 ? [x, lastY] : [lastX, y], [x, y]];
  });
  const end = stairs.at(-1);
  if (end && across > 0) stairs.push([projection.x.scale.range()[1], end[1]]);
  return { markers: spaced(positions, 6), stairs };
}

interface SeriesProps {
  points: readonly Point[];
  projection: Projection;
  style: number | 'ghost';
}

export const Series = memo(function Series({ points, projection, style }: SeriesProps): ReactElement {
  const { markers, stairs: corners } = outlineOf(points, projection);
  const stairs = corners.map(([x, y], at) => `${at ? 'L' : 'M'}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
  const isGhost = style === 'ghost';
  const marker = markerPath(isGhost ? 0 : style, projection.isStaircase && points.length > 30 ? 22 : 44);
  return (
    <g
      className={isGhost ? 'series ghost' : 'series'}
      style={{ color: isGhost ? 'var(--ink-faint)' : seriesColour(style) }}
    >
      <path
        className="stairs"
        d={stairs || undefined}
        strokeDasharray={isGhost ? '3 3' : DASHES[style % DASHES.length]}
      />
      {(!isGhost || !projection.isStaircase) &&
        markers.map(([x, y], index) => (
          <path
            key={index}
            className="marker"
            d={marker}
            transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}
          />
        ))}
    </g>
  );
});

export function SeriesMark({ style }: { style: number | 'ghost' }): ReactElement {
  return (
    <g className="series" style={{ color: style === 'ghost' ? 'var(--ink-faint)' : seriesColour(style) }}>
      <path
        className="stairs"
        d="M-7 0H7"
        strokeDasharray={style === 'ghost' ? '3 3' : DASHES[style % DASHES.length]}
      />
      {style !== 'ghost' && <path className="marker" d={markerPath(style, 34)} />}
    </g>
  );
}

export function SeriesSwatch({ style }: { style: number | 'ghost' }): ReactElement {
  return (
    <svg className="swatch" viewBox="-7 -6 14 12" aria-hidden="true">
      <SeriesMark style={style} />
    </svg>
  );
}
