import { extent, line } from 'd3';
import { type ReactElement, useMemo, useRef } from 'react';
import { boundingBox } from '../../../hardware/floorplan/geometry';
import { formatCount, formatNumber } from '../../../model/quantity';
import { StepChart } from '../../../ui/stepper/StepChart';
import { hoverProps } from '../../../ui/store/highlight';
import type { StepProps } from '../../../ui/view-contract';
import { useSize } from '../../../ui/widgets/use-size';
import { corePart } from '../../core-graph-input';
import type { CoolingTrace } from '../trace';
import { busStroke } from './bus-style';
import './steps.css';

const PADDING = 6;
const CAPTION_HEIGHT = 18;
const VERDICTS = { accepted: '✓ accepted', rejected: '✕ rejected' };

/** The annealer knows which links share a bus, and routes nothing, so a link is a straight line. */
function Arrangement({ trace: { scene, steps }, at }: StepProps<CoolingTrace>): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const die = useMemo(() => boundingBox(steps.flatMap(({ cells }) => cells)), [steps]);
  const { cells, buses, movedCores, newBuses, verdict } = steps[at];
  const room = { width: size.width - 2 * PADDING, height: size.height - CAPTION_HEIGHT - PADDING };
  const scale = Math.max(0, Math.min(room.width / die.width, room.height / die.height));
  const boxes = cells.map(({ x, y, width, height }) => ({
    x: (size.width - scale * die.width) / 2 + scale * (x - die.x),
    y: CAPTION_HEIGHT + (room.height - scale * die.height) / 2 + scale * (die.y + die.height - y - height),
    width: scale * width,
    height: scale * height,
  }));
  const centres = boxes.map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 }));
  const pathOf = (link: number): string => {
    const [from, to] = [centres[scene.links[link].a], centres[scene.links[link].b]];
    return `M${from.x} ${from.y}L${to.x} ${to.y}`;
  };
  return (
    <div className="step-chart cooling" ref={frame}>
      <svg {...size} role="img" aria-label="The annealer's cores and buses">
        {boxes.map((box, core) => (
          <rect
            key={core}
            {...box}
            data-moved={movedCores.includes(core)}
            {...hoverProps(corePart(scene.names[core]))}
          />
        ))}
        {buses.map(({ links }, bus) => (
          <path
            key={bus}
            d={links.map(pathOf).join('')}
            // By its first link, so that a bus keeps its look while others come and go.
            style={busStroke(Math.min(...links))}
            data-change={newBuses.length === 0 ? undefined : newBuses.includes(bus) ? 'new' : 'kept'}
          />
        ))}
        {centres.map((centre, core) => (
          <text key={core} {...centre} dy="0.32em">
            {scene.names[core]}
          </text>
        ))}
      </svg>
      <span className="cooling-caption" title="Links that look alike share a bus">
        {formatCount(buses.length, 'bus', 'buses')}, by line style{' '}
        {verdict && <strong data-verdict={verdict}>{VERDICTS[verdict]}</strong>}
      </span>
    </div>
  );
}

/** The design in hand, and the cost so far. */
export function StepPicture(props: StepProps<CoolingTrace>): ReactElement {
  const { curve } = props.trace.scene;
  const { move, cost, stage, temperature, verdict } = props.trace.steps[props.at];
  const [low = 0, high = 1] = extent(curve.flatMap((point) => [point.cost, point.least]));
  const margin = 0.08 * (high - low) || 0.1;
  const past = curve.filter((point) => point.move <= move);
  return (
    <>
      <Arrangement {...props} />
      <StepChart
        x={{
          label: 'Moves',
          unit: '',
          domain: [0, Math.max(1, curve.length > 0 ? curve[curve.length - 1].move : 0)],
        }}
        y={{ label: 'Cost', unit: '', domain: [low - margin, high + margin] }}
        legend={`bold: least so far${stage > 0 ? ` · stage ${stage}, T = ${formatNumber(temperature)}` : ''}`}
      >
        {(x, y) => (
          <>
            <path
              className="step-line faint"
              d={line()(past.map((point) => [x(point.move), y(point.cost)])) ?? ''}
            />
            <path
              className="step-line"
              d={line()(past.map((point) => [x(point.move), y(point.least)])) ?? ''}
            />
            <circle
              className={verdict === 'rejected' ? 'step-dot hollow' : 'step-dot'}
              cx={x(move)}
              cy={y(cost)}
              r={4}
            />
          </>
        )}
      </StepChart>
    </>
  );
}
