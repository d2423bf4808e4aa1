import { largest, range, sum } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import type { Catalogue } from './catalogue';
import { coprocessorKey, type Design, type JobsProblem, type Slot } from './design';

/** One way to run a job: the paper's p_ijk and c_jk. */
export interface Option {
  job: number;
  time: number;
  area: number;
  slot: Slot;
}

/** By processor and job, the Pareto set from the smallest up. Like processors share one list. */
export type Instance = Option[][][];

/** Each processor's jobs, in the way that each is run. */
export type Plan = Option[][];

export const loadOf = (options: readonly Option[]): number => sum(options, ({ time }) => time);
export const makespanOf = (plan: Plan): number => largest(plan, loadOf);
export const areaOf = (plan: Plan): number => sum(plan.flat(), ({ area }) => area);
export const jobsOf = (instance: Instance): number[] => [...instance[0].keys()];
export const optionsAnywhere = (instance: Instance, job: number): Option[] =>
  [...new Set(instance)].flatMap((options) => options[job]);

/** Lets 0.1 + 0.2 fit in 0.3. */
export const fits = (amount: number, limit: number): boolean => amount <= limit * (1 + 1e-12);

export const designOf = (plan: Plan): Design => ({
  processors: plan.map((options) => options.toSorted((a, b) => a.job - b.job).map(({ slot }) => slot)),
});

export function instanceOf({ knobs, choices }: JobsProblem, { kinds, jobs }: Catalogue): Instance {
  const byKind = kinds.map((_, kind) =>
    jobs.map(({ name, timings: { [kind]: timing } }, job): Option[] => {
      if (!timing) return [];
      const inSoftware = { job, time: timing.software, area: 0, slot: { job: name } };
      const accelerated = timing.configurations.map(({ name: configuration, saved, area }) => ({
        job,
        time: timing.software - saved,
        area,
        slot: { job: name, configuration },
      }));
      const allowed = [
        ...(choices.forced.includes(coprocessorKey(name)) ? [] : [inSoftware]),
        ...(choices.forbidden.includes(coprocessorKey(name)) ? [] : accelerated),
      ];
      return nonDominated<Option>(allowed, ({ area, time }) => [area, time]);
    }),
  );
  return range(knobs.processors).map((processor) => byKind[processor % kinds.length]);
}
