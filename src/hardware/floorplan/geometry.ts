/**
 * Floorplans are in whole nanometres, so that "touches" and "overlaps" are exact. A cell is a macro with
 * half a channel on each side: cells may touch, and their outlines are the channels' centre lines.
 */
export const NM_PER_UM = 1e3;
export const NM_PER_MM = 1e6;

export interface Size {
  width: number;
  height: number;
}

export interface Position {
  x: number;
  y: number;
}

/** Placed by its lower-left corner. */
export interface Rect extends Position, Size {}

export const perimeter = ({ width, height }: Size): number => 2 * (width + height);

export const turned = ({ width, height }: Size): Size => ({ width: height, height: width });

/** Mirrored in the diagonal. */
export const transposed = ({ x, y, width, height }: Rect): Rect => ({
  x: y,
  y: x,
  width: height,
  height: width,
});

export const overlaps = (a: Rect, b: Rect): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export const contains = (outer: Rect, inner: Rect): boolean =>
  inner.x >= outer.x &&
  inner.y >= outer.y &&
  inner.x + inner.width <= outer.x + outer.width &&
  inner.y + inner.height <= outer.y + outer.height;

/** The Manhattan distance between the nearest points; 0 if they touch. */
export function gapBetween(a: Rect, b: Rect): number {
  const across = Math.max(0, a.x - b.x - b.width, b.x - a.x - a.width);
  return across + Math.max(0, a.y - b.y - b.height, b.y - a.y - a.height);
}

export const centreDistance = (a: Rect, b: Rect): number =>
  Math.abs(a.x - b.x + (a.width - b.width) / 2) + Math.abs(a.y - b.y + (a.height - b.height) / 2);

export function boundingBox(rects: readonly Rect[]): Rect {
  if (rects.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of rects) {
    left = Math.min(left, x);
    bottom = Math.min(bottom, y);
    right = Math.max(right, x + width);
    top = Math.max(top, y + height);
  }
  return { x: left, y: bottom, width: right - left, height: top - bottom };
}

export const SIDES = 4;

/** A rectangle against one side of `anchor`. `along` runs from flush at one end (0) to flush at the other (1). */
export function beside(anchor: Rect, { width, height }: Size, side: number, along: number): Rect {
  if (side < 2) {
    const x = side === 0 ? anchor.x + anchor.width : anchor.x - width;
    return { x, y: anchor.y + Math.round(along * (anchor.height - height)), width, height };
  }
  const y = side === 2 ? anchor.y + anchor.height : anchor.y - height;
  return { x: anchor.x + Math.round(along * (anchor.width - width)), y, width, height };
}

/** The nearest place for `wanted` that overlaps no obstacle and has no negative coordinate. */
export function nearestFreePlace(wanted: Rect, obstacles: readonly Rect[]): Rect {
  const xs = [Math.max(0, wanted.x), ...obstacles.flatMap(({ x, width }) => [x - wanted.width, x + width])];
  const ys = [
    Math.max(0, wanted.y),
    ...obstacles.flatMap(({ y, height }) => [y - wanted.height, y + height]),
  ];
  let [nearest, least] = [wanted, Infinity];
  for (const x of xs) {
    for (const y of ys) {
      const [place, distance] = [{ ...wanted, x, y }, Math.hypot(x - wanted.x, y - wanted.y)];
      if (x < 0 || y < 0 || distance >= least || obstacles.some((other) => overlaps(place, other))) continue;
      [nearest, least] = [place, distance];
    }
  }
  return nearest;
}
