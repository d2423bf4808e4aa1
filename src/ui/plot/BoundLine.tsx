import type { ReactElement } from 'react';
import { formatShort } from '../../model/quantity';
import { range } from '../../search/collections';
import type { Goal } from '../../studies/front';
import type { Box } from './label-place';
import type { Axis } from './scales';
import type { Projection } from './Series';

const HANDLE = { width: 84, height: 20 };

const farEndOf = ({ bounded }: Goal, { scale }: Axis): number =>
  scale.range()[bounded.goal === 'min' ? 1 : 0];

/** The handle of a bound on the y axis lies within the plot, where a label could hide it. */
export function handleBoxes(goal: Goal, { x, y, yObjective }: Projection): Box[] {
  if (goal.bounded.key !== yObjective.key) return [];
  const at = goal.bound === null ? farEndOf(goal, y) : y.scale(goal.bound);
  const [, right] = x.scale.range();
  const [top, bottom] = [at - HANDLE.height / 2, at + HANDLE.height / 2];
  // In strips, so that it weighs more than a line does.
  return range(4).map((strip) => ({ left: right - (HANDLE.width * (strip + 1)) / 4, right, top, bottom }));
}

/** The constraint, with the side that it rules out shaded. The slider is its twin for the keyboard. */
export function BoundLine({
  goal,
  projection,
  invites,
}: {
  goal: Goal;
  projection: Projection;
  invites: boolean;
}): ReactElement | null {
  const { bounded, bound } = goal;
  const isVertical = bounded.key === projection.xObjective.key;
  if (!isVertical && bounded.key !== projection.yObjective.key) return null;
  const [left, right] = projection.x.scale.range();
  const [bottom, top] = projection.y.scale.range();
  const axis = isVertical ? projection.x : projection.y;
  const far = farEndOf(goal, axis);
  const at = bound === null ? far : axis.scale(bound);
  const [from, length] = [Math.min(at, far), Math.abs(far - at)];
  const centre = isVertical
    ? [Math.max(HANDLE.width / 2 + 4, Math.min(right + 10 - HANDLE.width / 2, at)), top - HANDLE.height / 2]
    : [right - HANDLE.width / 2, at];
  const value = bound === null ? 'no limit' : `${bounded.goal === 'min' ? '≤' : '≥'} ${formatShort(bound)}`;
  return (
    <g className={isVertical ? 'bound across' : 'bound along'} aria-hidden="true">
      {isVertical ? (
        <rect className="excluded" x={from} width={length} y={top} height={bottom - top} />
      ) : (
        <rect className="excluded" y={from} height={length} x={left} width={right - left} />
      )}
      <path className="bound-line" d={isVertical ? `M${at} ${top}V${bottom}` : `M${left} ${at}H${right}`} />
      <g className="bound-handle" transform={`translate(${centre.join(' ')})`}>
        <rect x={-HANDLE.width / 2} y={-HANDLE.height / 2} {...HANDLE} rx={HANDLE.height / 2} />
        <text dy="0.34em" textAnchor="middle" className={invites ? 'paper-only' : undefined}>
          {value}
        </text>
        {invites && (
          <text dy="0.34em" textAnchor="middle" className="screen-only">
            {isVertical ? '◂ drag me ▸' : '▴ drag me ▾'}
          </text>
        )}
      </g>
    </g>
  );
}
