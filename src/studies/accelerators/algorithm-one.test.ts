import fc from 'fast-check';
import { expect, it } from 'vitest';
import { finish } from '../../search/collections';
import { bruteForceFront, randomTree, totalsOf } from '../../testing/random-trees';
import { algorithmOne } from './algorithm-one';

const trees = fc
  .tuple(fc.integer(), fc.integer({ min: 1, max: 11 }))
  .map(([seed, size]) => randomTree(seed, size));

it('equals brute force on a plain tree when α filters nothing', () => {
  fc.assert(
    fc.property(trees, (tree) => {
      fc.pre(tree.nodes.every(({ excludes }) => excludes.length === 0));
      expect(finish(algorithmOne(tree.root, 1)).map(({ cost, merit }) => [cost, merit])).toEqual(
        bruteForceFront(tree),
      );
    }),
  );
});

it('keeps areas more than α apart, starts from the empty selection, and honours exclusions', () => {
  fc.assert(
    fc.property(trees, (tree) => {
      const front = finish(algorithmOne(tree.root, 1.5));
      expect(front[0].versions).toEqual([]);
      front.forEach(({ cost, merit, versions }, index) => {
        expect([tree.isLegal(versions), totalsOf(versions)]).toEqual([true, [cost, merit]]);
        if (index > 0) expect(cost).toBeGreaterThan(1.5 * front[index - 1].cost);
      });
    }),
    { numRuns: 300 },
  );
});
