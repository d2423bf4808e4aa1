import { INTERFACES } from '../../hardware/accelerator/configuration';
import type { Platform } from '../../hardware/accelerator/estimate';
import { programFront } from '../../hardware/accelerator/program-front';
import type { Job } from '../../model/jobs';
import { drivenFunction, qualifiedRegionName } from '../../model/program-queries';
import { finish, range } from '../../search/collections';
import type { JobsInput, ProgramJobs } from '../jobs-input';
import type { ProgramInput } from '../program-input';
import { platformOf } from '../program-platform';
import type { JobsProblem } from './design';
import type { Knobs } from './knobs';

export interface Catalogue {
  kinds: string[];
  jobs: Job[];
}

/** A program offers at most this many points of its front, spread evenly in the time that they save. */
const MOST_CONFIGURATIONS = 12;
const REUSE_THRESHOLD = 4;

const platformFor = (input: ProgramInput, knobs: Knobs): Platform =>
  platformOf({ input, knobs: { ...knobs, top: drivenFunction(input.program) ?? 'main' } });

function* jobOfProgram(input: ProgramJobs['programs'][number], knobs: Knobs): Generator<null, Job> {
  const { program, name } = input;
  const platform = platformFor(input, knobs);
  const exploration = { maxUnroll: knobs.maxUnroll, beta: REUSE_THRESHOLD, interfaces: INTERFACES };
  const { costs, merits, selectionAt } = yield* programFront(platform, exploration);
  const most = merits[merits.length - 1];
  const steps = range(MOST_CONFIGURATIONS).map((step) =>
    merits.findIndex((merit) => merit * MOST_CONFIGURATIONS >= most * (step + 1)),
  );
  const points = merits.length <= MOST_CONFIGURATIONS ? [...merits.keys()] : [...new Set(steps)];
  const configurations = points
    .filter((point) => merits[point] > 0)
    .map((point, index) => ({
      name: String(index + 1),
      saved: merits[point],
      area: costs[point],
      note: selectionAt(point)
        .map(({ region }) => qualifiedRegionName(program, region))
        .join('; '),
    }));
  return { name, timings: [{ software: platform.time.totalCycles, configurations }] };
}

const latest = new WeakMap<JobsInput, { key: string; catalogue: Catalogue }>();

/** Section 1.1: each job's trade-offs, from the table or from synthesis. */
export function* buildCatalogue({ input, knobs }: JobsProblem): Generator<null, Catalogue> {
  if ('jobs' in input) return input;
  const key = JSON.stringify({ ...knobs, budget: 0, method: 0, processors: 0, baseline: 0, seed: 0 });
  const known = latest.get(input);
  if (known?.key === key) return known.catalogue;
  const catalogue: Catalogue = { kinds: [''], jobs: [] };
  for (const program of input.programs) catalogue.jobs.push(yield* jobOfProgram(program, knobs));
  latest.set(input, { key, catalogue });
  return catalogue;
}

/** Without coprocessors it needs no synthesis, and so serves for a first answer. */
export function catalogueOf(problem: JobsProblem, needsCoprocessors: boolean): Catalogue {
  const { input, knobs } = problem;
  if (needsCoprocessors || 'jobs' in input) return finish(buildCatalogue(problem));
  const jobs = input.programs.map((program) => ({
    name: program.name,
    timings: [{ software: platformFor(program, knobs).time.totalCycles, configurations: [] }],
  }));
  return { kinds: [''], jobs };
}
