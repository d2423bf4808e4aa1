import { type PointerEvent, type ReactElement, useMemo, useRef, useState } from 'react';
import { formatCount } from '../../model/quantity';
import type { Point } from '../../studies/contract';
import { inSentence, hasMetricsFor } from '../../studies/front';
import { useStudyView } from '../shell/lazy-parts';
import { useDerived } from '../store/derived';
import { endGesture, useDocument } from '../store/document';
import { hover, useHighlight } from '../store/highlight';
import { pinName } from '../store/pins';
import { pickPoint, setBound } from '../store/selection';
import { useSession } from '../store/session';
import { useShown } from '../store/shown';
import { useSize } from '../widgets/use-size';
import { Axes } from './Axes';
import { BoundLine, handleBoxes } from './BoundLine';
import { PaperLegend } from './Legend';
import { boxesOf } from './label-place';
import { PointLabel } from './PointLabel';
import { rounded } from './scales';
import { markerPath, outlineOf, project, type Projection, Series } from './Series';
import { useOverlays, useProjection } from './use-projection';
import './plot.css';

const REACH_PX = 12;
const DRAG_PX = 3;
const NO_POINTS: Point[] = [];

function nearestPoint(
  points: readonly Point[],
  projection: Projection,
  [x, y]: [number, number],
): Point | null {
  let [nearest, least]: [Point | null, number] = [null, REACH_PX];
  for (const point of points) {
    const [pointX, pointY] = project(projection, point);
    const distance = Math.hypot(pointX - x, pointY - y);
    if (distance < least) [nearest, least] = [point, distance];
  }
  return nearest;
}

/** Rings the points whose designs hold the part that is hovered in another pane. */
function LitPoints({
  points,
  projection,
  study,
}: {
  points: readonly Point[];
  projection: Projection;
  study: string;
}): ReactElement | null {
  const hovered = useHighlight((state) => state.hovered);
  const view = useStudyView(study);
  const path = useMemo(() => {
    if (!view || hovered.length !== 1) return '';
    const lit = points.filter(({ design }) => view.partsOf(design).includes(hovered[0]));
    return [
      ...new Set(lit.map((point) => `M${project(projection, point).map(Math.round).join(' ')}h0`)),
    ].join('');
  }, [view, hovered, points, projection]);
  return path ? <path className="lit-points" d={path} /> : null;
}

export function FrontPlot(): ReactElement {
  const { study, goal, result, point } = useDerived();
  const shown = useShown();
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const pins = useDocument((state) => state.document.pins);
  const isUntouched = useDocument(
    ({ document, past }) => past.length === 0 && !(study.constraint.knob in document.knobs),
  );
  const ownMetrics =
    shown.isEdited && shown.metrics && hasMetricsFor(goal.objectives, { metrics: shown.metrics })
      ? shown.metrics
      : null;
  const extra = useMemo(
    () => [...(pins ?? []), ...(ownMetrics ? [{ metrics: ownMetrics }] : [])],
    [pins, ownMetrics],
  );
  const projection = useProjection(size, extra);
  const overlays = useOverlays();
  const ghost = useSession((state) => state.ghost);
  const stale = useSession((state) => state.stale);
  const view = useStudyView(study.id);
  const [hovered, setHovered] = useState<Point | null>(null);
  const press = useRef<{ at: [number, number]; point: Point | null; dragging: boolean } | null>(null);
  const points = result?.front.points ?? NO_POINTS;
  const drawn = useMemo(
    () =>
      [points, ...overlays.map((overlay) => overlay.points)].flatMap((series) => {
        const { markers, stairs } = outlineOf(series, projection);
        return boxesOf(markers, stairs);
      }),
    [points, overlays, projection],
  );
  const obstacles = [...drawn, ...handleBoxes(goal, projection)];

  const positionOf = ({ clientX, clientY, currentTarget }: PointerEvent): [number, number] => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const dragTo = ([x, y]: [number, number]): void => {
    if (goal.bounded.key === projection.xObjective.key)
      setBound(rounded(projection.x.scale.invert(x)), 'bound');
    if (goal.bounded.key === projection.yObjective.key)
      setBound(rounded(projection.y.scale.invert(y)), 'bound');
  };
  const light = (next: Point | null): void => {
    setHovered(next);
    hover(next && view ? view.partsOf(next.design) : undefined);
  };
  const onPointerMove = (event: PointerEvent): void => {
    const at = positionOf(event);
    if (!press.current) return light(nearestPoint(points, projection, at));
    press.current.dragging ||= Math.hypot(at[0] - press.current.at[0], at[1] - press.current.at[1]) > DRAG_PX;
    if (press.current.dragging) dragTo(at);
  };
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const at = positionOf(event);
    const onHandle = (event.target as Element).closest('.bound-handle') !== null;
    press.current = { at, point: onHandle ? null : nearestPoint(points, projection, at), dragging: false };
    light(null);
    if (!press.current.point && !onHandle) dragTo(at);
  };
  const release = (): void => {
    if (press.current?.point && !press.current.dragging) pickPoint(press.current.point);
    press.current = null;
    endGesture();
  };

  const description = `${projection.yObjective.label} against ${inSentence(projection.xObjective.label)}: a front of ${formatCount(points.length, 'design')}`;
  return (
    <div className="plot" ref={frame}>
      {size.width > 0 && (
        <svg
          {...size}
          role="img"
          aria-label={description}
          data-picture="Front"
          className={hovered ? 'pointing' : undefined}
          onPointerDown={onPointerDown}
          onPointerMove={onPointerMove}
          onPointerUp={release}
          onPointerCancel={release}
          onPointerLeave={() => light(null)}
        >
          <Axes x={projection.x} y={projection.y} />
          <PaperLegend projection={projection} />
          {ghost && <Series points={ghost.points} projection={projection} style="ghost" />}
          <g className={stale ? 'fading faded' : 'fading'}>
            {overlays.map(
              ({ value, points: others, style }) =>
                others.length > 0 && (
                  <Series key={value} points={others} projection={projection} style={style} />
                ),
            )}
            {!hovered && <LitPoints points={points} projection={projection} study={study.id} />}
            <Series points={points} projection={projection} style={0} />
          </g>
          {result && <BoundLine goal={goal} projection={projection} invites={isUntouched} />}
          {pins?.map(
            (pin, index) =>
              hasMetricsFor(goal.objectives, pin) && (
                <g
                  key={index}
                  className="pinned"
                  transform={`translate(${project(projection, pin).join(' ')})`}
                >
                  <path d="M0 0l-7 10v11h14V10z" />
                  <text y={18} textAnchor="middle">
                    {pinName(index)}
                  </text>
                </g>
              ),
          )}
          {point && !hovered && (
            <PointLabel {...{ point, projection, obstacles }} className="selected-point" />
          )}
          {hovered && <PointLabel point={hovered} {...{ projection, obstacles }} className="hovered-point" />}
          {ownMetrics && (
            <g
              className="own-point"
              transform={`translate(${project(projection, { metrics: ownMetrics }).join(' ')})`}
            >
              <path d={markerPath(5, 80)} />
              <text y={20} textAnchor="middle">
                yours
              </text>
            </g>
          )}
        </svg>
      )}
    </div>
  );
}
