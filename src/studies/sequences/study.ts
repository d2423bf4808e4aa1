import { defineStudy } from '../contract';
import { instructionsInput } from '../instructions-input';
import { PROGRAM_EXAMPLES } from '../program-input';
import { knobSchema } from './knobs';

export const sequences = defineStudy({
  id: 'sequences',
  group: 'Tune',
  question: 'Which one instruction sequence covers most of my run?',
  paper: {
    name: 'Opt-Seq',
    authors: 'Zielasko, Krauss, Merten and Drechsler',
    title: 'Improving Virtual Prototype Driven Hardware Optimization by Merging Instruction Sequences',
  },
  input: instructionsInput,
  examples: [
    {
      id: 'checksums',
      revision: 1,
      title: 'Sensor firmware',
      summary: 'An RV32IMC executable that filters, sorts, hashes and checksums its samples',
      folder: 'checksums',
      files: ['checksums.c', 'checksums.elf'],
    },
    {
      id: 'three-sequences',
      revision: 1,
      title: 'Three sequences',
      summary: "A reconstruction of the paper's Figure 3, in Opt-VP's JSON",
      folder: 'three-sequences',
      files: ['three-sequences.json'],
    },
    ...PROGRAM_EXAMPLES.filter(({ id }) => id === 'cipher' || id === 'jpeg'),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'length', label: 'Merged length', unit: 'instructions', goal: 'min', integer: true },
    { key: 'coverage', label: 'Coverage', unit: '%', goal: 'max' },
  ],
  constraint: { knob: 'length', bounds: 'length', prefers: 'coverage' },
  exports: [{ id: 'listing', label: 'Merged sequence as text', extension: 'txt' }],
  load: async () => (await import('./engine')).engine,
});
