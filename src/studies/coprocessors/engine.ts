import { loadLinearSolver } from '../../search/linear-program';
import type { Engine } from '../contract';
import type { JobsInput } from '../jobs-input';
import { coprocessorKey, type Design, designSchema, type Slot } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';

const describeSlot = ({ job, configuration }: Slot): string =>
  configuration ? `${job}[${configuration}]` : job;

export async function loadEngine(): Promise<Engine<JobsInput, Knobs, Design, Detail>> {
  const solveLinear = await loadLinearSolver();
  return {
    designSchema,
    solve: (problem) => solve(problem, solveLinear),
    evaluate,
    explain,
    summarise: (_, { processors }) =>
      processors.flat().length > 16
        ? `${processors.flat().filter(({ configuration }) => configuration).length} coprocessors`
        : processors
            .filter(({ length }) => length > 0)
            .map((slots) => slots.map(describeSlot).join(' '))
            .join(' | '),
    describeChoice(input, key) {
      const job = ('jobs' in input ? input.jobs : input.programs).find(
        ({ name }) => coprocessorKey(name) === key,
      );
      return job ? `a coprocessor for ${job.name}` : null;
    },
  };
}
