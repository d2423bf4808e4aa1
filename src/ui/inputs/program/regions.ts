import type { Program } from '../../../model/program';
import { cached, range } from '../../../search/collections';

/** The panes of a program light each other by region. */
export const regionPart = (region: number): string => `region:${region}`;

export function regionsAmong(program: Program, parts: readonly string[]): number[] {
  return parts
    .flatMap((part) => (part.startsWith('region:') ? Number(part.slice(7)) : []))
    .filter((id) => id > 0 && id < program.regions.length);
}

export const fileOfRegion = (program: Program, region: number): string | undefined =>
  program.functions[program.regions[region].function]?.file;

export function linesOfRegion(program: Program, id: number): number[] {
  const { kind, blocks, line, endLine } = program.regions[id];
  const own = blocks.flatMap((block) => program.blocks[block].lines);
  if (kind === 'block') return own.length > 0 ? own : [line];
  // A branch's first block may begin well before the condition that names it.
  const first = own.reduce((a, b) => Math.min(a, b), line);
  return range(endLine - first + 1).map((offset) => first + offset);
}

const regionsByLine = new WeakMap<Program, Map<string, number>>();

/** The loop, branch or function that starts on a line, or else the innermost region with code there. */
export function regionAtLine(program: Program, file: string, line: number): number | undefined {
  const index = cached(regionsByLine, program, () => {
    const found = new Map<string, number>();
    const ids = [...program.regions.keys()].slice(1);
    // In preorder, an inner region overwrites the one around it.
    for (const id of ids)
      for (const own of linesOfRegion(program, id)) found.set(`${fileOfRegion(program, id)}:${own}`, id);
    for (const id of ids.filter((other) => program.regions[other].kind !== 'block').reverse()) {
      found.set(`${fileOfRegion(program, id)}:${program.regions[id].line}`, id);
    }
    return found;
  });
  return index.get(`${file}:${line}`);
}
