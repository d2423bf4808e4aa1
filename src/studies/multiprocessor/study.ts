import { defineStudy } from '../contract';
import { fileExample } from '../file-example';
import { taskGraphInput } from '../task-graph-input';
import { knobSchema } from './knobs';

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
    fileExample(
      'motion-jpeg',
      'dot',
      'Motion JPEG',
      'Twelve tasks, some of whose times depend on the picture',
    ),
    fileExample(
      'diamond',
      'dot',
      'Four uncertain tasks',
      "The paper's Table 1: accept a rare miss, and save half the processors",
    ),
    fileExample('echo-canceller', 'yaml', 'Echo canceller', 'A feedback loop that limits the pipeline'),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'period', label: 'Period', unit: '', goal: 'min' },
    { key: 'processors', label: 'Processors', unit: '', goal: 'min', integer: true },
    { key: 'stages', label: 'Stages', unit: '', goal: 'min', integer: true },
    { key: 'latency', label: 'Latency', unit: '', goal: 'min' },
  ],
  constraint: { knob: 'period', bounds: 'period', prefers: 'processors', affectsSolve: () => true },
  exports: [{ id: 'core-graph', label: 'Core graph as YAML', extension: 'yaml' }],
  load: async () => (await import('./engine')).loadEngine(),
});
