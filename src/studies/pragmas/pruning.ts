// Section 4: the rules that shrink the design space before it is searched.
import { bitsOfType } from '../../model/kernel/arithmetic';
import { cached, range, sum } from '../../search/collections';
import { loopTime } from './cycles';
import { WIDEST_BITS } from './knobs';
import { longestBlock, type Model } from './model';
import { utilisationOf } from './resources';
import { plainDraft, Trials } from './trial';

const SMALL_TRIPS = 16;

/** Rule 1: an innermost loop with a small, fixed count is flattened. */
export function isSmall({ loops, isBlocked }: Model, index: number): boolean {
  const { children, shape } = loops[index];
  return children.length === 0 && shape.trips !== null && shape.trips < SMALL_TRIPS && !isBlocked[index];
}

/** The copies that unrolling all inside a loop makes of its busiest statement; Infinity if that cannot be done. */
export function flatCopies(model: Model, index: number): number {
  return model.loops[index].children.reduce(
    (most, child) => Math.max(most, (model.loops[child].shape.trips ?? Infinity) * flatCopies(model, child)),
    1,
  );
}

const factorLists = new Map<number, number[]>();

/** Rule 2: each copy needs a bank, so there are no more than BRAMs. Of factors that make equally many passes, the least is enough. */
export function factorsUpTo(trips: number, brams: number): number[] {
  const all = cached(factorLists, trips, () => {
    const factors = [1];
    for (let passes = trips; passes > 1; passes = Math.ceil(trips / factors[factors.length - 1]))
      factors.push(Math.ceil(trips / (passes - 1)));
    return factors;
  });
  return all.filter((factor) => factor <= Math.max(1, brams));
}

const descendantsOf = (model: Model, index: number): number[] =>
  model.loops[index].children.flatMap((child) => [child, ...descendantsOf(model, child)]);

/** Unrolls every loop inside one in full. */
export function flattened(model: Model, unroll: readonly number[], index: number): number[] {
  const result = [...unroll];
  for (const inner of descendantsOf(model, index)) result[inner] = model.loops[inner].mostUnroll;
  return result;
}

/** Rule 4, Theorem 2: whether to pipeline, by the speed that it gains over the resources that it adds. */
function pipelineOptions(model: Model, index: number): boolean[] {
  const plain = plainDraft(model);
  const draft = { ...plain, unroll: flattened(model, plain.unroll, index) };
  const { setting } = new Trials(model).of(draft);
  const latency = loopTime(model, setting, index, 1).cycles;
  const { initiationInterval = latency } = loopTime(
    model,
    { ...setting, pipeline: plain.pipeline.with(index, true) },
    index,
    2,
  );
  const [before, after] = (['sequential', 'pipelined'] as const).map((form) =>
    sum([index, ...descendantsOf(model, index)], (loop) =>
      utilisationOf(model, { ...model.loops[loop][form], bram: 0 }),
    ),
  );
  const efficiency = latency / initiationInterval / (before > 0 ? after / before : 1);
  return efficiency <= 1 ? [false] : efficiency >= 2 ? [true] : [true, false];
}

const powersOfTwo = (least: number, most: number): number[] =>
  range(1 + Math.max(0, Math.ceil(Math.log2(most / least)))).map((power) =>
    Math.min(most, least * 2 ** power),
  );

/** Rule 5: widths and capacities are powers of two. */
export const widthsOf = ({ buffers }: Model): number[][] =>
  buffers.map(({ array, isLoaded, isStored }) =>
    powersOfTwo(bitsOfType(array.type), isLoaded || isStored ? WIDEST_BITS : bitsOfType(array.type)),
  );

export const blocksOf = (model: Model): number[] => powersOfTwo(1, longestBlock(model));

/** Which loops are pipelined, and the factor of each loop for which that leaves no choice. */
export interface Structure {
  pipelined: number[];
  pinned: [loop: number, factor: number][];
}

/** Past this many, the combinations of many nests are not all tried. */
export const MOST_STRUCTURES = 48;

function joined(parts: Structure[][]): Structure[] {
  return parts.reduce(
    (all, options) =>
      options
        .flatMap((b) =>
          all.map((a) => ({
            pipelined: [...a.pipelined, ...b.pipelined],
            pinned: [...a.pinned, ...b.pinned],
          })),
        )
        .slice(0, MOST_STRUCTURES + 1),
    [{ pipelined: [], pinned: [] }],
  );
}

/** Every way to pipeline the loops under `parent` that rules 1, 2 and 4 leave. */
export function structuresOf(model: Model, parent = -1): Structure[] {
  const optionsOf = (index: number): Structure[] => {
    const { children, carries, mostUnroll } = model.loops[index];
    if (isSmall(model, index)) return [{ pipelined: [], pinned: [[index, mostUnroll]] }];
    const pinned = descendantsOf(model, index).map((inner): [number, number] => [
      inner,
      model.loops[inner].mostUnroll,
    ]);
    const flat =
      flatCopies(model, index) > Math.max(1, model.device.bram)
        ? []
        : pipelineOptions(model, index).map((isOn) => ({ pipelined: isOn ? [index] : [], pinned }));
    if (flat.length > 0 && children.every((child) => isSmall(model, child))) return flat;
    const own: Structure = { pipelined: [], pinned: carries === 'nothing' ? [] : [[index, 1]] };
    return [...joined([[own], structuresOf(model, index)]), ...flat];
  };
  return joined(model.loops.flatMap((loop, index) => (loop.parent === parent ? [optionsOf(index)] : [])));
}

export interface PruningStep {
  rule: string;
  /** The common logarithm of the designs that are left. */
  digits: number;
}

/** The size of the space by section 2.3, and after each rule in the paper's order. */
export function pruningSteps(model: Model): PruningStep[] {
  const { loops, buffers, device } = model;
  const digitsOf = (counts: number[]): number => sum(counts, (count) => Math.log10(Math.max(1, count)));
  const free = [...loops.keys()].filter((index) => !isSmall(model, index));
  const anyBuffers = digitsOf(
    buffers.flatMap(({ isLoaded, isStored }) => (isLoaded || isStored ? [WIDEST_BITS - 7, device.bram] : [])),
  );
  const factors = free.map((index) => factorsUpTo(loops[index].mostUnroll, device.bram).length);
  const [longer = 1, shorter = 1, ...others] = factors.toSorted((a, b) => b - a);
  const searched = digitsOf([
    ...others,
    Math.min(longer * shorter, Math.ceil(shorter * Math.log2(1 + longer / shorter) + Math.log2(longer))),
  ]);
  const [anyPipelines, pipelines] = [
    free.length * Math.log10(2),
    Math.min(free.length * Math.log10(2), Math.log10(structuresOf(model).length)),
  ];
  const someBuffers = Math.min(
    anyBuffers,
    digitsOf([...widthsOf(model), blocksOf(model)].map(({ length }) => length)),
  );
  return [
    { rule: 'The whole space', digits: digitsOf(loops.map(({ mostUnroll }) => 2 * mostUnroll)) + anyBuffers },
    {
      rule: 'Flatten small loops',
      digits: digitsOf(free.map((index) => loops[index].mostUnroll)) + anyPipelines + anyBuffers,
    },
    { rule: 'Bound unroll factors', digits: digitsOf(factors) + anyPipelines + anyBuffers },
    { rule: 'Saddleback search', digits: searched + anyPipelines + anyBuffers },
    { rule: 'Decide pipelines', digits: searched + pipelines + anyBuffers },
    { rule: 'Powers of two', digits: searched + pipelines + someBuffers },
  ];
}
