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
import type { Core, CoreGraph } from '../../../model/core-graph';
import { range } from '../../../search/collections';

// A force layout, since a layered one stacks the forty slaves of a bus matrix in one unreadable column.

export interface Spot {
  x: number;
  y: number;
}

/** Where the cores stand, by name. It is no part of the design. */
export interface Layout {
  spots: ReadonlyMap<string, Spot>;
  /** The side of a typical core, which is drawn `TYPICAL_SIDE` across. */
  typicalUm: number;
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
/** Ticks times cores: it bounds the work, so that a large graph is laid out roughly rather than slowly. */
const LAYOUT_WORK = 24_000;

export const labelOf = (name: string): string =>
  name.length > MOST_LETTERS ? `${name.slice(0, MOST_LETTERS - 1)}…` : name;

/** Sides are drawn by their roots, so that a timer stays visible beside a large memory. */
export const drawnSide = (um: number, typicalUm: number): number =>
  Math.min(MOST_SIDE, Math.max(LEAST_SIDE, TYPICAL_SIDE * Math.sqrt(um / typicalUm)));

export const sideDrawnAs = (drawn: number, typicalUm: number): number =>
  Number((typicalUm * (Math.min(MOST_SIDE, Math.max(LEAST_SIDE, drawn)) / TYPICAL_SIDE) ** 2).toPrecision(2));

/** About its centre. */
export const boxOf = ({ widthUm, heightUm }: Core, spot: Spot, typicalUm: number): Box => ({
  x: spot.x,
  y: spot.y,
  width: drawnSide(widthUm, typicalUm),
  height: drawnSide(heightUm, typicalUm),
});

/** Half the width of a core with its label. */
export const reachOf = (name: string, width: number): number =>
  Math.max(width, LETTER_WIDTH * labelOf(name).length) / 2;

function radiusOf(core: Core, typicalUm: number): number {
  const { width, height } = boxOf(core, { x: 0, y: 0 }, typicalUm);
  return Math.max(reachOf(core.name, width) + 3, Math.hypot(width, height + LABEL_HEIGHT) / 2 + 3);
}

/** A grid in which linked cores tend to be near, by their hops from far-apart cores. A few ticks can finish it. */
function roughSpots({ cores, links }: CoreGraph, aspect: number): Spot[] {
  const neighbours = cores.map((): number[] => []);
  for (const { source, target } of links) {
    neighbours[source].push(target);
    neighbours[target].push(source);
  }
  const hopsFrom = (start: number): number[] => {
    const hops = new Map([[start, 0]]);
    for (const [core, count] of hops)
      for (const next of neighbours[core]) if (!hops.has(next)) hops.set(next, count + 1);
    return cores.map((_, index) => hops.get(index) ?? 0);
  };
  const north = hopsFrom(maxIndex(hopsFrom(maxIndex(neighbours, ({ length }) => length))));
  const south = hopsFrom(maxIndex(north));
  const west = hopsFrom(maxIndex(north, (hops, index) => Math.min(hops, south[index])));
  const east = hopsFrom(maxIndex(west, (hops, index) => Math.min(hops, north[index], south[index])));
  const columns = Math.ceil(Math.sqrt(cores.length * aspect));
  const order = sort(range(cores.length), (index) => north[index] - south[index]);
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
export function arrange(graph: CoreGraph, aspect: number): Layout {
  const { cores, links } = graph;
  const typicalUm = median(cores, ({ widthUm, heightUm }) => Math.sqrt(widthUm * heightUm)) ?? 1;
  const nodes = roughSpots(graph, aspect).map(
    (spot, index): SimulationNodeDatum & Spot & { radius: number } => ({
      ...spot,
      radius: radiusOf(cores[index], typicalUm),
    }),
  );
  const ticks = Math.min(400, Math.ceil(LAYOUT_WORK / (cores.length + links.length / 20)));
  const pull = Math.min(0.16, 0.05 + cores.length / 500);
  const simulation = forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / ticks))
    .force(
      'link',
      forceLink(links.map(({ source, target }) => ({ source, target }))).distance(
        cores.length < 10 ? 95 : 65,
      ),
    )
    .force('charge', forceManyBody().strength(-260))
    .force('x', forceX().strength(pull / aspect ** 0.75))
    .force('y', forceY().strength(pull * aspect ** 0.75));
  // Cores pass through each other at first, which lets the links untangle.
  simulation.tick(Math.floor(ticks / 2));
  simulation.force('collide', forceCollide<(typeof nodes)[number]>(({ radius }) => radius).iterations(3));
  simulation.tick(Math.ceil(ticks / 2));
  return {
    typicalUm,
    arrangement: Symbol(),
    spots: new Map(nodes.map(({ x, y }, index) => [cores[index].name, { x, y }])),
  };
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

/** Keeps every known core where it is and fits a few new ones in. Null if the graph is too different for that. */
export function extend<Kept extends Layout>(layout: Kept, { cores }: CoreGraph): Kept | null {
  const added = cores.filter(({ name }) => !layout.spots.has(name));
  if (added.length === 0) return layout;
  if (added.length > Math.min(MOST_FITTED_IN, cores.length / 2)) return null;
  const spots = new Map(layout.spots);
  for (const { name } of added)
    spots.set(name, freeSpot(cores.flatMap((core) => spots.get(core.name) ?? [])));
  return { ...layout, spots };
}
