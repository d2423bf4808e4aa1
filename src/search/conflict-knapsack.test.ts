import fc from 'fast-check';
import { expect, it } from 'vitest';
import { totalsOf } from '../testing/random-trees';
import { finish, range } from './collections';
import { solveConflictKnapsack } from './conflict-knapsack';
import { nonDominated } from './pareto';
import { seededRandom } from './random';

it('equals brute force for any conflicts, with negative merits, free items and a required one', () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: 1, max: 11 }), fc.boolean(), (seed, size, withRequired) => {
      const random = seededRandom(seed);
      const items = range(size).map((id) => ({ id, cost: random.below(8), merit: random.below(15) - 3 }));
      const density = random.next();
      const pairs = range(size).flatMap((a) =>
        range(a).flatMap((b) =>
          random.next() < density
            ? [
                [a, b],
                [b, a],
              ]
            : [],
        ),
      );
      const conflicts = items.map(({ id }) => pairs.filter(([a]) => a === id).map(([, b]) => b));
      const isLegal = (ids: number[]) =>
        (!withRequired || ids.includes(0)) && !pairs.some((pair) => pair.every((id) => ids.includes(id)));
      const subsets = range(2 ** size).map((bits) => items.filter(({ id }) => (bits >> id) & 1));
      const expected = nonDominated(
        subsets.filter((subset) => isLegal(subset.map(({ id }) => id))).map(totalsOf),
        ([cost, merit]) => [cost, -merit],
      );

      const front = finish(solveConflictKnapsack(items, conflicts, new Set(withRequired ? [0] : [])));
      const selections = [...front.costs.keys()].map(front.selectionAt);
      expect(selections.map(totalsOf)).toEqual(expected);
      expect(selections.map((selection) => isLegal(selection.map(({ id }) => id)))).not.toContain(false);
    }),
    { numRuns: 300 },
  );
});
