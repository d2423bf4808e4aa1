import { type Box, LABEL_HEIGHT, type Spot } from './layout';

/** Where the line from the middle of a box towards a spot leaves it, clear of the label below it. */
function exitOf(box: Box, towards: Spot): Spot {
  const [dx, dy] = [towards.x - box.x, towards.y - box.y];
  const along = (share: number): Spot => ({ x: box.x + share * dx, y: box.y + share * dy });
  const meetsLabel = dy > 0 && (Math.abs(dx) / dy) * (box.height / 2 + LABEL_HEIGHT / 2) < box.width / 2;
  if (meetsLabel) return along(Math.min(1, (box.height / 2 + LABEL_HEIGHT) / dy));
  const share = Math.min(1, (box.width / 2 + 2) / Math.abs(dx), (box.height / 2 + 2) / Math.abs(dy));
  return along(share);
}

const BEND = 0.09;
const pair = ({ x, y }: Spot): string => `${x.toFixed(1)},${y.toFixed(1)}`;

function loopAt({ x, y, width }: Box): ReturnType<typeof arrowBetween> {
  const side = x + width / 2;
  return {
    shaft: `M${side},${y - 4}c22,-16 22,20 5,10`,
    head: `M${side},${y + 3}l7,1l-3,5Z`,
    middle: { x: side + 30, y },
  };
}

/** Links bend to their right, which parts the two directions between one pair of nodes. */
export function arrowBetween(
  from: Box,
  to: Box,
  thickness: number,
  repeat = 0,
): { shaft: string; head: string; middle: Spot } {
  if (from === to) return loopAt(from);
  const bend = {
    x: (from.x + to.x) / 2 - (1 + 2 * repeat) * BEND * (to.y - from.y),
    y: (from.y + to.y) / 2 + (1 + 2 * repeat) * BEND * (to.x - from.x),
  };
  const [start, tip] = [exitOf(from, bend), exitOf(to, bend)];
  const angle = Math.atan2(to.y - bend.y, to.x - bend.x);
  const behindTip = (back: number, aside: number): Spot => ({
    x: tip.x - back * Math.cos(angle) - aside * Math.sin(angle),
    y: tip.y - back * Math.sin(angle) + aside * Math.cos(angle),
  });
  const [length, barb] = [5 + thickness, 2.2 + 0.7 * thickness];
  return {
    shaft: `M${pair(start)}Q${pair(bend)} ${pair(behindTip(length - 1, 0))}`,
    head: `M${pair(tip)}L${pair(behindTip(length, barb))}L${pair(behindTip(length, -barb))}Z`,
    middle: { x: (start.x + 2 * bend.x + tip.x) / 4, y: (start.y + 2 * bend.y + tip.y) / 4 },
  };
}

/** The index of the nearest box in a direction, favouring those straight ahead; -1 if there is none. */
export function nextTowards(boxes: Box[], from: Spot, direction: Spot): number {
  let best = { index: -1, cost: Infinity };
  boxes.forEach(({ x, y }, index) => {
    const ahead = (x - from.x) * direction.x + (y - from.y) * direction.y;
    const cost = ahead + 2 * Math.abs((x - from.x) * direction.y - (y - from.y) * direction.x);
    if (ahead > 0 && cost < best.cost) best = { index, cost };
  });
  return best.index;
}
