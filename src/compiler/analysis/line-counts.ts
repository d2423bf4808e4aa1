import type { LineCount } from '../../model/program';
import { Counts } from '../../model/program-queries';
import { cached } from '../../search/collections';
import type { IrModule } from '../ir/module';
import type { LoweredFunction } from '../lower';
import type { ObservedProgram } from './observed';

/**
 * How often each line ran: the count of the busiest block with code on it. The front end's IR says which
 * those are, since the optimiser leaves nothing of a line such as `sum = 0`.
 */
export function countLines(
  program: ObservedProgram,
  units: readonly { source: IrModule; functions: LoweredFunction[] }[],
  displayName: (path: string) => string,
  texts: ReadonlyMap<string, string>,
): LineCount[] {
  const counts = new Counts(program);
  const splitTexts = new Map<string, string[]>();
  const lines = new Map<string, LineCount>();
  for (const { source, functions } of units) {
    const files = new Map<string | undefined, string>();
    const note = (node: string | undefined, count: number, isJump: boolean): void => {
      const line = source.debug.lineOf(node);
      const path = source.debug.fileOf(node);
      const file = cached(files, path, () => displayName(path ?? ''));
      const text = cached(splitTexts, file, () => texts.get(file)?.split(/\r\n?|\n/) ?? [])[line - 1] ?? '';
      // Clang pins the jump that ends a block on its closing brace.
      if (!(isJump ? /\b(break|continue|goto|return)\b/ : /\w/).test(text)) return;
      const entry = cached(lines, `${file}:${line}`, () => ({ file, line, count }));
      entry.count = Math.max(entry.count, count);
    };
    const byName = new Map(functions.map((entry) => [entry.ir.name, entry]));
    for (const { name, blocks, subprogram } of source.functions) {
      const lowered = byName.get(name);
      const countOf = (block: string): number => {
        const chain = lowered?.flow.chainOf.get(block);
        return lowered && chain !== undefined
          ? counts.block(program.functions[lowered.id].blocks.first + chain)
          : 0;
      };
      note(subprogram, countOf(blocks[0].name), false);
      for (const block of blocks) {
        const count = countOf(block.name);
        for (const { location, text } of block.instructions)
          note(location, count, text.startsWith('br label'));
      }
    }
  }
  return [...lines.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}
