import { defineStudy } from '../contract';
import { dataflowExample, dataflowInput } from '../dataflow-input';
import { knobSchema } from './knobs';

export const lattice = defineStudy({
  id: 'lattice',
  group: 'Share',
  question: 'What array runs my kernels, and others like them?',
  paper: {
    name: 'Selective Flexibility',
    authors: 'Stojilović, Novo, Saranovac, Brisk and Ienne',
    title: 'Selective Flexibility: Breaking the Rigidity of Datapath Merging',
  },
  input: dataflowInput,
  examples: [
    dataflowExample('signal-kernels', 'Signal kernels', 'Eight kernels of one domain, and a new one to try'),
    dataflowExample('sad-butterfly', 'Differences and butterfly', "A reconstruction of the paper's Figure 1"),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'area', label: 'Area', unit: 'µm²', goal: 'min' },
    { key: 'generality', label: 'Generality', unit: '%', goal: 'max' },
    { key: 'delay', label: 'Delay', unit: 'ns', goal: 'min' },
  ],
  constraint: { knob: 'area', bounds: 'area', prefers: 'generality' },
  load: async () => (await import('./engine')).engine,
});
