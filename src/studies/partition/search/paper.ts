import { seededRandom } from '../../../search/random';
import { Closeness, type Group } from '../closeness';
import { cluster } from '../clustering';
import type { Mapping } from '../estimator';
import type { Subject } from '../knobs';
import { annealMapping } from './annealer';
import { migrate } from './migration';
import { type Block, moveBlock, type Space } from './space';

/** What is merged once, before any partitioning. */
export interface Merged {
  blocks: Block[];
  buses: Uint8Array;
}

const MOVES_PER_BLOCK = 150;

function* groupsOf({ estimator }: Space, subject: Subject, count: number): Generator<null, number[][]> {
  const metrics = new Closeness(estimator.specification, subject);
  if (count <= 1) return [metrics.items];
  return (yield* cluster(metrics, metrics.weighted(estimator.knobs), count)).map(({ members }) => members);
}

/** Sections 3.3, 3.4 and 4.1: variables are clustered into memories, channels into buses, and objects into `count` blocks. */
export function* mergeObjects(space: Space, count: number): Generator<null, Merged> {
  const { specification, knobs } = space.estimator;
  const buses = new Uint8Array(specification.channels.length);
  (yield* groupsOf(space, 'channels', knobs.buses)).forEach((channels, bus) =>
    channels.forEach((channel) => (buses[channel] = bus)),
  );
  const firstMemory = knobs.processors + knobs.asics;
  const allowed = space.singles.map(({ homes }) => homes);
  (yield* groupsOf(space, 'variables', knobs.memories)).forEach((variables, memory) => {
    for (const variable of variables) {
      const homes = allowed[variable].filter((home) => home < firstMemory || home === firstMemory + memory);
      if (homes.length > 0) allowed[variable] = homes;
    }
  });
  const homesOf = (members: number[]): number[] =>
    allowed[members[0]].filter((home) => members.every((object) => allowed[object].includes(home)));
  const metrics = new Closeness(specification, 'objects');
  const weighted = metrics.weighted(knobs);
  const closenessOf = (a: Group, b: Group): number =>
    homesOf([...a.members, ...b.members]).length > 0 ? weighted(a, b) : -Infinity;
  const clusters = yield* cluster(metrics, closenessOf, count);
  return { blocks: clusters.map(({ members }) => ({ members, homes: homesOf(members) })), buses };
}

/** Section 4.1, from a random partition. */
export function* partitionMerged(
  space: Space,
  { blocks, buses }: Merged,
  budget: number,
  work: number,
): Generator<null, Mapping> {
  const { specification, knobs } = space.estimator;
  const random = seededRandom(knobs.seed);
  const start = { homes: new Uint8Array(specification.objects), buses };
  for (const block of blocks) moveBlock(start, block, random.pick(block.homes));
  if (knobs.algorithm === 'migration') return yield* migrate(space, blocks, start, budget, work);
  const moves = Math.min(work, MOVES_PER_BLOCK * blocks.length * space.workPerPrice);
  return yield* annealMapping(space, { blocks, reroutes: false }, start, budget, moves, random);
}
