import { describe, expect, it } from 'vitest';
import { placeByClusterGrowth } from '../../../hardware/floorplan/cluster-growth';
import { MovableFloorplan } from '../../../hardware/floorplan/movable-floorplan';
import { finish, lastOf, range, sum } from '../../../search/collections';
import { reachable } from '../../../search/graph';
import { seededRandom } from '../../../search/random';
import type { Bus } from '../bus-model';
import { chipOf, type LayoutProblem } from '../chip';
import { totalCost, totalsOf } from '../cost';
import type { Design } from '../design';
import { engine } from '../engine';
import { endsOf } from '../network';
import { routeAndRate, routerFor } from '../routed';
import { layoutProblem, randomInput } from '../testing/graphs';
import { Architecture } from './architecture';
import { leastCost } from './goals';
import { JointAnnealer } from './joint-annealer';
import { pointToPoint } from './starts';
import { coverByAnnealing, coverExhaustively } from './synthesis';
import { TableAnnealer } from './table-annealer';

type Ends = [string, string];

function partitions<T>([first, ...rest]: T[]): T[][][] {
  if (first === undefined) return [[]];
  return partitions(rest).flatMap((groups) => [
    [[first], ...groups],
    ...groups.map((_, joined) => groups.map((group, at) => (at === joined ? [first, ...group] : group))),
  ]);
}

function isPrimary(group: Ends[], all: Ends[]) {
  const cores = new Set(group.flat());
  const connected = reachable([group[0][0]], (core) => group.filter((ends) => ends.includes(core)).flat());
  return (
    connected.size === cores.size &&
    all.filter((ends) => ends.every((end) => cores.has(end))).length === group.length
  );
}

const costOf = (problem: LayoutProblem, design: Design) =>
  sum(Object.values(engine.explain(problem, design).detail.terms), Number);

/** The least cost for each number of buses on this design's placement, by trying every partition through `evaluate`. */
function bruteForce(problem: LayoutProblem, { placement, routing, buses: given }: Design) {
  const links = given.flatMap((bus) => bus.links);
  const least = new Map<number, number>();
  for (const groups of partitions(links)) {
    if (problem.knobs.method === 'paper' && !groups.every((group) => isPrimary(group, links))) continue;
    const design = {
      placement,
      routing,
      buses: groups.map((group) => ({ cores: [...new Set(group.flat())], links: group })),
    };
    if ('violations' in engine.evaluate(problem, design)) continue;
    least.set(groups.length, Math.min(least.get(groups.length) ?? Infinity, costOf(problem, design)));
  }
  return least;
}

const designsOf = (problem: LayoutProblem) => lastOf(engine.solve(problem))!.designs;

describe('on small random inputs', () => {
  it('select-eliminate finds the cheapest cover for every number of buses', () => {
    for (const seed of range(14)) {
      const knobs = {
        method: 'paper',
        wholeFront: true,
        busesWeight: seed % 4,
        minClock: seed % 2 ? 250 : 100,
      };
      const problem = layoutProblem(randomInput(seed, 4 + (seed % 3), 6, 7000), knobs);
      const designs = designsOf(problem);
      const expected = bruteForce(problem, designs[0]);
      expect(designs.map(({ buses }) => buses.length)).toEqual([...expected.keys()].sort());
      for (const design of designs)
        expect(costOf(problem, design)).toBeCloseTo(expected.get(design.buses.length)!, 9);
    }
  });

  it("no way to put links on buses beats best's cheapest design on its placement", () => {
    for (const seed of range(6)) {
      const problem = layoutProblem(randomInput(seed, 5, 5, 7000), { busesWeight: seed });
      const [cheapest] = designsOf(problem).sort((a, b) => costOf(problem, a) - costOf(problem, b));
      expect(costOf(problem, cheapest)).toBeCloseTo(Math.min(...bruteForce(problem, cheapest).values()), 9);
    }
  });

  it("the paper's annealer, which estimates lengths, comes within 1% of its exhaustive search", () => {
    for (const seed of range(12)) {
      const chip = chipOf(layoutProblem(randomInput(seed, 7, 9), { busesWeight: 2 }));
      const router = routerFor(finish(placeByClusterGrowth(chip.cellSizes, chip.traffic)).cells);
      const cost = (buses: readonly Bus[]) =>
        totalCost(chip, totalsOf(buses.map((bus) => routeAndRate(chip, router, bus, 'lightest-first'))));
      const annealed = finish(
        coverByAnnealing(chip, router, pointToPoint(chip), { work: 1e7 }, seededRandom(seed)),
      );
      const ratio = cost(annealed) / cost(finish(coverExhaustively(chip, router))[0]);
      expect(ratio).toBeGreaterThan(1 - 1e-9);
      expect(ratio).toBeLessThan(1.01);
    }
  });
});

describe('after any run of moves', () => {
  const chip = chipOf(layoutProblem(randomInput(5, 12, 26)));
  const floorplan = finish(placeByClusterGrowth(chip.cellSizes, chip.traffic));
  const fromScratch = (buses: readonly Bus[], cells = floorplan.cells) =>
    new Architecture(
      chip,
      buses,
      new MovableFloorplan({ ...floorplan, cells }, chip.traffic, chip.pins).gapsNm,
    );
  const carried = (buses: readonly Bus[]) => buses.flatMap(({ links }) => links).sort((a, b) => a - b);

  function* wander(annealer: JointAnnealer | TableAnnealer) {
    const random = seededRandom(1);
    for (let step = 0; step < 3000; step++) {
      if (annealer.propose(random) === null) continue;
      if (random.next() < 0.5) annealer.accept();
      else annealer.reject();
      if (step % 20 === 0) yield;
    }
  }

  it('the incremental figures of the joint annealer equal recomputed ones', () => {
    const annealer = new JointAnnealer(chip, floorplan, pointToPoint(chip), leastCost(chip), 'free');
    for (const steps = wander(annealer); !steps.next().done;) {
      const { cells, buses } = annealer.snapshot();
      expect(buses).toEqual(fromScratch(buses, cells).buses);
      expect(annealer.cost).toBe(
        new JointAnnealer(chip, { ...floorplan, cells }, buses, leastCost(chip), 'free').cost,
      );
      expect(carried(buses)).toEqual([...chip.links.keys()]);
    }
  });

  it('the table annealer holds an exact cover by primary bus structures, at its true cost', () => {
    const annealer = new TableAnnealer(fromScratch(pointToPoint(chip)), leastCost(chip));
    const named = (links: readonly number[]) => links.map((link) => endsOf(chip, link));
    for (const steps = wander(annealer); !steps.next().done;) {
      const buses = annealer.snapshot();
      expect(carried(buses)).toEqual([...chip.links.keys()]);
      expect(buses.filter(({ links }) => !isPrimary(named(links), named(carried(buses))))).toEqual([]);
      expect(annealer.cost).toBe(leastCost(chip)(fromScratch(buses).buses));
    }
  });
});
