// Puts HLSyn's settings of Merlin pragmas through the model of the `pragmas` study.
import { coefficientOf } from '../src/model/kernel/affine';
import type { ArrayAccess, LoopShape } from '../src/model/kernel/analysis';
import { isFullyWritten } from '../src/model/kernel/coverage';
import { entriesOf } from '../src/model/kernel/counts';
import { elementsOf, isExternal } from '../src/model/kernel/walk';
import { largest, sum } from '../src/search/collections';
import { burstCycles, loopTime } from '../src/studies/pragmas/cycles';
import { isFlat, type Model, partitionsFor, type Setting } from '../src/studies/pragmas/model';
import { flattened, isSmall } from '../src/studies/pragmas/pruning';

/** A pragma's value by its placeholder, such as `__PARA__L0`. */
export type Point = Record<string, string | number>;

type Pragmas = Partial<Record<'PARA' | 'PIPE' | 'TILE', string>>;

/** The placeholders above each loop. */
export function pragmasOf(model: Model, source: string): Pragmas[] {
  const found = model.loops.map((): Pragmas => ({}));
  source.split('\n').forEach((text, index) => {
    const [, placeholder, kind] = /^\s*#pragma.*auto\{(__(PARA|PIPE|TILE)__\w+)\}/.exec(text) ?? [];
    const lines = model.loops.map(({ shape }) => shape.loop.line);
    const next = Math.min(...lines.filter((line) => line > index));
    lines.forEach(
      (line, loop) => placeholder && line === next && (found[loop][kind as keyof Pragmas] = placeholder),
    );
  });
  return found;
}

/** The bursts that fetch what these accesses touch in `size` iterations of a loop, and the elements in each. */
function footprintOf(
  accesses: ArrayAccess[],
  loop: LoopShape,
  size: number,
): { bursts: number; elements: number } {
  const [{ address, loops, array }] = accesses.toSorted((a, b) => b.loops.length - a.loops.length);
  if (!address) return { bursts: 1, elements: elementsOf(array) };
  const footprint = { bursts: 1, elements: 1 };
  const moves = loops
    .slice(loops.indexOf(loop))
    .map((shape) => ({
      stride: Math.abs(coefficientOf(address, shape.iterator) * shape.step),
      count: shape === loop ? size : (shape.trips ?? shape.loop.observed?.most ?? 1),
    }))
    .filter(({ stride }) => stride > 0)
    .sort((a, b) => a.stride - b.stride);
  for (const { stride, count } of moves) {
    // Rows that are mostly used are fetched whole, in one burst.
    if (footprint.bursts === 1 && stride <= 2 * footprint.elements)
      footprint.elements += stride * (count - 1);
    else footprint.bursts *= count;
  }
  return footprint;
}

/**
 * The model's cycles for one point. `literal` reads PARALLEL as copies and leaves transfers where our template has them.
 * Otherwise three habits of Merlin are followed: PARALLEL on a loop that keeps inner loops only cuts it into tiles; the
 * transfers move into the outermost loop that is cut; and they overlap nothing.
 */
export function cyclesAt(model: Model, pragmas: Pragmas[], point: Point, literal: boolean): number {
  const { loops, buffers } = model;
  const valueOf = (loop: number, kind: keyof Pragmas): string | number | undefined =>
    point[pragmas[loop][kind] ?? ''];
  const factorOf = (loop: number, kind: keyof Pragmas): number =>
    Math.min(loops[loop].mostUnroll, Number(valueOf(loop, kind) ?? 1));
  let unroll = loops.map(({ mostUnroll }, loop) =>
    !pragmas[loop].PARA && isSmall(model, loop) ? mostUnroll : factorOf(loop, 'PARA'),
  );
  for (const loop of loops.keys())
    if (valueOf(loop, 'PIPE') === 'flatten') unroll = flattened(model, unroll, loop);
  const tiles = loops.map((_, loop) =>
    factorOf(loop, 'TILE') > 1 ? factorOf(loop, 'TILE') * unroll[loop] : 1,
  );
  for (let loop = loops.length - 1; loop >= 0; loop--) {
    if (isFlat(model, unroll, loop) || (literal && loops[loop].carries === 'nothing')) continue;
    const isTiled = tiles[loop] > 1 && tiles[loop] < loops[loop].mostUnroll;
    if (!isTiled && loops[loop].carries === 'nothing') tiles[loop] = unroll[loop];
    unroll[loop] = 1;
  }
  const block = largest(loops, ({ mostUnroll }) => mostUnroll);
  const pipeline = loops.map((_, loop) => isFlat(model, unroll, loop));
  const setting: Setting = {
    unroll,
    pipeline,
    block,
    widths: buffers.map(() => 512),
    partitions: partitionsFor(model, unroll, block),
  };

  const isCut = (loop: number): boolean =>
    !literal && tiles[loop] > 1 && tiles[loop] < loops[loop].mostUnroll;
  const cuts = [...loops.keys()].filter(
    (loop) =>
      isCut(loop) &&
      !loops.some(({ shape }, outer) => isCut(outer) && loops[loop].shape.around.includes(shape)),
  );
  const tilesOf = (loop: number): number =>
    entriesOf(loops[loop].shape) * Math.ceil(loops[loop].trips / tiles[loop]);
  const transferring = sum(buffers.keys(), (buffer) => {
    const { array, accesses } = buffers[buffer];
    const move = (own: ArrayAccess[], bursts: number, elements: number): number =>
      own.length === 0 || !isExternal(array)
        ? 0
        : (Number(!isFullyWritten(own, elementsOf(array))) +
            Number(own.some(({ kind }) => kind === 'write'))) *
          bursts *
          burstCycles(model, setting, buffer, elements);
    const under = (loop: number): ArrayAccess[] =>
      accesses.filter((access) => access.address && access.loops.includes(loops[loop].shape));
    const rest = accesses.filter((access) => !cuts.some((loop) => under(loop).includes(access)));
    return (
      move(rest, 1, elementsOf(array)) +
      sum(
        cuts.filter((loop) => under(loop).length > 0),
        (loop) => {
          const { bursts, elements } = footprintOf(under(loop), loops[loop].shape, tiles[loop]);
          return tilesOf(loop) * move(under(loop), bursts, elements);
        },
      )
    );
  });
  // Each tile fills its pipeline again.
  const restarts = sum(
    cuts,
    (loop) =>
      tilesOf(loop) * loopTime(model, setting, loop, tiles[loop]).cycles -
      entriesOf(loops[loop].shape) * loopTime(model, setting, loop).cycles,
  );
  return (
    transferring +
    restarts +
    sum(loops.keys(), (loop) => (loops[loop].parent < 0 ? loopTime(model, setting, loop).cycles : 0))
  );
}

/** Spearman's, with tied values sharing their ranks. */
export function rankCorrelation(first: number[], second: number[]): number {
  const [a, b] = [first, second].map((values) => {
    const sorted = values.toSorted((x, y) => x - y);
    return values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value) - values.length + 1) / 2);
  });
  const product = (x: number[], y: number[]): number => sum(x.keys(), (index) => x[index] * y[index]);
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b)) || 0;
}
