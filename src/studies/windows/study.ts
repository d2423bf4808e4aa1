import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { kernelInput } from '../kernel-input';
import { areaObjective } from '../program-knobs';
import { knobSchema } from './knobs';

export const windows = defineStudy({
  id: 'windows',
  group: 'Tune',
  question: 'What buffer does my sliding window need?',
  paper: {
    name: 'Data reuse analysis',
    authors: 'Zacharopoulos',
    title: 'Software Analysis for Heterogeneous Computing Architectures, section 2.1',
  },
  input: kernelInput(async () => (await import('./find-window')).obstacleToWindow),
  examples: [
    fileExample('sobel', 'c', 'Sobel', 'A 3×3 window, of which each step reuses two thirds'),
    fileExample('block-sad', 'c', 'Block SAD', 'A 4×4 block compared with every place in a frame'),
    fileExample(
      'max-filter',
      'c',
      'Maximum filter',
      'An 8×8 window, whose edges waste most of a narrow input',
    ),
  ],
  knobs: knobSchema,
  objectives: (input) => [
    areaObjective(input),
    { key: 'cycles', label: 'Cycles', unit: 'cycles', goal: 'min', integer: true, scale: 'log' },
  ],
  constraint: { knob: 'budget', bounds: 'area', prefers: 'cycles' },
  exports: [{ id: 'c', label: 'Buffered kernel as C', extension: 'c' }],
  load: async () => (await import('./engine')).engine,
});
