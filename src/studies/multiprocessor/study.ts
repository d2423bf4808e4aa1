import { defineStudy, type Example } from '../contract';
import { taskGraphInput } from '../task-graph-input';
import { knobSchema } from './knobs';

const example = (id: string, extension: string, title: string, summary: string): Example => ({
  id,
  revision: 1,
  title,
  summary,
  folder: id,
  files: [`${id}.${extension}`],
});

export const multiprocessor = defineStudy({
  id: 'multiprocessor',
  group: 'Map',
  question: 'How few processors can pipeline my tasks at this rate?',
  paper: {
    name: 'ARMS',
    authors: 'Cong, Han and Jiang',
    title: 'Synthesis of an Application-Specific Soft Multiprocessor System',
  },
  input: taskGraphInput,
  examples: [
    example('motion-jpeg', 'dot', 'Motion JPEG', 'Twelve tasks, some of whose times depend on the picture'),
    example(
      'diamond',
      'dot',
      'Four uncertain tasks',
      "The paper's Table 1: accept a rare miss, and save half the processors",
    ),
    example('echo-canceller', 'yaml', 'Echo canceller', 'A feedback loop that limits the pipeline'),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'period', label: 'Period', unit: '', goal: 'min' },
    { key: 'processors', label: 'Processors', unit: '', goal: 'min', integer: true },
    { key: 'stages', label: 'Stages', unit: '', goal: 'min', integer: true },
    { key: 'latency', label: 'Latency', unit: '', goal: 'min' },
  ],
  constraint: { knob: 'period', bounds: 'period', prefers: 'processors', affectsSolve: () => true },
  load: async () => (await import('./engine')).loadEngine(),
});
