import { type ReactElement, type ReactNode, useRef } from 'react';
import { Axes, PLOT_MARGIN } from '../plot/Axes';
import { type Axis, makeAxis } from '../plot/scales';
import { useSize } from '../widgets/use-size';

interface ChartAxis {
  label: string;
  unit: string;
  domain: [number, number];
}

interface StepChartProps {
  x: ChartAxis;
  y: ChartAxis;
  /** What the marks mean. */
  legend: ReactNode;
  children(x: Axis['scale'], y: Axis['scale']): ReactNode;
}

const TOP_MARGIN = 24;

/** A small chart that fills its part of a stepper. */
export function StepChart({ x, y, legend, children }: StepChartProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const across = makeAxis(x, x.domain, [PLOT_MARGIN.left, width - PLOT_MARGIN.right], false);
  const up = makeAxis(y, y.domain, [height - PLOT_MARGIN.bottom, TOP_MARGIN], false);
  return (
    <div className="step-chart" ref={frame}>
      {width > 0 && (
        <svg
          width={width}
          height={height}
          role="img"
          aria-label={`${y.label} against ${x.label.toLowerCase()}`}
        >
          <Axes x={across} y={up} />
          {children(across.scale, up.scale)}
        </svg>
      )}
      <span className="step-legend">{legend}</span>
    </div>
  );
}
