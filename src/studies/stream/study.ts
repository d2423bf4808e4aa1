import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { loopGraphInput } from '../loop-graph-input';
import { costUnitOf, knobSchema } from './knobs';

export const stream = defineStudy({
  id: 'stream',
  group: 'Map',
  question: 'Which accelerator pipeline meets my data rate?',
  paper: {
    name: 'Streamroller',
    authors: 'Kudlur, Fan and Mahlke',
    title: 'Streamroller: Automatic Synthesis of Prescribed Throughput Accelerator Pipelines',
  },
  input: loopGraphInput,
  examples: [
    fileExample('receiver', 'c', 'Radio receiver', 'A C system function that calls seven kernels'),
    fileExample('three-loops', 'dot', 'Three loops', "The paper's Figures 3 and 4: try periods 100 and 200"),
    fileExample('beamformer', 'dot', 'Beamformer', 'Ten loops, the most that are solved exactly'),
    fileExample('fm-radio', 'dot', 'FM radio', 'A reconstruction with 27 loops and a six-band equaliser'),
  ],
  knobs: knobSchema,
  objectives: (input) => [
    { key: 'period', label: 'Period', unit: 'cycles', goal: 'min', integer: true },
    { key: 'cost', label: 'Cost', unit: costUnitOf(input), goal: 'min' },
  ],
  constraint: {
    knob: 'period',
    bounds: 'period',
    prefers: 'cost',
    overriddenBy: 'rate',
    affectsSolve: () => true,
  },
  load: async () => (await import('./engine')).loadEngine(),
});
