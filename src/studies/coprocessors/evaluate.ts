import { denoised } from '../../model/distribution';
import type { CoprocessorConfiguration } from '../../model/jobs';
import { formatCount } from '../../model/quantity';
import { largest, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { type Catalogue, catalogueOf } from './catalogue';
import { coprocessorKey, type Design, type JobsProblem } from './design';

export interface Run {
  job: string;
  software: number;
  configuration?: CoprocessorConfiguration;
  /** All that it could have on this processor. */
  offered: CoprocessorConfiguration[];
}

export const timeOf = ({ software, configuration }: Run): number => software - (configuration?.saved ?? 0);
export const loadOf = (runs: readonly Run[]): number => denoised(sum(runs, timeOf));

/** Looks up each processor's jobs, and names what cannot be. */
export function resolve(
  { kinds, jobs }: Catalogue,
  { processors }: Design,
): { runs: Run[][]; faults: string[] } {
  const unplaced = new Map(jobs.map((job) => [job.name, job]));
  const faults: string[] = [];
  const runs = processors.map((slots, processor) =>
    slots.flatMap(({ job: name, configuration: wanted }): Run[] => {
      const timing = unplaced.get(name)?.timings[processor % kinds.length];
      const configuration = timing?.configurations.find((offer) => offer.name === wanted);
      if (!unplaced.delete(name))
        faults.push(
          jobs.some((job) => job.name === name) ? `${name} is listed twice.` : `There is no job ${name}.`,
        );
      else if (!timing) faults.push(`${name} cannot run on P${processor + 1}.`);
      else if (wanted !== undefined && !configuration)
        faults.push(`${name} has no configuration ${wanted} on P${processor + 1}.`);
      else return [{ job: name, software: timing.software, configuration, offered: timing.configurations }];
      return [];
    }),
  );
  return { runs, faults: [...faults, ...[...unplaced.keys()].map((name) => `${name} is on no processor.`)] };
}

export function evaluate(problem: JobsProblem, design: Design): Evaluation {
  const { knobs, choices } = problem;
  const usesCoprocessors = design.processors.some((slots) =>
    slots.some((slot) => slot.configuration !== undefined),
  );
  const { runs, faults } = resolve(catalogueOf(problem, usesCoprocessors), design);
  if (faults.length > 0) return { violations: faults };
  const all = runs.flat();
  const metrics = {
    area: denoised(sum(all, ({ configuration }) => configuration?.area ?? 0)),
    makespan: largest(runs, loadOf),
  };
  const violations = all.flatMap(({ job, configuration }) =>
    (configuration ? choices.forbidden : choices.forced).includes(coprocessorKey(job))
      ? `${job} is ${configuration ? 'forbidden' : 'forced'} to have a coprocessor.`
      : [],
  );
  if (runs.slice(knobs.processors).some((own) => own.length > 0))
    violations.push(`The design needs more than ${formatCount(knobs.processors, 'processor')}.`);
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
