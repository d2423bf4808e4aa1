import { kernelEngine } from '../kernel-engine';
import type { KernelInput } from '../kernel-input';
import { describeTiling, type Design, designSchema } from './design';
import { emit } from './emit';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';

export const engine = kernelEngine<KernelInput, Knobs, Design, Detail>({
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, { nests }) =>
    Object.entries(nests)
      .map(([name, tiling]) => `${name}: ${describeTiling(tiling)}`)
      .join('; ') || 'as written',
  exportDesign: emit,
});
