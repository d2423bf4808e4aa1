import { expressionOf, fixed, plus, symbol } from '../../model/kernel/affine';
import { binary, refer } from '../../model/kernel/build';
import type { Kernel, Variable } from '../../model/kernel/kernel';
import { freshName, isExternal, rewriteStatements } from '../../model/kernel/walk';
import { lengthsOf, type Model } from './model';

export interface OnChip {
  /** The kernel as it works on its buffers. */
  kernel: Kernel;
  /** By the model's buffers. */
  arrays: Variable[];
  /** The variable that counts blocks. */
  counter: string;
}

/** Turns every access to an outside array into one to its buffer, which holds either all of it or one block. */
export function onChip(kernel: Kernel, { buffers }: Model, block: number, taken: Set<string>): OnChip {
  const counter = freshName(taken, 'block');
  const arrays = buffers.map((buffer): Variable => {
    const { array } = buffer;
    return isExternal(array)
      ? {
          name: freshName(taken, `${array.name}_buffer`),
          type: array.type,
          dimensions: lengthsOf(buffer, block),
          scope: 'local',
        }
      : array;
  });
  const body = kernel.body.flatMap((statement) =>
    rewriteStatements([statement], (reference) => {
      const index = buffers.findIndex(({ array }) => array.name === reference.name);
      if (index < 0) return reference;
      const slice = buffers[index].slices.find(({ nest }) => nest.loop === statement);
      if (!slice) return refer(arrays[index], reference.subscripts);
      const passed = binary(
        '-',
        reference.subscripts[0],
        expressionOf(
          plus(fixed(0), symbol(counter), block < (slice.nest.trips ?? 0) ? block * slice.advance : 0),
        ),
      );
      return refer(
        arrays[index],
        reference.subscripts.with(0, binary('-', passed, expressionOf(fixed(slice.start)))),
      );
    }),
  );
  const variables = [
    ...kernel.variables,
    ...arrays.filter((array) => !kernel.variables.includes(array)),
    { name: counter, type: 'int', dimensions: [], scope: 'local' } satisfies Variable,
  ];
  return { kernel: { ...kernel, variables, body }, arrays, counter };
}
