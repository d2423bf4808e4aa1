import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { kernelInput } from '../kernel-input';
import { SPEEDUP } from '../program-knobs';
import { knobSchema } from './knobs';

export const ddr = defineStudy({
  id: 'ddr',
  group: 'Tune',
  question: 'How should my kernel move its data through DDR?',
  paper: {
    name: 'DDR at C level',
    authors: 'Alias, Darte and Plesco',
    title: 'Optimizing DDR-SDRAM Communications at C-level for Automatically-Generated Hardware Accelerators',
  },
  input: kernelInput(async () => (await import('./normal-form')).obstacleToTiling),
  examples: [
    fileExample('vector-sum', 'c', 'Vector sum', "The paper's Figure 10: faster until a block fills a row"),
    fileExample('copy', 'c', 'Copy', 'Reads and writes that change the row each time'),
    fileExample(
      'matrix-product',
      'c',
      'Matrix product',
      'Tiles that are reused, and a sum that stays on the chip',
    ),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'memory', label: 'Local memory', unit: 'B', goal: 'min', integer: true, scale: 'log' },
    SPEEDUP,
  ],
  constraint: { knob: 'budget', bounds: 'memory', prefers: 'speedup' },
  exports: [{ id: 'c', label: 'Load, compute and store as C', extension: 'c' }],
  load: async () => (await import('./engine')).engine,
});
