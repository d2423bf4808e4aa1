import type { Engine } from '../contract';
import type { CoreGraphInput } from '../core-graph-input';
import { describeChoice } from './choices';
import { type Design, designSchema } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain, summarise } from './explain';
import type { Knobs } from './knobs';
import { networkOf } from './network';
import { runChain } from './search/best';
import { solve } from './search/solve';

export const engine: Engine<CoreGraphInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  assist: runChain,
  evaluate,
  explain,
  summarise: (_, design) => summarise(design),
  describeChoice: ({ graph }, key) => describeChoice(networkOf(graph), key),
};
