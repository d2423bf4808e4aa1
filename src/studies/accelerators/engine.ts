import type { Engine } from '../contract';
import type { ProgramInput } from '../program-input';
import { describeRegionKey } from '../../model/region-keys';
import { type Design, designSchema } from './design';
import type { Detail } from './detail';
import { evaluate } from './evaluate';
import { explain } from './explain';
import { hardwareOf } from './hardware';
import type { Knobs } from './knobs';
import { solve } from './solve';
import { summariseDesign } from './summary';

export const engine: Engine<ProgramInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  exportDesign: async (problem, design) => (await import('./core-graph')).writeSystem(problem, design),
  summarise: ({ input }, design) => summariseDesign(input.program, design),
  describeChoice: ({ program }, key) => describeRegionKey(program, key),
  async exportHardware(problem, design, sources) {
    const { exportAccelerators } = await import('../../hardware/verilog/accelerator/export');
    return exportAccelerators(hardwareOf(problem, design), sources);
  },
};
