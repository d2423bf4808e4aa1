import * as z from 'zod';
import { largest, sum } from '../../search/collections';
import type { JobsInput } from '../jobs-input';
import { baselineKnob, methodKnob, numberKnob, seedKnob } from '../knobs';
import { areaBudgetKnob, maxUnrollKnob, platformKnobs } from '../program-knobs';

export const MOST_EXACT_JOBS = 10;

export const unitsOf = (input?: JobsInput): { area: string; time: string } =>
  input && 'programs' in input ? { area: 'µm²', time: 'cycles' } : { area: '', time: '' };

function budgetKnob(input?: JobsInput): z.ZodDefault<z.ZodNumber> {
  if (input && 'programs' in input) return areaBudgetKnob(input.programs[0]);
  const most = sum(input?.jobs ?? [], ({ timings }) =>
    largest(
      timings.flatMap((timing) => timing?.configurations ?? []),
      ({ area }) => area,
    ),
  );
  return numberKnob({
    label: 'Area budget',
    help: 'The area of all coprocessors together. It starts at half of what the largest would take.',
    unit: '',
    min: 0,
    max: Infinity,
    default: Number((most / 2).toPrecision(2)),
  });
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: JobsInput) => {
  const table = input && 'jobs' in input ? input : undefined;
  const estimating = { maxUnroll: maxUnrollKnob(), ...platformKnobs() };
  return z.object({
    budget: budgetKnob(input),
    method: methodKnob(
      'a linear program, rounded by matching, assigns the jobs; a dynamic program then selects coprocessors.',
      `the exact front up to ${MOST_EXACT_JOBS} jobs; beyond, the paper's designs and annealed ones, with the gap to the LP bound.`,
    ),
    processors: numberKnob({
      label: 'Processors',
      help: 'Where the table names kinds of processor, these take the kinds in turn.',
      unit: '',
      min: 1,
      max: 64,
      integer: true,
      default: Math.max(table?.kinds.length ?? 1, 2),
    }),
    // A table brings its own figures, so nothing reads these there.
    ...((table ? {} : estimating) as typeof estimating),
    baseline: baselineKnob([{ value: 'greedy', label: 'Greedy' }]),
    seed: seedKnob(),
  });
};

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
