import { formatCount } from '../../model/quantity';
import { sum } from '../../search/collections';
import { loadLinearSolver } from '../../search/linear-program';
import type { Engine } from '../contract';
import type { LoopGraphInput } from '../loop-graph-input';
import { type Design, designSchema } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './search/solve';

export async function loadEngine(): Promise<Engine<LoopGraphInput, Knobs, Design, Detail>> {
  const solveLinear = await loadLinearSolver();
  return {
    designSchema,
    solve: (problem) => solve(problem, solveLinear),
    evaluate,
    explain,
    summarise: (_, { accelerators, buffers }) =>
      `${formatCount(accelerators.length, 'accelerator')}, ${formatCount(
        sum(buffers, ({ count }) => count),
        'buffer',
      )}`,
    describeChoice(input, key) {
      const [, loop, interval] = /^interval:(.*):(\d+)$/s.exec(key) ?? [];
      // A program's loops depend on the knobs, so there only the function is looked for.
      const isKnown =
        'program' in input
          ? input.program.functions.some(({ name }) => name === loop?.split('#')[0])
          : input.graph.loops.some(
              ({ name, versions }) =>
                name === loop && versions.some((own) => own.interval === Number(interval)),
            );
      return isKnown ? `${loop} at interval ${interval}` : null;
    },
  };
}
