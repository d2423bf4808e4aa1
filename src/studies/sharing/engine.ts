import { exportNetlists } from '../../hardware/verilog/netlist/export';
import { formatCount } from '../../model/quantity';
import type { Engine } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import { type Design, designSchema, privateKey } from './design';
import { evaluate } from './evaluate';
import { circuitOf, type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';

export const engine: Engine<DataflowInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, { shared }) =>
    shared.length === 0
      ? 'nothing shared'
      : `${formatCount(shared.flat().length, 'module')} on ${shared.length}`,
  describeChoice({ graphs }, key) {
    const graph = graphs.find(({ name }) => privateKey(name) === key);
    return graph ? `${graph.name} on modules of its own` : null;
  },
  exportHardware: async (problem, design) =>
    exportNetlists([['shared_datapath', circuitOf(problem, design).netlist]]),
};
