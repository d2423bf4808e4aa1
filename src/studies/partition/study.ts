import { accessGraphInput } from '../access-graph-input';
import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { PROGRAM_EXAMPLES } from '../program-input';
import { knobSchema, unitsOf } from './knobs';

export const partition = defineStudy({
  id: 'partition',
  group: 'Map',
  question: 'How should I split my system among chips?',
  paper: {
    name: 'Closeness metrics',
    authors: 'Vahid',
    title: 'Closeness Metrics for System-Level Functional Partitioning',
  },
  input: accessGraphInput,
  examples: [
    fileExample('fuzzy-controller', 'dot', 'Fuzzy controller', "A reconstruction of the paper's Figure 3"),
    fileExample(
      'network-card',
      'dot',
      'Network card',
      'Three processes on a processor, two ASICs, two memories and two buses',
    ),
    ...PROGRAM_EXAMPLES.filter(({ id }) => id === 'jpeg'),
  ],
  knobs: knobSchema,
  objectives: (input) => [
    { key: 'size', label: 'Size', unit: unitsOf(input).size, goal: 'min' },
    { key: 'time', label: 'Time', unit: unitsOf(input).time, goal: 'min' },
  ],
  constraint: { knob: 'budget', bounds: 'size', prefers: 'time', affectsSolve: () => true },
  load: async () => (await import('./engine')).engine,
});
