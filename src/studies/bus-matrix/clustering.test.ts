import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { finish, groupBy } from '../../search/collections';
import { loadLinearSolver } from '../../search/linear-program';
import { corpusFiles, itWithCorpus } from '../../testing/corpus';
import { services, sourcesOfText } from '../../testing/problems';
import type { CoreGraphInput } from '../core-graph-input';
import { accessPointsOf, clusterKey, type Design } from './design';
import { type Clustering, costOfGroups } from './search/clustering';
import { clusterExactly } from './search/exact-clustering';
import { coverExactly } from './search/exact-cover';
import { linearBound } from './search/linear-bound';
import { busMatrix } from './study';
import { exhaustiveBuses, frontOf, type Row, tableInput } from './testing/inputs';

/** For each slave, its masters and what each sends. */
const traffic = (leastMasters: number) =>
  fc.array(
    fc.uniqueArray(fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 30 })), {
      minLength: leastMasters,
      maxLength: 4,
      selector: ([master]) => master,
    }),
    { minLength: 2, maxLength: 7, size: 'max' },
  );
const rowsOf = (slaves: [number, number][][]): Row[] =>
  slaves.flatMap((links, slave) =>
    links.map(([master, tens]): Row => [`m${master}`, `s${slave}`, 10 * tens]),
  );
const clocks = fc.integer({ min: 70, max: 250 });

const isCarried = (design: Design, [a, b]: string[]) =>
  accessPointsOf(design).some(({ masters, slaves }) => masters.includes(a) && slaves.includes(b));

describe('clustering without simulation', () => {
  it.each(['best', 'paper'])('by %s equals exhaustive search, and carries every link', async (method) => {
    await fc.assert(
      fc.asyncProperty(traffic(1), clocks, async (slaves, maxClock) => {
        const rows = rowsOf(slaves);
        const { status, points } = await frontOf(await tableInput(rows), {
          method,
          simulate: false,
          width: 10,
          maxClock,
        });
        const fewest = exhaustiveBuses(rows, 10 * maxClock);
        expect(status === 'infeasible').toBe(fewest === Infinity);
        if (fewest === Infinity) return;
        expect([status, points.map(({ metrics }) => metrics)]).toEqual([
          'optimal',
          [{ buses: fewest, memoryArea: 0 }],
        ]);
        expect(rows.filter(([master, slave]) => !isCarried(points[0].design, [master, slave]))).toEqual([]);
      }),
      { numRuns: 80 },
    );
  });

  it('equals it too with one pair forced and another forbidden', async () => {
    const [forced, forbidden] = [
      ['s0', 's1'],
      ['s1', 's2'],
    ];
    const share = (parts: string[][], pair: string[]) =>
      parts.some((part) => pair.every((slave) => part.includes(slave)));
    await fc.assert(
      fc.asyncProperty(traffic(2), clocks, async (slaves, maxClock) => {
        const rows = rowsOf(slaves);
        const choices = { forced: [clusterKey(forced)], forbidden: [clusterKey(forbidden)] };
        const { points } = await frontOf(
          await tableInput(rows),
          { simulate: false, width: 16, maxClock },
          choices,
        );
        expect(points[0]?.metrics.buses ?? Infinity).toBe(
          exhaustiveBuses(rows, 16 * maxClock, (parts) => share(parts, forced) && !share(parts, forbidden)),
        );
      }),
      { numRuns: 50 },
    );
  });

  it('is reached by branch and bound alone and by exact cover alone, and never passed by the LP bound', async () => {
    const solveLinear = await loadLinearSolver();
    let tight = 0;
    fc.assert(
      fc.property(traffic(2), fc.integer({ min: 1200, max: 2000 }), (slaves, capacity) => {
        const items = slaves.map((links) => ({
          masters: links.map(([master]) => master).sort(),
          load: links.reduce((total, [, tens]) => total + 10 * tens, 0),
        }));
        const problem: Clustering = { items, capacity };
        const start = items.map((_, item) => [item]);
        const fewest = exhaustiveBuses(rowsOf(slaves), capacity);
        const { groups, lowerBound } = finish(clusterExactly(problem, { start, mostSteps: Infinity }));
        expect([costOfGroups(problem, groups), lowerBound]).toEqual([fewest, fewest]);
        const { bound, prices } = finish(linearBound(problem, start, solveLinear));
        const covered = finish(
          coverExactly(problem, prices ?? items.map(() => 0), {
            from: 1,
            below: Infinity,
            mostSteps: Infinity,
          }),
        );
        expect([costOfGroups(problem, covered.groups!), covered.lowerBound]).toEqual([fewest, fewest]);
        expect(bound).toBeLessThanOrEqual(fewest);
        if (bound === fewest) tight++;
      }),
      { numRuns: 150 },
    );
    expect(tight).toBeGreaterThan(100);
  });

  it('fills a bus to the last megabit, whatever the rounding of the sum', async () => {
    const input = await tableInput([
      ['a', 'x', 0.1],
      ['b', 'x', 2.7],
      ['a', 'y', 0.1],
      ['b', 'y', 0.1],
    ]);
    const { points } = await frontOf(input, { simulate: false, width: 1, maxClock: 3 });
    expect(points[0].metrics.buses).toBe(2);
  });
});

describe('clustering with simulation', () => {
  it('needs no fewer buses than without, and best no more than paper', async () => {
    await fc.assert(
      fc.asyncProperty(traffic(1), async (slaves) => {
        const input = await tableInput(rowsOf(slaves));
        const buses = async (method: string) =>
          (await frontOf(input, { method, width: 8, maxClock: 200 })).points[0].metrics.buses;
        const best = await buses('best');
        expect(best).toBeGreaterThanOrEqual(exhaustiveBuses(rowsOf(slaves), 1600));
        expect(best).toBeLessThanOrEqual(await buses('paper'));
      }),
      { numRuns: 25 },
    );
  });

  itWithCorpus('gives every public core graph and floorplan a design at the default knobs', async () => {
    const paths = [...corpusFiles('core-graphs'), ...corpusFiles('floorplan')];
    for (const own of groupBy(paths, (path) => path.replace(/\.\w+$/, '')).values()) {
      const files = Object.fromEntries(own.map((path) => [basename(path), readFileSync(path, 'utf8')]));
      const input = (await busMatrix.input.read(sourcesOfText(files), services)) as CoreGraphInput;
      const [best, paper] = [await frontOf(input), await frontOf(input, { method: 'paper' })];
      expect(best.points[0].metrics.buses, own[0]).toBeLessThanOrEqual(paper.points[0].metrics.buses);
      const ends = input.graph.links.map(({ source, target }) =>
        [source, target].map((core) => input.graph.cores[core].name),
      );
      const { design } = best.points[0];
      expect(
        ends.filter((pair) => !isCarried(design, pair) && !isCarried(design, pair.toReversed())),
      ).toEqual([]);
    }
  });
});
