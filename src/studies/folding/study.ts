import { defineStudy } from '../contract';
import { dataflowExample, dataflowInput } from '../dataflow-input';
import { knobSchema } from './knobs';

export const folding = defineStudy({
  id: 'folding',
  group: 'Share',
  question: 'How far can I fold my filter at this sample rate?',
  paper: {
    name: 'Folding on subcircuits',
    authors: 'Möller, Kumm, Müller and Zipf',
    title: 'Model-based Hardware Design for FPGAs using Folding Transformations based on Subcircuits',
  },
  input: dataflowInput,
  examples: [
    dataflowExample('fir16', '16-tap FIR', 'Sixteen like taps, which fold best with their delays'),
    dataflowExample('iir-biquad', 'IIR section', 'Too small for folding to save logic', ['iir-biquad.dot']),
    dataflowExample('triple-pid', 'Triple PID', 'Three controllers with state, interleaved on one'),
    dataflowExample('park-clarke', 'Park-Clarke', 'Six sine tables that can be one'),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'period', label: 'Sample period', unit: 'ns', goal: 'min' },
    { key: 'logic', label: 'Logic', unit: 'slices', goal: 'min', integer: true },
    { key: 'multipliers', label: 'Multipliers', unit: '', goal: 'min', integer: true },
  ],
  constraint: { knob: 'period', bounds: 'period', prefers: 'logic' },
  exports: [{ id: 'dot', label: 'Folded graph as DOT', extension: 'dot' }],
  hardware: 'Verilog and testbench',
  load: async () => (await import('./engine')).engine,
});
