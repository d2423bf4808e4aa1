import type { Mapping } from '../estimator';
import { type Block, copyOf, moveBlock, type Space } from './space';

const MOST_PASSES = 8;

/** Group migration: each pass makes every block's best move once, uphill or not, and keeps the best mapping on the way. */
export function* migrate(
  space: Space,
  blocks: Block[],
  start: Mapping,
  budget: number,
  work: number,
): Generator<null, Mapping> {
  let [best, bestCost] = [start, space.price(start, budget)];
  const limit = space.work + work;
  for (let pass = 0, before = Infinity; pass < MOST_PASSES && bestCost < before - 1e-9; pass++) {
    before = bestCost;
    const mapping = copyOf(best);
    const unmoved = new Set(blocks.filter(({ homes }) => homes.length > 1));
    while (unmoved.size > 0 && space.work < limit) {
      let move = { block: blocks[0], home: 0, cost: Infinity };
      for (const block of unmoved) {
        const from = mapping.homes[block.members[0]];
        for (const home of block.homes) {
          if (home === from) continue;
          moveBlock(mapping, block, home);
          const cost = space.price(mapping, budget);
          if (cost < move.cost) move = { block, home, cost };
        }
        moveBlock(mapping, block, from);
      }
      if (move.cost === Infinity) break;
      moveBlock(mapping, move.block, move.home);
      unmoved.delete(move.block);
      if (move.cost < bestCost) [best, bestCost] = [copyOf(mapping), move.cost];
      yield null;
    }
  }
  return best;
}
