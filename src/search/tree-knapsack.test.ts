import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bruteForceFront, randomTree, totalsOf } from '../testing/random-trees';
import { finish, range } from './collections';
import { seededRandom } from './random';
import { solveTreeKnapsack } from './tree-knapsack';

it('equals brute force on random trees, and rebuilds a legal selection for each point', () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: 1, max: 12 }), fc.boolean(), (seed, size, withRequired) => {
      const tree = randomTree(seed, size);
      const top = tree.root.children.find(({ versions }) => versions.length > 0);
      if (withRequired && top) top.required = true;
      const front = finish(solveTreeKnapsack(tree.root));
      const points = [...front.costs].map((cost, index) => [cost, front.merits[index]]);
      // A required node that an earlier one excludes is the caller's to prevent.
      fc.pre(!tree.nodes.some(({ excludes }) => excludes.some(({ required }) => required)));
      expect(points).toEqual(bruteForceFront(tree));
      expect(front.exact).toBe(true);
      points.forEach((point, index) => {
        expect(totalsOf(front.selectionAt(index))).toEqual(point);
        expect(tree.isLegal(front.selectionAt(index))).toBe(true);
      });
    }),
    { numRuns: 400 },
  );
});

it('stays close to the exact front when thinned, and says that it was', () => {
  const random = seededRandom(5);
  const leaves = range(150).map(() => ({
    versions: [{ cost: 1 + random.below(300), merit: 1 + random.below(5000) }],
    children: [],
  }));
  const root = { versions: [], children: leaves };
  const [exact, thinned] = [{}, { tolerance: 0.005 }].map((options) =>
    finish(solveTreeKnapsack(root, options)),
  );
  expect(thinned.exact).toBe(false);
  expect(thinned.costs.length).toBeLessThan(exact.costs.length / 3);
  exact.costs.forEach((budget, index) => {
    const reached = thinned.costs.findLastIndex((cost) => cost <= budget);
    expect(thinned.merits[reached]).toBeGreaterThanOrEqual(0.98 * exact.merits[index]);
  });
  thinned.costs.forEach((cost, index) =>
    expect(totalsOf(thinned.selectionAt(index))).toEqual([cost, thinned.merits[index]]),
  );
});

it('stays legal, and says that it is not exact, when too many exclusions are pending', () => {
  const callees = range(10).map((id) => ({ versions: [{ id, cost: 2, merit: 3 }], children: [] }));
  const callers = callees.map((callee, id) => ({
    versions: [{ id, cost: 3, merit: 5 + id }],
    children: [],
    excludes: [callee],
  }));
  const front = finish(solveTreeKnapsack({ versions: [], children: [...callers, ...callees] }));
  expect(front.exact).toBe(false);
  for (const index of front.costs.keys()) {
    const ids = front.selectionAt(index).map(({ id }) => id);
    expect(new Set(ids).size).toBe(ids.length);
  }
});
