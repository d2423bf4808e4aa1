import { exportNetlists } from '../../hardware/verilog/netlist/export';
import type { Engine } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import { type Design, designSchema } from './design';
import { evaluate } from './evaluate';
import { describeAllocation, type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { netlistOf } from './netlist';
import { solve } from './solve';

export const engine: Engine<DataflowInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, design) => describeAllocation(design),
  describeChoice: () => null,
  exportDesign: (problem, design) => `${JSON.stringify(netlistOf(problem, design))}\n`,
  exportHardware: async (problem, design) => exportNetlists([['coprocessor', netlistOf(problem, design)]]),
};
