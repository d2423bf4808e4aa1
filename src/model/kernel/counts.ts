import { analyse, type LoopShape } from './analysis';
import type { Kernel, KernelLoop, Obstacle, SourceLine, Statement, Variable } from './kernel';
import { allLoops, allStatements, expressionsOf, outerLoops, referencesIn } from './walk';

export function shapeOfLoop(kernel: Kernel, loop: KernelLoop): LoopShape {
  const shape = analyse(kernel).loops.find((each) => each.loop === loop);
  if (!shape) throw new Error(`${loop.name} is not a loop of ${kernel.name}`);
  return shape;
}

/** The iterations of one entry: the fixed count, or else the mean in the profiled run. */
export const meanTrips = ({ trips, loop }: LoopShape): number => trips ?? loop.observed?.mean ?? 0;

/** How often a loop starts in one call of the kernel, if every branch around it is taken. */
export const entriesOf = ({ around }: LoopShape): number =>
  around.reduce((count, shape) => count * meanTrips(shape), 1);

/** The statements that these become once all their loops are unrolled; Infinity if one has no fixed count. */
export function unrolledSize(kernel: Kernel, statements: readonly Statement[]): number {
  const loops = outerLoops(statements);
  const own = allStatements(statements).length - allStatements(loops).length;
  return loops.reduce(
    (total, loop) =>
      total + (shapeOfLoop(kernel, loop).trips ?? Infinity) * Math.max(1, unrolledSize(kernel, loop.body)),
    own,
  );
}

/** Whether anything reads the value that a counted loop leaves in its iterator. */
export function outlivesItsLoop(kernel: Kernel, iterator: string): boolean {
  const owners = allLoops(kernel.body).filter((loop) => loop.kind === 'for' && loop.iterator === iterator);
  const owned = new Set(owners.flatMap(({ body }) => allStatements(body)));
  const reads = (statement: Statement): boolean =>
    expressionsOf(statement)
      .flatMap(referencesIn)
      .some(({ name }) => name === iterator);
  return allStatements(kernel.body).some((statement) => !owned.has(statement) && reads(statement));
}

export const obstacleAt = ({ line, file }: SourceLine, message: string): Obstacle => ({
  message,
  line,
  ...(file && { file }),
});

/** Whether code outside `statements` may read what they leave in a scalar. */
export function isReadOutside(
  kernel: Kernel,
  statements: readonly Statement[],
  { name, scope }: Variable,
): boolean {
  if (scope === 'global' || name === kernel.result) return true;
  if (
    allLoops(kernel.body).some((loop) => loop.kind === 'for' && loop.iterator === name) &&
    !outlivesItsLoop(kernel, name)
  )
    return false;
  const inside = new Set(allStatements(statements));
  return allStatements(kernel.body).some(
    (each) =>
      !inside.has(each) &&
      expressionsOf(each)
        .flatMap(referencesIn)
        .some((read) => read.name === name),
  );
}
