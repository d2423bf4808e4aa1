import type { Engine } from '../contract';
import { type Design, designSchema } from './design';
import { emitAccelerator } from './emit';
import { evaluate } from './evaluate';
import { type Detail, explain, summarise } from './explain';
import type { WorkloadInput } from './input';
import type { Knobs } from './knobs';
import { solve } from './solve';

export const engine: Engine<WorkloadInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, design) => summarise(design),
  describeChoice: () => null,
  exportDesign: emitAccelerator,
};
