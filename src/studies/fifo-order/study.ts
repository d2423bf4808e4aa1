import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { processPairInput } from './input/kind';
import { knobSchema } from './knobs';

export const fifoOrder = defineStudy({
  id: 'fifo-order',
  group: 'Map',
  question: 'In which order should data cross my FIFO?',
  paper: {
    name: 'SCOOP',
    authors: 'Cong, Fan, Han, Jiang and Zhang',
    title: 'Behavior and Communication Co-Optimization for Systems with Sequential Communication Media',
  },
  input: processPairInput,
  examples: [
    fileExample(
      'fifo-matrices',
      'c',
      'Matrix multiply',
      "After the paper's Figure 1: the product starts before its matrices are complete",
    ),
    fileExample('fifo-dot', 'c', 'Dot product', 'Two vectors, sent in turns'),
    fileExample('fifo-dct', 'c', 'DCT', 'Rows, then columns: a transposition that needs no table'),
    fileExample('fifo-haar', 'formulas', 'Haar transform', 'Two dataflow graphs, whose order costs nothing'),
    fileExample(
      'fifo-irregular',
      'c',
      'Irregular loops',
      'What branches, recurrences and indirection still allow',
    ),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'table', label: 'Tables', unit: 'entries', goal: 'min', integer: true },
    { key: 'latency', label: 'Latency', unit: 'cycles', goal: 'min', integer: true },
    { key: 'depth', label: 'FIFO depth', unit: '', goal: 'min', integer: true },
  ],
  constraint: { knob: 'budget', bounds: 'table', prefers: 'latency' },
  exports: [{ id: 'c', label: 'Both processes as C', extension: 'c' }],
  load: async () => (await import('./engine')).engine,
});
