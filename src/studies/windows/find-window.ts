// Algorithm 2: the frame, the window and the strides of a loop nest.
import { isFixed } from '../../model/kernel/affine';
import { accessesUnder, analyse, type LoopShape } from '../../model/kernel/analysis';
import { isReal } from '../../model/kernel/arithmetic';
import { entriesOf, obstacleAt, outlivesItsLoop, unrolledSize } from '../../model/kernel/counts';
import { carriedBy } from '../../model/kernel/dependences';
import type { Kernel, Obstacle, SourceLine, Statement } from '../../model/kernel/kernel';
import { carriedScalars, exposedScalars, isReduction } from '../../model/kernel/scalars';
import {
  allStatements,
  isArray,
  jumpsOut,
  namesRead,
  namesWritten,
  variableNamed,
} from '../../model/kernel/walk';
import { cached, largest } from '../../search/collections';
import { type Frame, framesOf, stepOf } from './frames';

export interface SlidingWindow {
  /** The loops that move it. A window over a single row has no `down`. */
  down: LoopShape | null;
  across: LoopShape;
  /** Of those two. */
  outer: LoopShape;
  inner: LoopShape;
  frames: Frame[];
  height: number;
  width: number;
  strideDown: number;
  strideAcross: number;
  /** The places that it takes. */
  rows: number;
  columns: number;
  /** The scalar assignments between the two loops, which each window needs. */
  setUp: Statement[];
  /** Whatever else the outer loop does, before and after the inner one. */
  before: Statement[];
  after: Statement[];
  /** Why the places must be taken row by row, if they must. */
  order?: Obstacle;
}

/** A datapath of more statements than this is no window's. */
const MOST_STATEMENTS = 5000;

/** What one place of the window hands to the next, other than a sum of integers, which may be added in any order. */
function orderOf(kernel: Kernel, { loop }: LoopShape): Obstacle | undefined {
  const [dependence] = carriedBy(kernel, loop);
  const name =
    dependence?.to.array.name ??
    carriedScalars(kernel, loop).find(
      (each) => !isReduction(loop, each) || isReal(variableNamed(kernel, each).type),
    );
  const writer = allStatements(loop.body).find((each) => each.kind === 'assign' && each.target.name === name);
  return name ? obstacleAt(writer ?? loop, `${name} depends on the order of the window's places`) : undefined;
}

