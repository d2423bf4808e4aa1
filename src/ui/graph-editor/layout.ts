import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  maxIndex,
  median,
  sort,
  type SimulationNodeDatum,
} from 'd3';
import { range } from '../../search/collections';
import type { Size } from '../widgets/use-size';
import type { EditableGraph, EditableNode } from './editable-graph';

// A force layout, since a layered one stacks the forty slaves of a bus matrix in one unreadable column.

export interface Spot {
  x: number;
  y: number;
}

/** Where the nodes stand, by name. It is no part of the design. */
export interface Layout {
  spots: ReadonlyMap<string, Spot>;
  /** The side of a typical node, which is drawn `TYPICAL_SIDE` across. */
  typicalSide: number;
  /** A new value for each fresh layout, which edits then keep. */
  arrangement: symbol;
}

export interface Box extends Spot {
  width: number;
  height: number;
}

const TYPICAL_SIDE = 26;
const [LEAST_SIDE, MOST_SIDE] = [12, 120];
export const LABEL_HEIGHT = 14;
const GRID_PITCH = 60;
const LETTER_WIDTH = 6.2;
const MOST_LETTERS = 14;
/** Ticks times nodes: it bounds the work, so that a large graph is laid out roughly rather than slowly. */
const LAYOUT_WORK = 24_000;

export const labelOf = (name: string): string =>
  name.length > MOST_LETTERS ? `${name.slice(0, MOST_LETTERS - 1)}…` : name;

/** Sides are drawn by their roots, so that a timer stays visible beside a large memory. */
const drawnSide = (side: number, typicalSide: number): number =>
  Math.min(MOST_SIDE, Math.max(LEAST_SIDE, TYPICAL_SIDE * Math.sqrt(side / typicalSide)));

export const sideDrawnAs = (drawn: number, typicalSide: number): number =>
  Number(
    (typicalSide * (Math.min(MOST_SIDE, Math.max(LEAST_SIDE, drawn)) / TYPICAL_SIDE) ** 2).toPrecision(2),
  );

/** About its centre. */
export const boxOf = ({ width, height }: Size, spot: Spot, typicalSide: number): Box => ({
  x: spot.x,
  y: spot.y,
  width: drawnSide(width, typicalSide),
  height: drawnSide(height, typicalSide),
});

/** Half the width of a node with its label. */
export const reachOf = (name: string, width: number): number =>
  Math.max(width, LETTER_WIDTH * labelOf(name).length) / 2;

function radiusOf(node: EditableNode, typicalSide: number): number {
  const { width, height } = boxOf(node, { x: 0, y: 0 }, typicalSide);
  return Math.max(reachOf(node.name, width) + 3, Math.hypot(width, height + LABEL_HEIGHT) / 2 + 3);
}

/** A grid in which linked nodes tend to be near, by their hops from far-apart nodes. A few ticks can finish it. */
function roughSpots({ nodes, links }: EditableGraph, aspect: number): Spot[] {
  const neighbours = nodes.map((): number[] => []);
  for (const { source, target } of links) {
    neighbours[source].push(target);
    neighbours[target].push(source);
  }
  const hopsFrom = (start: number): number[] => {
    const hops = new Map([[start, 0]]);
    for (const [node, count] of hops)
      for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, count + 1);
    return nodes.map((_, index) => hops.get(index) ?? 0);
  };
  const north = hopsFrom(maxIndex(hopsFrom(maxIndex(neighbours, ({ length }) => length))));
  const south = hopsFrom(maxIndex(north));
  const west = hopsFrom(maxIndex(north, (hops, index) => Math.min(hops, south[index])));
  const east = hopsFrom(maxIndex(west, (hops, index) => Math.min(hops, north[index], south[index])));
  const columns = Math.ceil(Math.sqrt(nodes.length * aspect));
  const order = sort(range(nodes.length), (index) => north[index] - south[index]);
  const spots: Spot[] = [];
  for (let start = 0; start < order.length; start += columns)
    sort(order.slice(start, start + columns), (index) => west[index] - east[index]).forEach(
      (index, column) => {
        spots[index] = {
          x: GRID_PITCH * (column - columns / 2),
          y: (GRID_PITCH * (start - order.length / 2)) / columns,
        };
      },
    );
  return spots;
}

/** The same graph always gets the same layout. `aspect` is the width over the height of the room for it. */
export function arrange(graph: EditableGraph, aspect: number): Layout {
  const { nodes, links } = graph;
  const typicalSide = median(nodes, ({ width, height }) => Math.sqrt(width * height)) ?? 1;
  const layoutOf = (spots: Spot[]): Layout => ({
    typicalSide,
    arrangement: Symbol(),
    spots: new Map(spots.map(({ x, y }, index) => [nodes[index].name, { x, y }])),
  });
  const given = graph.spots?.();
  if (given) return layoutOf(given);
  const bodies = roughSpots(graph, aspect).map(
    (spot, index): SimulationNodeDatum & Spot & { radius: number } => ({
      ...spot,
      radius: radiusOf(nodes[index], typicalSide),
    }),
  );
  const ticks = Math.min(400, Math.ceil(LAYOUT_WORK / (nodes.length + links.length / 20)));
  const pull = Math.min(0.16, 0.05 + nodes.length / 500);
  const simulation = forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / ticks))
    .force(
      'link',
      forceLink(links.map(({ source, target }) => ({ source, target }))).distance(
        nodes.length < 10 ? 95 : 65,
      ),
    )
    .force('charge', forceManyBody().strength(-260))
    .force('x', forceX().strength(pull / aspect ** 0.75))
    .force('y', forceY().strength(pull * aspect ** 0.75));
  // Nodes pass through each other at first, which lets the links untangle.
  simulation.tick(Math.floor(ticks / 2));
  simulation.force('collide', forceCollide<(typeof bodies)[number]>(({ radius }) => radius).iterations(3));
  simulation.tick(Math.ceil(ticks / 2));
  return layoutOf(bodies);
}

/** The first place on a spiral about the middle that is clear of the others. */
function freeSpot(taken: Spot[]): Spot {
  const middle = { x: median(taken, ({ x }) => x) ?? 0, y: median(taken, ({ y }) => y) ?? 0 };
  for (let step = 0; ; step++) {
    const distance = 14 * Math.sqrt(step);
    const spot = {
      x: middle.x + distance * Math.cos(2.4 * step),
      y: middle.y + distance * Math.sin(2.4 * step),
    };
    if (taken.every(({ x, y }) => Math.abs(x - spot.x) > 56 || Math.abs(y - spot.y) > 56)) return spot;
  }
}

const MOST_FITTED_IN = 8;

/** Keeps every known node where it is and fits a few new ones in. Null if the graph is too different for that. */
export function extend<Kept extends Layout>(layout: Kept, { nodes }: EditableGraph): Kept | null {
  const added = nodes.filter(({ name }) => !layout.spots.has(name));
  if (added.length === 0) return layout;
  if (added.length > Math.min(MOST_FITTED_IN, nodes.length / 2)) return null;
  const spots = new Map(layout.spots);
  for (const { name } of added)
    spots.set(name, freeSpot(nodes.flatMap((node) => spots.get(node.name) ?? [])));
  return { ...layout, spots };
}
