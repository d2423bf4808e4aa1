import { cached, largest, range } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import type { Proposal } from '../contract';
import { type DdrProblem, type Design, nestDesignOf } from './design';
import type { Knobs } from './knobs';
import { brokenBy } from './legality';
import { type Nest, nestsOf } from './nests';
import { originalCost } from './original';
import { runPipeline } from './pipeline';
import { planOf, type Tiling } from './plan';

/** Tilings tried, for all nests together. */
const WORK = 1500;
/** More memory must buy at least this much. */
const WORTHWHILE = 1.005;

/** Section 4.4: tiles of one size. A loop that may not be tiled stays whole, unless single steps of the loops outside it make that legal. */
function paperTiling(nest: Nest, block: number): Tiling {
  const order = [...nest.axes.keys()];
  const options = range(order.length).map((stepped) => {
    const sizes = nest.axes.map(({ length }, axis) => (axis < stepped ? 1 : Math.min(length, block)));
    for (let broken = brokenBy(nest, order, sizes); broken; broken = brokenBy(nest, order, sizes))
      sizes[nest.axes.indexOf(broken.axis)] = broken.axis.length;
    return { sizes, whole: sizes.filter((size) => size > block).length };
  });
  const [{ sizes }] = options.sort((a, b) => a.whole - b.whole);
  const { hazard, tiles } = planOf(nest, { order, sizes, isDoubleBuffered: true });
  return { order, sizes, isDoubleBuffered: !hazard && tiles > 1 };
}

function* neighboursOf({ axes }: Nest, tiling: Tiling): Generator<Tiling> {
  const { order, sizes, isDoubleBuffered } = tiling;
  yield { ...tiling, isDoubleBuffered: !isDoubleBuffered };
  const resized = (axis: number, size: number, from = sizes): number[] =>
    from.with(axis, Math.max(1, Math.min(axes[axis].length, Math.ceil(size))));
  for (const [axis, { length }] of axes.entries()) {
    const count = Math.ceil(length / sizes[axis]);
    const evenly = [count + 1, count, Math.max(1, count - 1)].map((tiles) => length / tiles);
    for (const size of [
      sizes[axis] / 2,
      2 * sizes[axis],
      1.5 * sizes[axis],
      1,
      length,
      ...(count < 16 ? evenly : []),
    ])
      yield { ...tiling, sizes: resized(axis, size) };
    for (const other of axes.keys())
      if (other !== axis)
        yield { ...tiling, sizes: resized(other, sizes[other] / 2, resized(axis, 2 * sizes[axis])) };
    yield { ...tiling, order: [...order.filter((other) => other !== axis), axis] };
  }
}

interface Option {
  nests: Design['nests'];
  bytes: number;
  time: number;
  tiling?: Tiling;
}

function thinned(options: Option[]): Option[] {
  let last = Infinity;
  return nonDominated(options, ({ bytes, time }) => [bytes, time]).filter(
    ({ time }) => time * WORTHWHILE < last && (last = time) >= 0,
  );
}

/** Pareto local search over one nest's tilings, from the paper's. */
function* searchNest(nest: Nest, knobs: Knobs, starts: Tiling[], work: number): Generator<null, Option[]> {
  const known = new Map<string, Option | null>();
  const options: Option[] = [{ nests: {}, bytes: 0, time: nest.entries * originalCost(nest, knobs).time }];
  const offer = (tiling: Tiling): unknown =>
    cached(known, JSON.stringify(tiling), () => {
      const plan = planOf(nest, tiling);
      if (brokenBy(nest, tiling.order, tiling.sizes) || (tiling.isDoubleBuffered && plan.hazard)) return null;
      const time = nest.entries * runPipeline(plan, knobs).time;
      return options[
        options.push({
          nests: { [nest.loop.name]: nestDesignOf(nest, tiling) },
          bytes: plan.bytes,
          time,
          tiling,
        }) - 1
      ];
    });
  // A start that is slower than the source may still be next to one that is not.
  const queue = [...starts];
  for (const start of starts) offer(start);
  const expanded = new Set<Tiling | undefined>([undefined, ...starts]);
  while (known.size < work) {
    const next = queue.shift() ?? thinned(options).find(({ tiling }) => !expanded.has(tiling))?.tiling;
    if (!next) break;
    expanded.add(next);
    for (const neighbour of neighboursOf(nest, next)) offer(neighbour);
    yield null;
  }
  return thinned(options);
}

export function* solve({ input: { kernel }, knobs }: DdrProblem): Generator<Proposal<Design> | null> {
  const nests = nestsOf(kernel);
  const longest = largest(
    nests.flatMap(({ axes }) => axes),
    ({ length }) => length,
    1,
  );
  const blocks = range(1 + Math.ceil(Math.log2(longest))).map((power) => 2 ** power);
  const tilings = nests.map((nest) => blocks.map((block) => paperTiling(nest, block)));
  const paper = blocks.map((_, block): Design => ({
    nests: Object.fromEntries(
      nests.map((nest, index) => [nest.loop.name, nestDesignOf(nest, tilings[index][block])]),
    ),
  }));
  const designs = [{ nests: {} }, ...paper];
  yield { designs: [designs[0], ...paper.slice(-4, -3)], status: 'heuristic' };
  yield { designs, status: 'heuristic' };
  if (knobs.method === 'paper') return;

  let front: Option[] = [{ nests: {}, bytes: 0, time: 0 }];
  for (const [index, nest] of nests.entries()) {
    const options = yield* searchNest(nest, knobs, tilings[index], WORK / nests.length);
    front = thinned(
      front.flatMap((a) =>
        options.map((b) => ({
          nests: { ...a.nests, ...b.nests },
          bytes: a.bytes + b.bytes,
          time: a.time + b.time,
        })),
      ),
    );
  }
  yield { designs: [...designs, ...front.map((option) => ({ nests: option.nests }))], status: 'heuristic' };
}
