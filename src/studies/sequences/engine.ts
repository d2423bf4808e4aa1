import type { Engine } from '../contract';
import type { InstructionsInput } from '../instructions-input';
import { type Design, designSchema, sequenceNamed } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain, writeListing } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';

export const engine: Engine<InstructionsInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  exportDesign: writeListing,
  summarise: (_, { merged }) => merged.join(' '),
  describeChoice({ runs }, key) {
    const text = sequenceNamed(key)?.join(' ');
    const occurs = runs.some(({ steps }) =>
      ` ${steps.map(({ opcode }) => opcode).join(' ')} `.includes(` ${text} `),
    );
    return text && occurs ? text : null;
  },
};
