import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { pragmasInput } from './input';
import { knobSchema } from './knobs';

export const pragmas = defineStudy({
  id: 'pragmas',
  group: 'Tune',
  question: 'Which HLS pragmas should my kernel have?',
  paper: {
    name: 'AutoAccel',
    authors: 'Cong, Wei, Yu and Zhang',
    title:
      'Automated Accelerator Generation and Optimization with Composable, Parallel and Pipeline Architecture',
  },
  input: pragmasInput,
  examples: [
    fileExample(
      'needleman-wunsch',
      'c',
      'Needleman-Wunsch',
      "The paper's example: many pairs of sequences, each aligned on its own",
    ),
    fileExample('gemm', 'c', 'Matrix product', 'Three loops compete for the multipliers'),
    fileExample('blur', 'c', 'Blur', 'Two nests, with small loops to flatten and blocks that overlap'),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'utilisation', label: 'Utilisation', unit: '%', goal: 'min' },
    { key: 'cycles', label: 'Cycles', unit: 'cycles', goal: 'min', integer: true, scale: 'log' },
  ],
  constraint: { knob: 'budget', bounds: 'utilisation', prefers: 'cycles', affectsSolve: () => true },
  exports: [{ id: 'c', label: 'Kernel with pragmas as C', extension: 'c' }],
  load: async () => (await import('./engine')).engine,
});
