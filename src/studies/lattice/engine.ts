import type { Engine } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import { type Design, designSchema, shapesKey } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain, summarise } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';

export const engine: Engine<DataflowInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, design) => summarise(design),
  describeChoice({ graphs }, key) {
    const graph = graphs.find(({ name }) => shapesKey(name) === key);
    return graph ? `${graph.name} shaping the array` : null;
  },
};
