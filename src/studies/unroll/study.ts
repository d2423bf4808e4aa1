import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { kernelInput } from '../kernel-input';
import { areaObjective } from '../program-knobs';
import { knobSchema } from './knobs';

export const unroll = defineStudy({
  id: 'unroll',
  group: 'Tune',
  question: 'How far should each loop be unrolled?',
  paper: {
    name: 'Unroll prediction',
    authors: 'Zacharopoulos',
    title: 'Software Analysis for Heterogeneous Computing Architectures, section 2.2',
  },
  input: kernelInput(async () => (await import('./costs')).obstacleToUnrolling),
  examples: [
    fileExample('audio-chain', 'c', 'Audio chain', 'A filter, a recurrence and two light loops'),
    fileExample(
      'image-stats',
      'c',
      'Histogram equalisation',
      'Five loops, with indirect accesses, a recurrence and a sum of reals',
    ),
  ],
  knobs: knobSchema,
  objectives: (input) => [
    areaObjective(input),
    { key: 'latency', label: 'Latency', unit: 'cycles', goal: 'min', integer: true },
    { key: 'impact', label: 'Impact', unit: '', goal: 'max' },
  ],
  constraint: { knob: 'budget', bounds: 'area', prefers: 'impact' },
  exports: [{ id: 'c', label: 'Unrolled kernel as C', extension: 'c' }],
  load: async () => (await import('./engine')).engine,
});
