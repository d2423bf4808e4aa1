import { coefficientOf, isFixed } from '../../model/kernel/affine';
import { accessesUnder, analyse, type LoopShape } from '../../model/kernel/analysis';
import { entriesOf, meanTrips, shapeOfLoop } from '../../model/kernel/counts';
import type { CountedLoop, Kernel, Statement } from '../../model/kernel/kernel';
import { allLoops, allStatements, isExternal, outerLoops } from '../../model/kernel/walk';
import { cached, groupBy, largest, smallest, sum } from '../../search/collections';
import { normalFormOf } from './normal-form';
import { type Group, groupsOf } from './views';

/** A direction in which a nest can be tiled: all its loops that have one counter. */
export interface Axis {
  counter: string;
  first: number;
  length: number;
  loops: LoopShape[];
}

/** A loop nest that gets a pipeline of its own. */
export interface Nest {
  /** In normal form. */
  kernel: Kernel;
  loop: CountedLoop;
  /** In one call of the kernel. */
  entries: number;
  /** Of its innermost loops, in one entry. */
  iterations: number;
  axes: Axis[];
  groups: Group[];
}

/** The loops that can be tiled: those under no condition. */
const tilable = (statements: Statement[]): CountedLoop[] =>
  statements.flatMap((each) => (each.kind === 'for' ? [each, ...tilable(each.body)] : []));

/** A loop that only repeats others, as a time step does, stays outside their pipelines. */
function isRepetition(kernel: Kernel, loop: CountedLoop): boolean {
  const inner = allLoops(loop.body).map((each) => shapeOfLoop(kernel, each));
  const accesses = accessesUnder(kernel, loop).filter(({ array }) => isExternal(array));
  const forms = [
    ...accesses.flatMap(({ subscripts }) => subscripts),
    ...inner.flatMap(({ from, limit }) => [from, limit]),
  ];
  const depth = shapeOfLoop(kernel, loop).around.length + 1;
  const isInside = accesses.every(({ loops }) => loops.length > depth);
  return (
    inner.length > 0 &&
    isInside &&
    loop.body.every((each) => each.kind !== 'if' || allLoops([each]).length === 0) &&
    forms.every((form) => !form || coefficientOf(form, loop.iterator) === 0)
  );
}

function nestOf(kernel: Kernel, loop: CountedLoop): Nest {
  const shapes = tilable([loop]).map((each) => shapeOfLoop(kernel, each));
  const axes = [...groupBy(shapes, ({ iterator }) => iterator)].map(([counter, loops]): Axis => {
    const first = smallest(loops, ({ bounds }) => bounds.low);
    return {
      counter,
      first,
      length: Math.max(1, largest(loops, ({ bounds }) => bounds.high, -Infinity) - first + 1),
      loops,
    };
  });
  const entries = entriesOf(shapes[0]);
  const innermost = analyse(kernel).loops.filter(
    (shape) => [...shape.around, shape].includes(shapes[0]) && allLoops(shape.loop.body).length === 0,
  );
  const iterations = sum(innermost, (shape) => entriesOf(shape) * meanTrips(shape)) / (entries || 1);
  const accesses = accessesUnder(kernel, loop).filter(
    ({ array, loops }) => isExternal(array) && loops.every(({ bounds }) => bounds.low <= bounds.high),
  );
  return {
    kernel,
    loop,
    entries,
    iterations,
    axes,
    groups: groupsOf(
      accesses,
      axes.map(({ counter }) => counter),
    ),
  };
}

const nestsByKernel = new WeakMap<Kernel, Nest[]>();

export function nestsOf(original: Kernel): Nest[] {
  return cached(nestsByKernel, original, () => {
    const kernel = normalFormOf(original);
    const find = (statements: Statement[]): Nest[] =>
      outerLoops(statements).flatMap((loop) =>
        loop.kind !== 'for' ? [] : isRepetition(kernel, loop) ? find(loop.body) : nestOf(kernel, loop),
      );
    return find(kernel.body).filter(({ groups }) => groups.length > 0);
  });
}

/** Whether a loop runs over the whole of its axis, whatever the other counters are. */
export const spansAxis = ({ from, trips }: LoopShape, { first, length }: Axis): boolean =>
  from !== null && isFixed(from) && from.constant === first && trips === length;

/** A statement outside an axis's loops runs in the first tile along it if it comes before them all, and otherwise in the last. */
export function sinksToEnd({ loop }: Nest, { loops }: Axis, statement: Statement): boolean {
  const order = allStatements([loop]);
  return order.indexOf(loops[0].loop) < order.indexOf(statement);
}
