import { formatCount } from '../../../model/quantity';
import { cached, geometricSteps, range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import type { Proposal } from '../../contract';
import type { Design, PartitionProblem } from '../design';
import type { Mapping } from '../estimator';
import { describeExcesses } from '../evaluate';
import { sizeOf } from '../specification';
import { annealMapping } from './annealer';
import { migrate } from './migration';
import { type Merged, mergeObjects, partitionMerged } from './paper';
import { Space } from './space';

type Steps = Generator<Proposal<Design> | null, void>;

const BUDGETS = 12;
/** In objects and channels priced, some 100 million to a second. */
const WORK = { enumeration: 2e7, migration: 2e7, annealing: 1e7 };
const MOVES_PER_OBJECT = 200;
/** The user's own budget gets this many annealing runs, and each of the others one. */
const ROUNDS = 4;

/** From 0, and then evenly in the logarithm from the smallest object up to the whole design. */
function budgetsToSweep({ estimator: { specification } }: Space): number[] {
  const whole = sizeOf(specification, range(specification.objects));
  const least = Math.max(
    whole / 300,
    Math.min(whole, ...specification.nodes.map(({ size }) => size || whole)),
  );
  return [...new Set([0, ...geometricSteps(least, whole, BUDGETS - 1)])];
}

/** Every object on the first component that takes it, or on the last ASIC that does. */
function simpleMappings({ singles, estimator }: Space): Mapping[] {
  const { components, specification } = estimator;
  const buses = new Uint8Array(specification.channels.length);
  return (['processor', 'asic'] as const).map((kind) => ({
    homes: Uint8Array.from(
      singles,
      ({ homes }) => homes.find((home) => components[home].kind === kind) ?? homes[0],
    ),
    buses,
  }));
}

function proposalOf(
  space: Space,
  mappings: Mapping[],
  isProved = false,
  notes: string[] = [],
): Proposal<Design> {
  if (mappings.length > 0)
    return {
      designs: mappings.map((mapping) => space.designOf(mapping)),
      status: isProved ? 'optimal' : 'heuristic',
      notes,
    };
  const faults = space.nearest ? describeExcesses(space.estimator.estimate(space.nearest.mapping)) : [];
  const verdict = isProved
    ? 'No partition meets the limits.'
    : 'No partition was found that meets the limits.';
  return {
    designs: [],
    status: 'infeasible',
    reason: `${verdict} In the nearest: ${faults.slice(0, 3).join(' ')}`,
  };
}

const frontOf = (space: Space): Mapping[] => space.front.map(({ mapping }) => mapping);

/** Counts through every partition, like an odometer. */
function* enumerate(space: Space): Generator<null, void> {
  const { singles } = space;
  const digits = singles.map(() => 0);
  const mapping = { ...simpleMappings(space)[0], homes: Uint8Array.from(singles, ({ homes }) => homes[0]) };
  for (let count = 1, object = 0; object < singles.length; count++) {
    space.price(mapping, Infinity);
    for (object = 0; object < singles.length; object++) {
      const { homes } = singles[object];
      mapping.homes[object] = homes[(digits[object] = (digits[object] + 1) % homes.length)];
      if (digits[object] > 0) break;
    }
    if (count % 4096 === 0) yield null;
  }
}

function* solveAsPublished(space: Space, merged: Merged, budgets: number[]): Generator<null, Mapping[]> {
  const found: Mapping[] = [];
  for (const budget of budgets) found.push(yield* partitionMerged(space, merged, budget, WORK.migration));
  return found.filter((mapping) => space.isFeasible(mapping));
}

/** Anneals single objects and channels from the best that is known within the budget, then migrates them. */
function* improve(space: Space, start: Mapping, budget: number, rounds: number): Generator<null, void> {
  const random = seededRandom(space.estimator.knobs.seed);
  const blocks = space.singles;
  const work = Math.min(WORK.annealing, MOVES_PER_OBJECT * blocks.length * space.workPerPrice);
  for (let round = 0; round < rounds; round++) {
    const from = space.front.findLast(({ size }) => size <= budget)?.mapping ?? start;
    const annealed = yield* annealMapping(space, { blocks, reroutes: true }, from, budget, work, random);
    yield* migrate(space, blocks, annealed, budget, work / 2);
  }
}

interface Sweep {
  key: string;
  front: Space['front'];
  nearest: Space['nearest'];
  /** Absent where every partition was tried. */
  merged?: Merged;
}

/** The sweep does not depend on the budget, so dragging that reuses it. */
const sweeps = new WeakMap<object, { latest?: Sweep }>();

function* sweepBudgets(space: Space, blocks: number): Generator<Proposal<Design> | null, Merged | undefined> {
  const starts = simpleMappings(space);
  if (starts.filter((mapping) => space.isFeasible(mapping)).length > 0)
    yield proposalOf(space, frontOf(space));
  const partitions = space.singles.reduce((product, { homes }) => product * homes.length, 1);
  if (partitions * space.workPerPrice <= WORK.enumeration) {
    yield* enumerate(space);
    if (space.estimator.knobs.buses === 1) return undefined;
  }
  const merged = yield* mergeObjects(space, blocks);
  for (const budget of budgetsToSweep(space)) {
    const published = yield* partitionMerged(space, merged, budget, WORK.migration);
    yield* improve(space, published, budget, 1);
    if (space.front.length > 0) yield proposalOf(space, frontOf(space));
  }
  return merged;
}

export function* solve(problem: PartitionProblem): Steps {
  const { knobs, choices, input } = problem;
  const space = new Space(problem);
  const { specification, components } = space.estimator;
  const homeless = space.singles.findIndex(({ homes }) => homes.length === 0);
  if (homeless >= 0) {
    const { name, hardware, kind } = specification.nodes[homeless];
    const cure =
      kind === 'behaviour' && hardware === undefined && knobs.processors === 0
        ? 'It needs a processor.'
        : 'Release what is forced or forbidden.';
    return yield { designs: [], status: 'infeasible', reason: `No component may hold ${name}. ${cure}` };
  }
  const kept = Math.max(1, Math.round(specification.objects * (1 - knobs.merge / 100)));
  if (knobs.baseline !== 'none' || knobs.method === 'paper') {
    const count = { none: kept, unmerged: specification.objects, clustering: components.length }[
      knobs.baseline
    ];
    const merged = yield* mergeObjects(space, count);
    const notes = [
      `Clustering left ${merged.blocks.length} of ${formatCount(specification.objects, 'object')}.`,
    ];
    return yield proposalOf(
      space,
      yield* solveAsPublished(space, merged, [knobs.budget, ...budgetsToSweep(space)]),
      false,
      notes,
    );
  }

  const key = JSON.stringify([{ ...knobs, budget: 0 }, choices]);
  const memory = cached(sweeps, input, () => ({}));
  if (memory.latest?.key !== key) {
    const merged = yield* sweepBudgets(space, kept);
    memory.latest = { key, merged, front: space.front, nearest: space.nearest };
  }
  const { merged, front, nearest } = memory.latest;
  Object.assign(space, { front, nearest });
  if (!merged) return yield proposalOf(space, frontOf(space), true, ['Every partition was tried.']);
  yield* improve(
    space,
    yield* partitionMerged(space, merged, knobs.budget, WORK.migration),
    knobs.budget,
    ROUNDS,
  );
  yield proposalOf(space, frontOf(space));
}
