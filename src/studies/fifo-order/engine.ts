import type { Engine } from '../contract';
import { type Design, designSchema } from './design';
import { emitC } from './emit';
import { evaluate } from './evaluate';
import { checkedPlan, type Detail, explain } from './explain';
import type { ProcessPairInput } from './input/kind';
import type { Knobs } from './knobs';
import { solve } from './search/solve';

const FIRST_NAMED = 5;

export const engine: Engine<ProcessPairInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, { order }) =>
    order.slice(0, FIRST_NAMED).join(' ') + (order.length > FIRST_NAMED ? ' …' : ''),
  describeChoice: () => null,
  exportDesign(problem, design) {
    const { network, plan } = checkedPlan(problem, design);
    return emitC(network, plan, design.depth);
  },
};
