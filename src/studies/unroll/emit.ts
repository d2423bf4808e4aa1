import { assign, binary, literal, refer } from '../../model/kernel/build';
import { shapeOfLoop } from '../../model/kernel/counts';
import type { Kernel, Statement } from '../../model/kernel/kernel';
import { printKernel, printSizes } from '../../model/kernel/print';
import { rewriteStatements, variableNamed } from '../../model/kernel/walk';
import { range } from '../../search/collections';
import { copiesOf } from './costs';
import { type Design, factorIn } from './design';

/** Each loop with its body copied, and after it a loop for the iterations that are left over. */
export function emit(kernel: Kernel, design: Design): string {
  const unroll = (statements: Statement[]): Statement[] =>
    statements.flatMap((each): Statement[] => {
      if (each.kind === 'if')
        return [{ ...each, body: unroll(each.body), otherwise: unroll(each.otherwise) }];
      if (!('body' in each)) return [each];
      const shape = shapeOfLoop(kernel, each);
      const copies = copiesOf(shape, factorIn(design, each.name));
      if (each.kind !== 'for' || copies === 1) return [{ ...each, body: unroll(each.body) }];
      const { iterator, step, limit } = each;
      const counter = refer(variableNamed(kernel, iterator));
      const body = range(copies).flatMap((copy) =>
        rewriteStatements(each.body, (reference) =>
          reference.name === iterator ? binary('+', reference, literal(copy * step)) : reference,
        ),
      );
      const reach = literal((copies - 1) * step);
      const isExact = shape.trips !== null && shape.trips % copies === 0;
      if (isExact) return [{ ...each, step: copies * step, body }];
      // Written as a test on the last copy's counter, so that an unsigned limit cannot wrap around.
      const [near, far] =
        step > 0 ? [binary('+', counter, reach), limit] : [binary('-', limit, reach), counter];
      const advance = assign(counter, binary('+', counter, literal(copies * step)), each);
      return [
        assign(counter, each.from, each),
        {
          kind: 'while',
          name: each.name,
          line: each.line,
          endLine: each.endLine,
          condition: binary('<', near, far),
          body: [...body, advance],
        },
        { ...each, from: counter },
      ];
    });
  return [
    `// ${kernel.name}, with its loops unrolled.`,
    ...printSizes(kernel),
    printKernel({ ...kernel, body: unroll(kernel.body) }),
  ].join('\n');
}
