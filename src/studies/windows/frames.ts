import { type Affine, coefficientOf, fixed, plus, symbol } from '../../model/kernel/affine';
import { type ArrayAccess, boundsAmong, type LoopShape } from '../../model/kernel/analysis';
import type { Reference, Variable } from '../../model/kernel/kernel';
import { pitchesOf } from '../../model/kernel/walk';
import { groupBy, largest, range, smallest } from '../../search/collections';

/** An array, or one plane of it, over which the window slides. */
export interface Frame {
  array: Variable;
  /** The elements from one row to the next. */
  pitch: number;
  /** The address of the window's top left corner at its first place, in the counters of the loops around the nest. */
  origin: Affine;
  height: number;
  width: number;
  strideDown: number;
  strideAcross: number;
  /** Where each read falls in the window, in the counters of the loops inside the nest. */
  taps: Map<Reference, { row: Affine; column: Affine }>;
}

/** An affine read, as the address at the window's first place and the part that the inner loops add. */
interface Read {
  access: ArrayAccess;
  start: Affine;
  inner: Affine;
}

export const stepOf = (address: Affine, loop: LoopShape | null): number =>
  loop ? coefficientOf(address, loop.iterator) * loop.step : 0;

/** The least rectangle around all the reads, if rows are `pitch` apart. */
function enclose(reads: Read[], pitch: number): Pick<Frame, 'origin' | 'height' | 'width' | 'taps'> {
  const [{ start: first }] = reads;
  const places = reads.map(({ access, start, inner }) => {
    const offset = plus(inner, fixed(start.constant - first.constant));
    const row = Object.entries(offset.terms).reduce(
      (form, [name, coefficient]) => plus(form, symbol(name), Math.round(coefficient / pitch)),
      fixed(Math.round(offset.constant / pitch)),
    );
    const column = plus(offset, row, -pitch);
    return {
      reference: access.reference,
      row,
      column,
      rows: boundsAmong(access.loops, row),
      columns: boundsAmong(access.loops, column),
    };
  });
  const [top, left] = (['rows', 'columns'] as const).map((side) =>
    smallest(places, (place) => place[side].low),
  );
  const [bottom, right] = (['rows', 'columns'] as const).map((side) =>
    largest(places, (place) => place[side].high, -Infinity),
  );
  return {
    origin: plus(first, fixed(top * pitch + left)),
    height: bottom - top + 1,
    width: right - left + 1,
    taps: new Map(
      places.map(({ reference, row, column }) => [
        reference,
        { row: plus(row, fixed(-top)), column: plus(column, fixed(-left)) },
      ]),
    ),
  };
}

/** Reads that are further apart than the window ever travels are never of one element. */
function isReused(
  { taps, strideDown, strideAcross }: Frame,
  down: LoopShape | null,
  across: LoopShape,
): boolean {
  const isNear = (side: 'row' | 'column', travel: number): boolean => {
    const forms = [...taps.values()].map((tap) => tap[side]);
    const constants = forms.map(({ constant }) => constant).sort((a, b) => a - b);
    const gaps = [
      ...forms.flatMap(({ terms }) => Object.values(terms)),
      ...constants.slice(1).map((each, index) => each - constants[index]),
    ];
    return gaps.every((gap) => Math.abs(gap) < travel);
  };
  return (
    isNear('row', strideDown * (down?.trips ?? 1)) && isNear('column', strideAcross * (across.trips ?? 1))
  );
}

/** A flat array says nothing of its rows, so strides up to this are tried. */
const MOST_STRIDE = 64;

function frameOf(reads: Read[], down: LoopShape | null, across: LoopShape): Frame | undefined {
  const [{ access }] = reads;
  const [drop, strideAcross] = [down, across].map((loop) => stepOf(access.address ?? fixed(0), loop));
  if (strideAcross <= 0 || (down && drop <= 0)) return undefined;
  const strides = down
    ? range(MOST_STRIDE)
        .map((index) => index + 1)
        .filter((stride) => drop % stride === 0)
    : [1];
  return strides
    .map((strideDown): Frame => {
      const pitch = down ? drop / strideDown : 2 ** 30;
      return { array: access.array, pitch, strideDown, strideAcross, ...enclose(reads, pitch) };
    })
    .filter(({ pitch, strideDown }) => strideDown === 1 || pitch >= strideAcross * (across.trips ?? 0))
    .filter((frame) => isReused(frame, down, across))
    .sort((a, b) => a.height * a.width - b.height * b.width)[0];
}

/** The frames among the affine reads under `innermost`, the inner of the two sliding loops. What is read at a single place is no frame, since nothing of it is reused. */
export function framesOf(
  accesses: ArrayAccess[],
  down: LoopShape | null,
  across: LoopShape,
  innermost: LoopShape,
): Frame[] {
  const reads = accesses.flatMap((access): Read[] => {
    if (!access.address) return [];
    let [start, inner] = [access.address, fixed(0)];
    for (const loop of access.loops.toReversed()) {
      const [own, coefficient] = [symbol(loop.iterator), coefficientOf(start, loop.iterator)];
      const isSliding = loop === down || loop === across;
      if (!isSliding && !loop.around.includes(innermost)) continue;
      start = plus(start, plus(isSliding ? (loop.from ?? own) : fixed(0), own, -1), coefficient);
      if (!isSliding) inner = plus(inner, own, coefficient);
    }
    return [{ access, start, inner }];
  });
  const planeOf = ({ access: { array, address, subscripts }, start }: Read): string => {
    const steps = [down, across].map((loop) => stepOf(address ?? start, loop));
    const depth = pitchesOf(array).findLastIndex((pitch) => pitch > Math.max(...steps)) + 1;
    // In a flat array, a plane is as large as the step of a loop around the nest.
    const size = Math.min(...Object.values(start.terms).filter((step) => step > Math.max(...steps)));
    const first = reads.find(({ access }) => access.array === array)?.start ?? start;
    const plane =
      depth > 0 ? subscripts.slice(0, depth) : Math.round((start.constant - first.constant) / size);
    return JSON.stringify([array.name, steps, Object.entries(start.terms).sort(), plane]);
  };
  return [...groupBy(reads, planeOf).values()]
    .flatMap((group) => frameOf(group, down, across) ?? [])
    .filter(({ height, width, strideDown, strideAcross }) =>
      down ? height * width > 1 && (height >= strideDown || width >= strideAcross) : width > strideAcross,
    );
}
