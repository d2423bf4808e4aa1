type Position = readonly [x: number, y: number];

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const LABEL_HEIGHT = 14;
const GAP = 8;
const MARKER_RADIUS = 4;
/** What a label that has moved away from its point costs, against 1 for each thing that it would hide. */
const COST_OF_A_ROW = 0.3;

const meet = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** The boxes that a series takes: its markers, and the straight pieces of its stairs. */
export function boxesOf(markers: readonly Position[], stairs: readonly Position[]): Box[] {
  const around = ([x, y]: Position, [toX, toY]: Position, margin: number): Box => ({
    left: Math.min(x, toX) - margin,
    right: Math.max(x, toX) + margin,
    top: Math.min(y, toY) - margin,
    bottom: Math.max(y, toY) + margin,
  });
  return [
    ...markers.map((marker) => around(marker, marker, MARKER_RADIUS)),
    ...stairs.slice(1).map((corner, at) => around(stairs[at], corner, 1)),
  ];
}

/** The place near a point, and within the frame, where a label hides the least. */
export function placeLabel([x, y]: Position, width: number, frame: Box, obstacles: readonly Box[]): Box {
  const [before, after] = [x - GAP - width, x + GAP];
  const rows = [0, 1, 2].flatMap((row) =>
    [after, before, x - width / 2].flatMap((left) =>
      [y + GAP + row * LABEL_HEIGHT, y - GAP - (row + 1) * LABEL_HEIGHT].map((top) => ({ left, top, row })),
    ),
  );
  const level = [0, 1, 2, 3].flatMap((step) =>
    [after + 2 * step * LABEL_HEIGHT, before - 2 * step * LABEL_HEIGHT].map((left) => ({
      left,
      top: Math.min(y - LABEL_HEIGHT / 2, frame.bottom - LABEL_HEIGHT),
      row: step,
    })),
  );
  const places = [...rows, ...level].map(({ left: wanted, top, row }) => {
    const left = Math.max(frame.left + 2, Math.min(frame.right - 3 - width, wanted));
    const box = { left, top, right: left + width, bottom: top + LABEL_HEIGHT };
    const isBarred = top < frame.top || box.bottom > frame.bottom || meet(box, boxesOf([[x, y]], [])[0]);
    const hidden = obstacles.filter((other) => meet(box, other)).length;
    return { box, cost: isBarred ? Infinity : hidden + COST_OF_A_ROW * row };
  });
  return places.reduce((best, place) => (place.cost < best.cost ? place : best)).box;
}
