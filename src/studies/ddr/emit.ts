import { mentions } from '../../model/kernel/outline';
import {
  printAsKernel,
  printLocals,
  printPreamble,
  printSizes,
  printStatements,
} from '../../model/kernel/print';
import { freshName } from '../../model/kernel/walk';
import { cached } from '../../search/collections';
import type { DdrProblem, Design } from './design';
import { planIn, violationsOf } from './evaluate';
import { nestsOf } from './nests';
import { normalFormOf } from './normal-form';
import { Processes } from './processes';

const TOKENS = `// In hardware the processes run side by side, each over all tiles, and block on FIFOs of one token.
// Here the kernel gives each its turn whenever its tokens are there.
typedef int fifo;
static void fifo_read(fifo *tokens) { --*tokens; }
static void fifo_write(fifo *tokens) { ++*tokens; }
`;

export function emit(problem: DdrProblem, design: Design): string {
  const [violation] = violationsOf(problem, design);
  if (violation) throw new Error(violation);
  const kernel = normalFormOf(problem.input.kernel);
  const taken = new Set([kernel.name, ...kernel.variables.map(({ name }) => name)]);
  const locals = new Map<string, string>();
  const local = (wanted: string): string => cached(locals, wanted, () => freshName(taken, wanted));
  const written = new Map(
    nestsOf(problem.input.kernel).flatMap((nest) => {
      const plan = planIn(design, nest);
      return plan ? [[nest.loop.name, new Processes(plan, taken, local).write()] as const] : [];
    }),
  );
  const body = printStatements(kernel.body, ({ name }) => written.get(name)?.calls);
  const variables = kernel.variables.filter(({ name }) => name === kernel.result || mentions(body, name));
  return [
    `// ${kernel.name} as load, compute and store processes.`,
    ...printSizes(kernel),
    ...printPreamble(kernel),
    ...(written.size > 0 ? [TOKENS] : []),
    ...[...written.values()].flatMap(({ definitions }) => definitions),
    ...printAsKernel(kernel, [...printLocals({ ...kernel, variables }), ...body]),
    '',
  ].join('\n');
}
