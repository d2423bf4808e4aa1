import { defineStudy } from '../contract';
import { PROGRAM_EXAMPLES, programInput } from '../program-input';
import { areaObjective, SPEEDUP } from '../program-knobs';
import { knobSchema } from './knobs';

export const chip = defineStudy({
  id: 'chip',
  group: 'Whole chip',
  question: 'What does my program gain once memories and wires are paid for?',
  paper: {
    name: 'Cayman, COSMECA and bus layout',
    authors: 'Xiao et al.; Pasricha and Dutt; Thepayasuwan and Doboli',
    title: 'their three methods, joined',
  },
  input: programInput,
  // On stencil the interconnect changes the best choice, so it comes first.
  examples: PROGRAM_EXAMPLES.toSorted((a, b) => Number(b.id === 'stencil') - Number(a.id === 'stencil')),
  knobs: knobSchema,
  objectives: (input) => [
    areaObjective(input),
    SPEEDUP,
    { key: 'energy', label: 'Energy', unit: 'µJ', goal: 'min' },
  ],
  constraint: { knob: 'budget', bounds: 'area', prefers: 'speedup' },
  overlays: ['accelerators'],
  load: async () => (await import('./engine')).loadEngine(),
});
