import { type PointerEvent, type ReactElement, useMemo, useRef } from 'react';
import { formatCount, formatShort } from '../../model/quantity';
import type { Point } from '../../studies/contract';
import { thinForDisplay } from '../../studies/report';
import { domainOf, makeAxis, rounded, valuesOf } from '../plot/scales';
import { useStudyView } from '../shell/lazy-parts';
import { useDerived } from '../store/derived';
import { hover } from '../store/highlight';
import { pickPoint } from '../store/selection';
import { NumberField } from '../widgets/NumberField';
import { useSize } from '../widgets/use-size';
import { brush, clearBrush, isBrushed, useBrush } from './brush';

const MARGIN = { top: 34, bottom: 10, side: 48 };
const MOST_LINES = 400;
const BRUSH_WIDTH = 14;

/** One axis for each objective and one line for each design. Dragging along an axis brushes a range. */
export function ParallelPlot(): ReactElement {
  const { study, objectives, result, point } = useDerived();
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const ranges = useBrush((state) => state.ranges);
  const view = useStudyView(study.id);
  const anchor = useRef<number | null>(null);
  const points = useMemo(() => result?.front.points ?? [], [result]);
  const axes = objectives.map((objective, index) => ({
    objective,
    x: MARGIN.side + (index * (size.width - 2 * MARGIN.side)) / (objectives.length - 1),
    ...makeAxis(
      objective,
      domainOf(valuesOf([points], objective.key), false),
      [size.height - MARGIN.bottom, MARGIN.top],
      false,
    ),
  }));
  const pathOf = ({ metrics }: Point): string =>
    `M${axes.map(({ x, scale, objective }) => `${x} ${scale(metrics[objective.key]).toFixed(1)}`).join('L')}`;
  const heightAt = ({ clientY }: PointerEvent): number =>
    clientY - (frame.current?.getBoundingClientRect().top ?? 0);
  const inside = points.filter((each) => isBrushed(ranges, each)).length;

  return (
    <>
      <div className="plot parallel" ref={frame}>
        {size.width > 0 && (
          <svg
            {...size}
            role="img"
            aria-label={`Parallel coordinates of ${formatCount(points.length, 'design')}`}
            data-picture="Parallel coordinates"
          >
            {thinForDisplay(points, objectives, MOST_LINES).map((index) => (
              <path
                key={index}
                className={isBrushed(ranges, points[index]) ? 'design-line' : 'design-line outside'}
                d={pathOf(points[index])}
                onClick={() => pickPoint(points[index])}
                onPointerEnter={() => hover(view?.partsOf(points[index].design))}
                onPointerLeave={() => hover()}
              />
            ))}
            {point && <path className="design-line current" d={pathOf(point)} />}
            {axes.map(({ objective: { key, label, unit }, x, scale, ticks }) => {
              const [low, high] = (ranges[key] ?? [0, 0]).map((value) => scale(value));
              const [bottom, top] = scale.range();
              return (
                <g key={key} className="axes" transform={`translate(${x} 0)`}>
                  <path className="spine" d={`M0 ${top}V${bottom}`} />
                  <text className="axis-title" y={12} textAnchor="middle">
                    {label}
                  </text>
                  <text y={25} textAnchor="middle">
                    {unit}
                  </text>
                  {ticks.map((tick) => (
                    <text key={tick} className="on-lines" x={-9} y={scale(tick)} dy="0.32em" textAnchor="end">
                      {formatShort(tick)}
                    </text>
                  ))}
                  {ranges[key] && (
                    <rect
                      className="brushed"
                      x={-BRUSH_WIDTH / 2}
                      width={BRUSH_WIDTH}
                      y={high}
                      height={Math.max(0, low - high)}
                    />
                  )}
                  <rect
                    className="brush-track"
                    x={-BRUSH_WIDTH}
                    width={2 * BRUSH_WIDTH}
                    y={top}
                    height={Math.max(0, bottom - top)}
                    onPointerDown={(event) => {
                      event.currentTarget.setPointerCapture(event.pointerId);
                      anchor.current = heightAt(event);
                      brush(key, undefined);
                    }}
                    onPointerMove={(event) => {
                      if (anchor.current === null) return;
                      const [a, b] = [anchor.current, heightAt(event)].map((y) => rounded(scale.invert(y)));
                      brush(key, [Math.min(a, b), Math.max(a, b)]);
                    }}
                    onLostPointerCapture={() => (anchor.current = null)}
                  />
                </g>
              );
            })}
          </svg>
        )}
      </div>
      <details className="explore-note">
        <summary>
          {inside} of {formatCount(points.length, 'design')}. Drag along an axis, or type ranges
        </summary>
        {axes.map(({ objective: { key, label }, scale }) => {
          const [low, high] = ranges[key] ?? scale.domain().map(rounded);
          return (
            <div key={key} className="button-row">
              <span className="spacer">{label}</span>
              <NumberField
                label={`Least ${label.toLowerCase()}`}
                value={low}
                onCommit={(value) => brush(key, [value ?? low, high])}
              />
              <NumberField
                label={`Most ${label.toLowerCase()}`}
                value={high}
                onCommit={(value) => brush(key, [low, value ?? high])}
              />
            </div>
          );
        })}
        <button type="button" className="link" onClick={clearBrush}>
          Clear the ranges
        </button>
      </details>
    </>
  );
}
