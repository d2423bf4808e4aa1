import { defineStudy } from '../contract';
import { coreGraphExample, coreGraphInput } from '../core-graph-input';
import { knobSchema } from './knobs';

export const busMatrix = defineStudy({
  id: 'bus-matrix',
  group: 'Connect',
  question: 'How few buses and memories can carry my traffic?',
  paper: {
    name: 'COSMECA',
    authors: 'Pasricha and Dutt',
    title: 'A Framework for Cosynthesis of Memory and Communication Architectures for MPSoC',
  },
  input: coreGraphInput,
  examples: [
    coreGraphExample(
      'python',
      'PYTHON',
      "A reconstruction of the paper's network chip with 3 masters and 4 paths",
    ),
    coreGraphExample(
      'sirius',
      'SIRIUS',
      "A reconstruction of the paper's network chip with 5 masters and 6 paths",
    ),
    coreGraphExample(
      'hnet8',
      'HNET8-size',
      'An invented router with 13 masters, 17 slaves and 25 data blocks',
    ),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'buses', label: 'Buses', unit: '', goal: 'min', integer: true },
    { key: 'memoryArea', label: 'Memory area', unit: 'mm²', goal: 'min' },
  ],
  constraint: { knob: 'maxMemoryArea', bounds: 'memoryArea', prefers: 'buses' },
  exports: [
    { id: 'connectivity-csv', label: 'Connectivity as CSV', extension: 'csv' },
    { id: 'connectivity-dot', label: 'Connectivity as DOT', extension: 'dot' },
    { id: 'axi-xbar', label: 'Connectivity for the AXI crossbar', extension: 'sv' },
  ],
  loadRecorder: async () => (await import('./trace')).loadRecorder(),
  hardware: 'SystemVerilog package',
  load: async () => (await import('./engine')).loadEngine(),
});
