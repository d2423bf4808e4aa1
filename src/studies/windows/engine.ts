import { kernelEngine } from '../kernel-engine';
import type { KernelInput } from '../kernel-input';
import { type Design, designSchema } from './design';
import { describe, emit } from './emit';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';

export const engine = kernelEngine<KernelInput, Knobs, Design, Detail>({
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, design) => describe(design),
  exportDesign: ({ input }, design) => emit(input.kernel, design),
});
