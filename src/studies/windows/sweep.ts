import type { Design } from './design';
import type { SlidingWindow } from './find-window';

export type Geometry = Pick<
  SlidingWindow,
  'height' | 'width' | 'strideDown' | 'strideAcross' | 'rows' | 'columns'
>;

/** How a design's buffer covers the frame. */
export interface Sweep {
  frameHeight: number;
  frameWidth: number;
  /** The columns of the register array, whose height is the window's. */
  bufferWidth: number;
  /** The elements of a row that one step reads. */
  freshWidth: number;
  /** The places of the buffer along a row. */
  groups: number;
  /** With line buffers, the windows by which the datapaths trail the input. */
  lag: number;
}

export function sweepOf(
  { height, width, strideDown, strideAcross, rows, columns }: Geometry,
  { buffer, datapaths }: Design,
): Sweep {
  const frame = {
    frameHeight: (rows - 1) * strideDown + height,
    frameWidth: (columns - 1) * strideAcross + width,
  };
  const lag = buffer === 'lines' ? Math.ceil(width / strideAcross) - 1 : 0;
  const bufferWidth =
    buffer === 'lines' ? (datapaths + lag) * strideAcross : (datapaths - 1) * strideAcross + width;
  const freshWidth = buffer === 'lines' ? datapaths * strideAcross : bufferWidth;
  return { ...frame, bufferWidth, freshWidth, groups: Math.ceil((columns + lag) / datapaths), lag };
}

/** Strips are the one way to leave the source's order. */
export const keepsOrder = (geometry: Geometry, design: Design): boolean =>
  design.buffer !== 'shift' || geometry.rows === 1 || design.datapaths >= geometry.columns;

/** One step: the frame's row and first column that are read, and the first of the windows that are then complete. */
export interface Step {
  row: number;
  column: number;
  window: { row: number; column: number } | null;
}

/** Each step in order, for the picture. */
export function* stepsOf(geometry: Geometry, design: Design): Generator<Step> {
  const { height, strideDown, strideAcross, rows } = geometry;
  const { frameHeight, groups, lag } = sweepOf(geometry, design);
  const step = (row: number, group: number, isDue = true): Step => {
    const [top, first] = [(row - height + 1) / strideDown, group * design.datapaths];
    const window = isDue && top >= 0 && Number.isInteger(top) ? { row: top, column: first - lag } : null;
    return { row, column: first * strideAcross, window };
  };
  if (design.buffer === 'none') {
    for (let place = 0; place < rows * groups; place++)
      for (let row = 0; row < height; row++)
        yield step(Math.floor(place / groups) * strideDown + row, place % groups, row === height - 1);
    return;
  }
  for (let index = 0; index < frameHeight * groups; index++)
    yield design.buffer === 'shift'
      ? step(index % frameHeight, Math.floor(index / frameHeight))
      : step(Math.floor(index / groups), index % groups);
}
