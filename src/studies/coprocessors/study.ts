import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { jobCountOf, type JobsInput, jobsInput } from '../jobs-input';
import { knobSchema, MOST_EXACT_JOBS, unitsOf } from './knobs';

export const coprocessors = defineStudy({
  id: 'coprocessors',
  group: 'Map',
  question: 'Which jobs get a coprocessor, and on which core?',
  paper: {
    name: 'Reconfigurable multicore',
    authors: 'Cong, Gururaj and Han',
    title: 'Synthesis of Reconfigurable High-Performance Multicore Systems',
  },
  input: jobsInput,
  examples: [
    fileExample('batch-server', 'csv', 'Batch server', 'Ten nightly jobs that share one FPGA'),
    fileExample(
      'three-jobs',
      'csv',
      'Three jobs',
      "A reconstruction of the paper's Figure 2: greed gives 11, and the best is 8",
    ),
    fileExample('big-little', 'csv', 'Big and little cores', 'Fourteen jobs on unrelated processors'),
    {
      id: 'four-programs',
      revision: 1,
      title: 'Four C programs',
      summary: 'Each is a job, with coprocessors from its front of accelerators',
      folder: 'four-programs',
      files: ['correlate.c', 'blur.c', 'checksum.c', 'pricing.c'],
    },
  ],
  knobs: knobSchema,
  objectives: (input) => [
    { key: 'area', label: 'Area', unit: unitsOf(input).area, goal: 'min' },
    { key: 'makespan', label: 'Makespan', unit: unitsOf(input).time, goal: 'min' },
  ],
  constraint: {
    knob: 'budget',
    bounds: 'area',
    prefers: 'makespan',
    affectsSolve: ({ method, baseline }, input) =>
      method !== 'best' || baseline !== 'none' || !input || jobCountOf(input as JobsInput) > MOST_EXACT_JOBS,
  },
  load: async () => (await import('./engine')).loadEngine(),
});
