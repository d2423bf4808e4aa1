import { candidatesInput, isProgram } from '../candidates-input';
import { defineStudy, type Example } from '../contract';
import { PROGRAM_EXAMPLES } from '../program-input';
import { areaObjective } from '../program-knobs';
import { knobSchema } from './knobs';

const PROGRAMS = ['stencil', 'fft', 'spmv', 'cipher'];

function list(file: string, title: string, summary: string): Example {
  const [id] = file.split('.');
  return { id, revision: 1, title, summary, folder: id, files: [file] };
}

export const regions = defineStudy({
  id: 'regions',
  group: 'Accelerate',
  question: 'Which regions, in which versions, fit my area?',
  paper: {
    name: 'RegionSeeker',
    authors: 'Zacharopoulos',
    title: 'Software Analysis for Heterogeneous Computing Architectures',
  },
  input: candidatesInput,
  examples: [
    list(
      'five-regions.csv',
      'Five regions',
      "A reconstruction of the thesis's example, where greedy goes wrong",
    ),
    list('video-filter.csv', 'Video filter', 'Nested loops in several versions, with invented figures'),
    list('shared-callees.txt', 'Shared callees', 'An invented AccelSeeker list whose conflicts are no tree'),
    ...PROGRAM_EXAMPLES.filter(({ id }) => PROGRAMS.includes(id)),
  ],
  knobs: knobSchema,
  objectives: (input) => [
    {
      ...(isProgram(input) ? areaObjective(input) : { unit: 'LUT', goal: 'min' }),
      key: 'cost',
      label: 'Cost',
    },
    { key: 'merit', label: 'Merit', unit: 'cycles', goal: 'max' },
  ],
  constraint: {
    knob: 'budget',
    bounds: 'cost',
    prefers: 'merit',
    affectsSolve: ({ method, baseline }) => method !== 'best' && baseline === 'none',
  },
  load: async () => (await import('./engine')).engine,
});
