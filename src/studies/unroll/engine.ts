import { kernelEngine } from '../kernel-engine';
import type { KernelInput } from '../kernel-input';
import { type Design, designSchema } from './design';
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
  summarise: (_, { factors }) =>
    Object.entries(factors)
      .flatMap(([name, factor]) => (factor > 1 ? `${name} ×${factor}` : []))
      .join(', ') || 'all rolled',
  exportDesign: ({ input }, design) => emit(input.kernel, design),
});
