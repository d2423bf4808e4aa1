import { exportNetlists } from '../../hardware/verilog/netlist/export';
import { formatCount } from '../../model/quantity';
import type { Engine } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import { aloneKey, type Design, designSchema } from './design';
import { circuitsOf, evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { lawsOf } from './laws';
import { solve } from './solve';

const MOST_LAWS_NAMED = 8;

export const engine: Engine<DataflowInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, { cores }) =>
    cores.flat().length <= MOST_LAWS_NAMED
      ? cores.map((core) => core.map(({ law }) => law).join(' ')).join(' | ')
      : formatCount(cores.length, 'core'),
  describeChoice(input, key) {
    const law = lawsOf(input).find(({ name }) => aloneKey(name) === key);
    return law ? `${law.name} on a core of its own` : null;
  },
  async exportHardware(problem, design) {
    const circuits = circuitsOf(problem, design);
    if ('violations' in circuits) throw new Error(circuits.violations[0]);
    return exportNetlists(circuits.map(({ netlist }, core) => [`core_${core + 1}`, netlist]));
  },
};