function windowOf(kernel: Kernel, outer: LoopShape, inner: LoopShape): SlidingWindow | Obstacle | undefined {
  const position = outer === inner ? 0 : outer.loop.body.indexOf(inner.loop);
  const isRectangle = outer === inner || !Object.hasOwn(inner.from?.terms ?? {}, outer.iterator);
  if (
    !outer.trips ||
    !inner.trips ||
    position < 0 ||
    !isRectangle ||
    unrolledSize(kernel, inner.loop.body) > MOST_STATEMENTS
  )
    return undefined;
  // A loop that moves none of the results is one of the window's own.
  const results = accessesUnder(kernel, outer.around[0]?.loop ?? outer.loop).filter(
    ({ kind, array, address }) => kind === 'write' && !array.within && !(address && isFixed(address)),
  );
  const movesResults = (loop: LoopShape): boolean =>
    results.some(({ address, loops }) => loops.includes(loop) && (!address || stepOf(address, loop) !== 0));
  if (results.length > 0 && ![outer, inner].every(movesResults)) return undefined;
  const isRow =
    outer === inner &&
    analyse(kernel).loops.some((loop) => loop.around.includes(inner) && movesResults(loop));
  if (isRow) return undefined;
  const written = namesWritten([outer.loop]);
  const reads = accessesUnder(kernel, inner.loop).filter(
    ({ kind, array }) => kind === 'read' && array.scope !== 'constant',
  );
  // Seen from the inner loop, the outer one may move down the frame or across it.
  const ways: [LoopShape | null, LoopShape][] =
    outer === inner
      ? [[null, inner]]
      : [
          [outer, inner],
          [inner, outer],
        ];
  const [way] = ways
    .map(([down, across]) => ({
      down,
      across,
      frames: framesOf(reads, down, across, inner).filter(({ pitch, strideAcross }) => pitch > strideAcross),
    }))
    .filter(({ frames }) => frames.length > 0);
  if (!way) return undefined;
  const [{ strideDown, strideAcross }] = way.frames;
  const frames = way.frames.filter(
    (frame) => frame.strideDown === strideDown && frame.strideAcross === strideAcross,
  );
  const refuse = (at: SourceLine, cause: string): Obstacle =>
    obstacleAt(at, `has no window that can be buffered: ${cause}`);
  const change = accessesUnder(kernel, outer.loop).find(
    ({ kind, array }) => kind === 'write' && frames.some((frame) => frame.array === array),
  );
  if (change) return refuse(change.statement, `it changes its frame ${change.array.name}`);
  const leftOver = [outer, inner].find(({ iterator }) => outlivesItsLoop(kernel, iterator));
  if (leftOver) return refuse(leftOver.loop, `${leftOver.iterator} is read after its loop`);
  const order = orderOf(kernel, inner) ?? orderOf(kernel, outer);
  if (order && way.down && way.down !== outer)
    return refuse(order, `${order.message}, which is column by column`);

  const [before, after] =
    outer === inner ? [[], []] : [outer.loop.body.slice(0, position), outer.loop.body.slice(position + 1)];
  const arraysOf = (names: Set<string>): string[] =>
    [...names].filter((name) => isArray(variableNamed(kernel, name)));
  const setUp = before.filter((each) => arraysOf(namesWritten([each])).length === 0);
  const isRepeatable =
    arraysOf(namesRead(setUp)).every((name) => !written.has(name)) &&
    [...exposedScalars(setUp)].every((name) => name === outer.iterator || !written.has(name));
  const own = namesWritten([inner.loop, ...before.filter((each) => !setUp.includes(each))]);
  const needed = [
    ...exposedScalars(after),
    ...[...exposedScalars([inner.loop])].filter((name) => namesWritten(before).has(name)),
  ];
  const isPrivate = arraysOf(written).some(
    (name) => variableNamed(kernel, name).within === outer.loop.name && outer !== inner,
  );
  const isEntangled =
    order !== undefined &&
    (after.length > 0 ||
      before.length > setUp.length ||
      [...namesWritten(setUp)].some((name) => namesWritten([inner.loop]).has(name)));
  if (
    !isRepeatable ||
    isPrivate ||
    isEntangled ||
    jumpsOut(outer === inner ? [] : outer.loop.body) ||
    needed.some((name) => own.has(name))
  )
    return refuse(outer.loop, 'the statements between its two loops cannot be moved out');
  const [height, width] = [largest(frames, (frame) => frame.height), largest(frames, (frame) => frame.width)];
  const [rows, columns] = [way.down?.trips ?? 1, way.across.trips ?? 1];
  const kept = before.length > setUp.length ? before : [];
  return {
    ...way,
    outer,
    inner,
    frames,
    height,
    width,
    strideDown,
    strideAcross,
    rows,
    columns,
    setUp,
    before: kept,
    after,
    order,
  };
}

const windowsByKernel = new WeakMap<Kernel, SlidingWindow | Obstacle>();

/** The window that takes the most places. */
function findWindow(kernel: Kernel): SlidingWindow | Obstacle {
  return cached(windowsByKernel, kernel, () => {
    const { loops, obstacle } = analyse(kernel);
    const found = (outerOf: (inner: LoopShape) => LoopShape | undefined): (SlidingWindow | Obstacle)[] =>
      loops.flatMap((inner) => {
        const outer = outerOf(inner);
        return (outer && windowOf(kernel, outer, inner)) ?? [];
      });
    const all = [...found(({ around }) => around.at(-1)), ...found((loop) => loop)];
    const placesOf = (window: SlidingWindow): number =>
      entriesOf(window.outer) * window.rows * window.columns;
    const isWindow = (each: SlidingWindow | Obstacle): each is SlidingWindow => 'frames' in each;
    const areaOf = ({ down, height, width }: SlidingWindow): number =>
      down ? height * width : MOST_STATEMENTS * width;
    const overlap = (a: SlidingWindow, b: SlidingWindow): boolean =>
      [...a.inner.around, a.inner].includes(b.inner);
    // Several pairs of one nest's loops can seem to slide something. The smallest window is the true one.
    const candidates = all.filter(isWindow);
    const [best] = candidates
      .filter((a) => !candidates.some((b) => (overlap(a, b) || overlap(b, a)) && areaOf(b) < areaOf(a)))
      .sort((a, b) => placesOf(b) - placesOf(a));
    const none = obstacleAt(
      loops[0]?.loop ?? kernel,
      'has no window: no loop of fixed length reads neighbouring elements of an array as it moves forward over it',
    );
    return best ?? obstacle ?? all.find((each) => !isWindow(each)) ?? none;
  });
}

export function obstacleToWindow(kernel: Kernel): Obstacle | undefined {
  const found = findWindow(kernel);
  return 'frames' in found ? undefined : found;
}

/** For a kernel that is known to have one. */
export function windowIn(kernel: Kernel): SlidingWindow {
  const found = findWindow(kernel);
  if ('message' in found) throw new Error(`${kernel.name} ${found.message}`);
  return found;
}
