import { describe, expect, it } from 'vitest';
import { finish, range } from '../../search/collections';
import { reachable } from '../../search/graph';
import { seededRandom } from '../../search/random';
import { buildChannelGraph } from './channel-graph';
import { applyPins, placeByClusterGrowth, type Traffic } from './cluster-growth';
import { contains, gapBetween, nearestFreePlace, overlaps, type Position, type Rect } from './geometry';
import { MovableFloorplan } from './movable-floorplan';
import { Router } from './router';

const SEEDS = range(30);
const EXTENT = 22;

function scatteredCells(seed: number) {
  const random = seededRandom(seed);
  const cells: Rect[] = [];
  for (let tries = 0; tries < 25; tries++) {
    const cell = {
      x: random.below(15),
      y: random.below(15),
      width: 1 + random.below(7),
      height: 1 + random.below(7),
    };
    if (!cells.some((other) => overlaps(cell, other))) cells.push(cell);
  }
  return cells;
}

const clashes = (cells: readonly Rect[]) =>
  cells.filter((a, at) => cells.slice(0, at).some((b) => overlaps(a, b)));

/** The reference works on the unit grid, where a point is a number. */
const GRID = range(EXTENT * EXTENT);
const pointAt = (index: number) => ({ x: index % EXTENT, y: Math.floor(index / EXTENT) });
const isInside = ({ x, y }: Position, cell: Rect) =>
  x > cell.x && x < cell.x + cell.width && y > cell.y && y < cell.y + cell.height;
const isOn = (point: Position, cell: Rect) =>
  contains(cell, { ...point, width: 0, height: 0 }) && !isInside(point, cell);
const middle = (a: number, b: number) => ({
  x: (pointAt(a).x + pointAt(b).x) / 2,
  y: (pointAt(a).y + pointAt(b).y) / 2,
});
const stepsFrom = (index: number) =>
  [
    index - EXTENT,
    index + EXTENT,
    pointAt(index).x > 0 ? index - 1 : -1,
    pointAt(index).x < EXTENT - 1 ? index + 1 : -1,
  ].filter((next) => next >= 0 && next < GRID.length);

function mazeDistances(cells: Rect[], from: Rect) {
  const distance = new Map(GRID.filter((index) => isOn(pointAt(index), from)).map((index) => [index, 0]));
  for (const [index, steps] of distance) {
    for (const next of stepsFrom(index))
      if (!distance.has(next) && !cells.some((cell) => isInside(middle(index, next), cell)))
        distance.set(next, steps + 1);
  }
  return cells.map((cell) => [...distance].find(([index]) => isOn(pointAt(index), cell))![1]);
}

describe('the router', () => {
  it('finds paths as short as a maze router does', () => {
    for (const cells of SEEDS.map(scatteredCells)) {
      const [router, expected] = [new Router(buildChannelGraph(cells)), mazeDistances(cells, cells[0])];
      expect(router.distancesFrom(0)).toEqual(expected);
      expect(range(cells.length - 1).map((other) => router.route([0, other + 1]).channelNm)).toEqual(
        expected.slice(1),
      );
    }
  });

  it.each(['nearest first', 'by pairs'])('avoids every macro and connects all members, %s', (order) => {
    for (const cells of SEEDS.map(scatteredCells)) {
      const members = [...cells.keys()].filter((cell) => cell % 3 !== 1);
      const pairs = members.slice(2).map((cell, at) => [members[at], cell] as const);
      const route = new Router(buildChannelGraph(cells)).route(members, order === 'by pairs' ? pairs : []);
      const wired = new Set<string>();
      for (const wire of route.wires) {
        wire.slice(1).forEach((to, at) => {
          const from = wire[at];
          expect(from.x === to.x || from.y === to.y).toBe(true);
          const [dx, dy] = [Math.sign(to.x - from.x), Math.sign(to.y - from.y)];
          for (let { x, y } = from; x !== to.x || y !== to.y; x += dx, y += dy) {
            const point = { x: x + dx / 2, y: y + dy / 2 };
            expect(cells.some((cell) => isInside(point, cell))).toBe(false);
            wired.add(JSON.stringify(point));
          }
        });
      }
      expect(route.channelNm).toBe(wired.size);
      const conducts = (point: Position) =>
        wired.has(JSON.stringify(point)) || members.some((cell) => isOn(point, cells[cell]));
      const corners = members.map((cell) => cells[cell].y * EXTENT + cells[cell].x);
      const live = reachable([corners[0]], (index) =>
        stepsFrom(index).filter((next) => conducts(middle(index, next))),
      );
      expect(corners.filter((corner) => !live.has(corner))).toEqual([]);
    }
  });

  it('goes round a macro that is in the way, and once round each member', () => {
    const cells = [
      { x: 0, y: 4, width: 2, height: 2 },
      { x: 2, y: 0, width: 3, height: 9 },
      { x: 5, y: 4, width: 2, height: 2 },
    ];
    expect(new Router(buildChannelGraph(cells)).route([0, 2])).toMatchObject({ channelNm: 9, macroNm: 16 });
  });
});

describe('placement', () => {
  const chain = (count: number): Traffic =>
    range(count).map((cell) =>
      [cell - 1, cell + 1]
        .filter((other) => other >= 0 && other < count)
        .map((other) => ({ other, load: 1 })),
    );

  it('grows a cluster in which the heaviest partners touch', () => {
    const sizes = range(9).map(() => ({ width: 10, height: 10 }));
    const traffic = chain(9).map((peers, cell) =>
      cell % 8 === 0 ? [...peers, { other: 8 - cell, load: 50 }] : peers,
    );
    const { cells } = finish(placeByClusterGrowth(sizes, traffic));
    expect(gapBetween(cells[0], cells[8])).toBe(0);
  });

  it('stays legal through growth, pins, moves and undoing', () => {
    for (const seed of SEEDS.slice(0, 10)) {
      const [sizes, random] = [scatteredCells(seed), seededRandom(seed)];
      const traffic = chain(sizes.length);
      const grown = finish(placeByClusterGrowth(sizes, traffic));
      const pins = new Map([[0, { ...sizes[0], x: grown.cells[1].x, y: grown.cells[1].y }]]);
      const pinned = finish(applyPins(grown, traffic, pins));
      const undisturbed = [...sizes.keys()].filter(
        (cell) => cell > 0 && !overlaps(grown.cells[cell], pins.get(0)!),
      );
      expect(undisturbed.map((cell) => pinned.cells[cell])).toEqual(
        undisturbed.map((cell) => grown.cells[cell]),
      );

      const plan = new MovableFloorplan(pinned, traffic, pins);
      const faults = [...clashes(grown.cells)];
      for (let step = 0; step < 400; step++) {
        if (plan.move(random) && step % 3 === 0) plan.undo();
        faults.push(...clashes(plan.cells), ...plan.cells.filter((cell) => !contains(pinned.die, cell)));
      }
      expect(faults).toEqual([]);
      expect(plan.cells).not.toEqual(pinned.cells);
      expect(plan.cells[0]).toEqual(pins.get(0));
      expect(plan.cells.map(({ width, height }) => width * height)).toEqual(
        sizes.map(({ width, height }) => width * height),
      );
      expect([...plan.gapsNm]).toEqual(plan.cells.flatMap((a) => plan.cells.map((b) => gapBetween(a, b))));
    }
  });

  it('finds the nearest free place', () => {
    const obstacle = { x: 0, y: 0, width: 10, height: 10 };
    expect(nearestFreePlace({ x: 7, y: 2, width: 4, height: 4 }, [obstacle])).toMatchObject({ x: 10, y: 2 });
  });
});
