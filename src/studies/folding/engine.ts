import { exportNetlists } from '../../hardware/verilog/netlist/export';
import { writeNetlistDot } from '../../hardware/netlist/write-dot';
import { isOperation, operationName } from '../../model/dataflow';
import type { Engine } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import { type Design, designSchema, foldKey } from './design';
import { evaluate } from './evaluate';
import { circuitOf, type Detail, explain, summarise } from './explain';
import type { Knobs } from './knobs';
import { DELAY } from './model';
import { solve } from './solve';

export const engine: Engine<DataflowInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise,
  describeChoice({ graphs }, key) {
    const names = [DELAY, ...graphs.flatMap(({ nodes }) => nodes.filter(isOperation).map(operationName))];
    const name = names.find((own) => foldKey(own) === key);
    return name ? `${name} in a core` : null;
  },
  exportDesign: (problem, design) =>
    writeNetlistDot(`${problem.knobs.kernel}, folded`, circuitOf(problem, design).netlist),
  exportHardware: async (problem, design) =>
    exportNetlists([[`folded_${problem.knobs.kernel}`, circuitOf(problem, design).netlist]]),
};
