import { defineStudy } from '../contract';
import { dataflowExample, dataflowInput } from '../dataflow-input';
import { knobSchema } from './knobs';

export const rateLaws = defineStudy({
  id: 'rate-laws',
  group: 'Share',
  question: 'Which of my formulas should share a pipeline?',
  paper: {
    name: 'Rate law pipelines',
    authors: 'Yamada, Ogawa, Ooya, Ishimori and others',
    title:
      'Automatic Pipeline Construction Focused on Similarity of Rate Law Functions for an FPGA-based Biochemical Simulator',
  },
  input: dataflowInput,
  examples: [
    dataflowExample('enzyme-kinetics', 'Enzyme kinetics', 'Seven textbook rate laws, typed as formulas'),
    dataflowExample(
      'circadian-clock',
      'Circadian clock',
      "A reconstruction in SBML of the paper's 24 reactions",
      ['circadian-clock.xml'],
    ),
    dataflowExample('two-inhibitions', 'Two inhibitions', "The paper's equations 1 and 2"),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'throughput', label: 'Throughput', unit: 'reactions/cycle', goal: 'max' },
    { key: 'slices', label: 'Area', unit: 'slices', goal: 'min', integer: true },
    { key: 'latency', label: 'Latency', unit: 'cycles', goal: 'min' },
  ],
  constraint: { knob: 'throughput', bounds: 'throughput', prefers: 'slices' },
  hardware: 'Verilog and testbenches',
  load: async () => (await import('./engine')).engine,
});
