import { type ReactElement, useEffect, useMemo, useState } from 'react';
import type { Program } from '../../../model/program';
import { range } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { partAtLine } from '../../../ui/inputs/kernel/parts';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import type { Design } from '../design';
import type { Detail } from '../explain';
import { type Geometry, stepsOf, sweepOf } from '../sweep';
import { Buffer } from './Buffer';
import { Grid } from './Grid';

const WIDTH = 400;
const STEP_MS = 350;
const TOP = 18;

/** A corner of the frame that is large enough to show the order of the steps. */
function cornerOf(geometry: Geometry, { datapaths }: Design): Geometry {
  const { rows, columns, strideDown, strideAcross } = geometry;
  const across = Math.max(2 * datapaths, datapaths * Math.ceil(30 / strideAcross / datapaths));
  return {
    ...geometry,
    rows: Math.min(rows, Math.ceil(6 / strideDown) + 1),
    columns: Math.min(columns, across),
  };
}

/** The buffer as it moves over the frame, and the datapaths that it feeds. */
export function Animation({
  program,
  design,
  detail,
}: {
  program: Program;
  design: Design;
  detail: Detail;
}): ReactElement {
  const corner = useMemo(() => cornerOf(detail.geometry, design), [detail.geometry, design]);
  const steps = useMemo(() => [...stepsOf(corner, design)], [corner, design]);
  const [index, setIndex] = useState(() =>
    Math.max(
      0,
      steps.findIndex(({ window }) => window && window.column >= 0),
    ),
  );
  const [isPlaying, setPlaying] = useState(() => !matchMedia('(prefers-reduced-motion: reduce)').matches);
  const [lane, setLane] = useState<number | null>(null);
  useEffect(() => {
    const timer = isPlaying
      ? setInterval(() => setIndex((now) => (now + 1) % steps.length), STEP_MS)
      : undefined;
    return () => clearInterval(timer);
  }, [isPlaying, steps]);
  const [nest, body] = [detail.nestLine, detail.bodyLine].map((line) =>
    partAtLine(program, detail.file, line),
  );
  const isNestHovered = useIsHovered(nest);

  const { height, width, strideDown, strideAcross, columns } = corner;
  const { frameHeight, frameWidth, bufferWidth, freshWidth } = sweepOf(corner, design);
  const whole = sweepOf(detail.geometry, design);
  const cell = Math.min(14, WIDTH / frameWidth, 130 / frameHeight);
  const { row, column, window } = steps[index];
  const block = (kind: string, top: number, left: number, down: number, across: number): ReactElement => {
    const [y, x] = [Math.max(0, top), Math.max(0, left)];
    const size = {
      width: cell * Math.max(0, Math.min(frameWidth, left + across) - x),
      height: cell * Math.max(0, top + down - y),
    };
    return <rect key={`${kind} ${top} ${left}`} className={kind} x={cell * x} y={cell * y} {...size} />;
  };
  const held = design.buffer === 'none' ? (index % height) + 1 : height;
  const places = range(design.datapaths).filter(
    (each) => window && window.column + each >= 0 && window.column + each < columns,
  );
  const bufferTop = TOP + cell * frameHeight + 26;
  const registerCell = Math.min(20, WIDTH / bufferWidth, 72 / height);
  return (
    <>
      <ZoomPane label="Window and buffer" width={WIDTH} height={bufferTop + registerCell * height + 62}>
        <g className="window-picture">
          <text className="picture-heading" y={11}>
            {detail.frames.join(', ')}: {whole.frameHeight}×{whole.frameWidth}
            {frameHeight * frameWidth < whole.frameHeight * whole.frameWidth && ', top left corner'}
          </text>
          <g
            transform={`translate(0 ${TOP})`}
            className={isNestHovered ? 'hovered' : undefined}
            {...hoverProps(nest)}
          >
            {design.buffer === 'lines' && block('in-lines', row - height + 2, 0, height - 1, column)}
            {design.buffer === 'lines' && block('in-lines', row - height + 1, column, height - 1, frameWidth)}
            {block('in-registers', row - held + 1, column + freshWidth - bufferWidth, held, bufferWidth)}
            {block('being-read', row, column, 1, freshWidth)}
            <Grid rows={frameHeight} columns={frameWidth} cell={cell} />
            {window &&
              places.includes(lane ?? places[0]) &&
              block(
                'window',
                window.row * strideDown,
                (window.column + (lane ?? places[0])) * strideAcross,
                height,
                width,
              )}
          </g>
          <g transform={`translate(0 ${bufferTop})`}>
            <Buffer
              geometry={corner}
              design={design}
              cell={registerCell}
              busy={places}
              lane={lane ?? places[0] ?? 0}
              onLane={setLane}
              part={body}
            />
          </g>
        </g>
      </ZoomPane>
      <div className="picture-key window-key">
        <span>
          <i className="being-read" /> read
        </span>
        <span>
          <i className="in-registers" /> registers
        </span>
        {design.buffer === 'lines' && (
          <span>
            <i className="in-lines" /> lines
          </span>
        )}
        <span>
          <i className="window" /> window
        </span>
        <label>
          <span className="visually-hidden">Step</span>
          <input
            type="range"
            min={0}
            max={steps.length - 1}
            value={index}
            onChange={({ target }) => {
              setPlaying(false);
              setIndex(Number(target.value));
            }}
          />
        </label>
        <button type="button" className="chip" onClick={() => setPlaying(!isPlaying)}>
          {isPlaying ? 'Pause' : 'Play'}
        </button>
      </div>
    </>
  );
}
