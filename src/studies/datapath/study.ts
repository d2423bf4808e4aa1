import { defineStudy } from '../contract';
import { dataflowExample, dataflowInput } from '../dataflow-input';
import { PROGRAM_EXAMPLES } from '../program-input';
import { knobSchema } from './knobs';

export const datapath = defineStudy({
  id: 'datapath',
  group: 'Share',
  question: 'Which units, buses and ports does my co-processor need?',
  paper: {
    name: 'Datapath extraction',
    authors: 'Trajkovic and Gajski',
    title: 'Generation of Custom Co-processor Structure from C-Code',
  },
  input: dataflowInput,
  examples: [
    dataflowExample('euler-step', 'Euler step', 'A small DOT graph of six products', ['euler-step.dot']),
    dataflowExample('loeffler-dct', 'Eight-point DCT', 'Butterflies and rotations that compete for ports'),
    ...PROGRAM_EXAMPLES.filter(({ id }) => id === 'fft' || id === 'jpeg'),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'area', label: 'Area', unit: 'µm²', goal: 'min' },
    { key: 'cycles', label: 'Run time', unit: 'cycles', goal: 'min' },
  ],
  constraint: { knob: 'budget', bounds: 'area', prefers: 'cycles' },
  exports: [{ id: 'netlist', label: 'Netlist and control as JSON', extension: 'json' }],
  hardware: 'Verilog and testbench',
  load: async () => (await import('./engine')).engine,
});
