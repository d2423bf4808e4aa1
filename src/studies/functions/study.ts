import { defineStudy } from '../contract';
import { PROGRAM_EXAMPLES, programInput } from '../program-input';
import { areaObjective, SPEEDUP } from '../program-knobs';
import { knobSchema } from './knobs';

const EXAMPLES = ['jpeg', 'cipher', 'fft', 'alignment'];

export const functions = defineStudy({
  id: 'functions',
  group: 'Accelerate',
  question: 'Which whole functions are worth moving to hardware?',
  paper: {
    name: 'AccelSeeker',
    authors: 'Zacharopoulos',
    title: 'Software Analysis for Heterogeneous Computing Architectures',
  },
  input: programInput,
  // The programs with several functions come first.
  examples: [
    ...EXAMPLES.flatMap((id) => PROGRAM_EXAMPLES.filter((example) => example.id === id)),
    ...PROGRAM_EXAMPLES.filter(({ id }) => !EXAMPLES.includes(id)),
  ],
  knobs: knobSchema,
  objectives: (input, knobs) => [
    areaObjective(input),
    knobs?.objective === 'energy'
      ? { key: 'energySaved', label: 'Energy saved', unit: 'µJ', goal: 'max' }
      : SPEEDUP,
  ],
  constraint: { knob: 'budget', bounds: 'area', prefers: 'speedup' },
  load: async () => (await import('./engine')).engine,
});
