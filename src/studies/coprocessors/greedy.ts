import { smallest } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import { exactPlans } from './exact';
import { fits, type Instance, jobsOf, type Option, optionsAnywhere, type Plan } from './instance';
import { MOST_EXACT_JOBS } from './knobs';
import { type Curve, leastAreaCurve } from './selection';

/** Leaves each job, on each processor, only its fastest option within its allowance of area. */
function restricted(instance: Instance, allowances: readonly Option[]): Instance {
  const narrowed = new Map(
    instance.map((byJob) => [
      byJob,
      byJob.map((options, job) => options.filter(({ area }) => area <= allowances[job].area).slice(-1)),
    ]),
  );
  return instance.map((byJob) => narrowed.get(byJob) ?? byJob);
}

/** Longest job first, each to the processor where it would finish soonest. */
export function longestFirst(instance: Instance, allowances: readonly Option[]): Plan {
  const fixed = restricted(instance, allowances);
  const plan: Plan = instance.map(() => []);
  const loads = instance.map(() => 0);
  for (const { job } of allowances.toSorted((a, b) => b.time - a.time)) {
    const ends = fixed.map((byJob, processor) => loads[processor] + (byJob[job].at(0)?.time ?? Infinity));
    const processor = ends.indexOf(smallest(ends, (end) => end));
    plan[processor].push(fixed[processor][job][0]);
    loads[processor] = ends[processor];
  }
  return plan;
}

/** Each job's Pareto set over all processors together. */
export const pooledOptions = (instance: Instance): Option[][] =>
  jobsOf(instance).map((job) =>
    nonDominated(optionsAnywhere(instance, job), ({ area, time }) => [area, time]),
  );

/** The least total time for each area, wherever the jobs run. */
export const totalTimeCurve = (instance: Instance): Generator<null, Curve> =>
  leastAreaCurve(pooledOptions(instance));

/** The paper's baseline: first the coprocessors that save the most time, and only then a schedule. */
export function* greedyPlan(instance: Instance, curve: Curve, budget: number): Generator<null, Plan | null> {
  const point = curve.areas.findLastIndex((area) => fits(area, budget));
  if (point < 0) return null;
  const allowances = curve.optionsAt(point);
  const exact =
    allowances.length <= MOST_EXACT_JOBS ? yield* exactPlans(restricted(instance, allowances)) : null;
  return exact?.at(-1) ?? longestFirst(instance, allowances);
}
