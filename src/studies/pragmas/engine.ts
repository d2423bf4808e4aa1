import { kernelEngine } from '../kernel-engine';
import { type Design, designSchema } from './design';
import { emit } from './emit';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { PragmasInput } from './input';
import type { Knobs } from './knobs';
import { solve } from './solve';

function summarise({ block, loops }: Design): string {
  const parts = Object.entries(loops).flatMap(([name, { unroll, pipeline }]) =>
    unroll > 1 || pipeline ? `${name}${unroll > 1 ? ` ×${unroll}` : ''}${pipeline ? ' pipelined' : ''}` : [],
  );
  return [...parts, `blocks of ${block}`].join(', ');
}

export const engine = kernelEngine<PragmasInput, Knobs, Design, Detail>({
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, design) => summarise(design),
  exportDesign: emit,
});
