import { boundingBox, NM_PER_UM, type Position, type Rect } from '../../../hardware/floorplan/geometry';

/** From the floorplan, in nm with y upwards, to the drawing, with y downwards. */
export interface Projection {
  width: number;
  height: number;
  unitsPerUm: number;
  point(position: Position): Position;
  box(rect: Rect): Rect;
}

const PAGE = { width: 540, height: 390 };
/** Past this many cores the drawing grows, so that a core keeps room for its name. */
const CORES_PER_PAGE = 20;
const LANE_PITCH = 3.6;
const TRUNK_LANES = 5;

export function projectionOf(die: Rect, cells: readonly Rect[]): Projection {
  const frame = boundingBox([die, ...cells]);
  const pages = Math.sqrt(Math.max(1, cells.length / CORES_PER_PAGE));
  const scale = pages * Math.min(PAGE.width / frame.width, PAGE.height / frame.height);
  const point = ({ x, y }: Position): Position => ({
    x: (x - frame.x) * scale,
    y: (frame.y + frame.height - y) * scale,
  });
  return {
    width: frame.width * scale,
    height: frame.height * scale,
    unitsPerUm: scale * NM_PER_UM,
    point,
    box: ({ x, y, width, height }) => ({
      ...point({ x, y: y + height }),
      width: width * scale,
      height: height * scale,
    }),
  };
}

/** Rings that share a cell are drawn one inside another, though the model puts them all on its outline. */
export function ringInset({ width, height }: Rect, lane: number, lanes: number): number {
  return (lane + 0.7) * Math.min(LANE_PITCH, (0.27 * Math.min(width, height)) / lanes);
}

export interface Ring {
  /** In nm. */
  cell: Rect;
  inset: number;
}

const isOnOutline = ({ x, y }: Position, cell: Rect): boolean =>
  x >= cell.x && x <= cell.x + cell.width && y >= cell.y && y <= cell.y + cell.height;

const pathThrough = (points: readonly Position[]): string =>
  points.length > 1 ? `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}` : '';

/** A bus's wires in the channels, each bus a little to one side, and the taps from their ends to its rings. */
export function wirePaths(
  projection: Projection,
  wires: readonly Position[][],
  rings: readonly Ring[],
  busIndex: number,
): { trunks: string; taps: string } {
  const lane = (busIndex % TRUNK_LANES) - (TRUNK_LANES - 1) / 2;
  const shifted = (position: Position, pitch: number): Position => {
    const { x, y } = projection.point(position);
    return { x: x + lane * pitch, y: y + lane * pitch };
  };
  const landings = (end: Position, near: Position): Position[] =>
    rings
      .filter(({ cell }) => isOnOutline(end, cell))
      .map(({ cell, inset }) => {
        const { x, y, width, height } = projection.box(cell);
        const along = (at: number, from: number, length: number, isFirst: boolean, isLast: boolean): number =>
          Math.max(
            from + inset,
            Math.min(from + length - inset, isFirst ? -Infinity : isLast ? Infinity : at),
          );
        return {
          x: along(near.x, x, width, end.x === cell.x, end.x === cell.x + cell.width),
          y: along(near.y, y, height, end.y === cell.y + cell.height, end.y === cell.y),
        };
      });
  const [trunks, taps]: string[][] = [[], []];
  for (const wire of wires) {
    if (wire.length === 1) {
      taps.push(pathThrough(landings(wire[0], shifted(wire[0], 2 * LANE_PITCH))));
      continue;
    }
    trunks.push(pathThrough(wire.map((position) => shifted(position, 1))));
    for (const end of [wire[0], wire[wire.length - 1]]) {
      const near = shifted(end, 1);
      taps.push(...landings(end, near).map((landing) => pathThrough([near, landing])));
    }
  }
  return { trunks: trunks.join(''), taps: taps.join('') };
}
