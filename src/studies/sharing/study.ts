import { defineStudy } from '../contract';
import { dataflowExample, dataflowInput } from '../dataflow-input';
import { PROGRAM_EXAMPLES } from '../program-input';
import { knobSchema } from './knobs';

export const sharing = defineStudy({
  id: 'sharing',
  group: 'Share',
  question: 'Which units can my blocks share without slowing down?',
  paper: {
    name: 'GIBBS',
    authors: 'Ogrenci Memik, Memik, Jafari and Kursun',
    title: 'Global Resource Sharing for Synthesis of Control Data Flow Graphs on FPGAs',
  },
  input: dataflowInput,
  examples: [
    dataflowExample('voice-codec', 'Speech coder', 'A few hot blocks, and many that run seldom', [
      'voice-codec.c',
    ]),
    dataflowExample('two-blocks', 'Two blocks', "A reconstruction of the paper's Figure 2"),
    ...PROGRAM_EXAMPLES.filter(({ id }) => id === 'jpeg'),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'addedDelay', label: 'Added expected delay', unit: '%', goal: 'min' },
    { key: 'area', label: 'Area', unit: 'µm²', goal: 'min' },
  ],
  constraint: { knob: 'delta', bounds: 'addedDelay', prefers: 'area' },
  hardware: 'Verilog and testbench',
  load: async () => (await import('./engine')).engine,
});
