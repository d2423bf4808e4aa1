import { defineStudy } from '../contract';
import { PROGRAM_EXAMPLES, programInput } from '../program-input';
import { areaObjective, SPEEDUP } from '../program-knobs';
import { knobSchema } from './knobs';

export const accelerators = defineStudy({
  id: 'accelerators',
  group: 'Accelerate',
  question: 'Which parts of my program should become hardware?',
  paper: {
    name: 'Cayman',
    authors: 'Xiao, Cui, Luo, Peng and Liang',
    title: 'Cayman: Custom Accelerator Generation with Control Flow and Data Access Optimization',
  },
  input: programInput,
  examples: PROGRAM_EXAMPLES,
  knobs: knobSchema,
  objectives: (input) => [areaObjective(input), SPEEDUP],
  constraint: { knob: 'budget', bounds: 'area', prefers: 'speedup' },
  exports: [{ id: 'core-graph', label: 'Core graph as YAML', extension: 'yaml' }],
  loadRecorder: async () => (await import('./trace')).record,
  hardware: 'Verilog, testbenches and drivers',
  load: async () => (await import('./engine')).engine,
});
