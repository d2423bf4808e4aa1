import { describeRegionKey } from '../../model/region-keys';
import type { Engine } from '../contract';
import type { ProgramInput } from '../program-input';
import { type Design, designSchema } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';

export const engine: Engine<ProgramInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, { functions }) =>
    functions.map(({ name, region }) => name ?? `region ${region}`).join(', ') || 'all in software',
  describeChoice: ({ program }, key) => describeRegionKey(program, key),
};
