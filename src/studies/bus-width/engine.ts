import { loadLinearSolver } from '../../search/linear-program';
import type { Engine } from '../contract';
import { type Design, designSchema } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs, SessionInput } from './knobs';
import { solve } from './search/solve';

export async function loadEngine(): Promise<Engine<SessionInput, Knobs, Design, Detail>> {
  const solveLinear = await loadLinearSolver();
  return {
    designSchema,
    solve: (problem) => solve(problem, solveLinear),
    evaluate,
    explain,
    summarise: (_, { buses }) =>
      buses
        .map((modules) => (modules.length > 8 ? `${modules.length} modules` : modules.join(' ')))
        .join(' | '),
    describeChoice: () => null,
  };
}
