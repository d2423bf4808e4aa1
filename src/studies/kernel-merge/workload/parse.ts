import { requireText } from '../../../formats/decode';
import { quoted } from '../../../formats/numbers';
import { InputError, type Place } from '../../../model/input-error';
import type { SourceFile } from '../../../model/source-file';

/** A name, with its dimensions if they are written; or a number. A named constant is both. */
export interface Term {
  name: string;
  dimensions?: number[];
  value?: number;
}

export interface Line {
  results: Term[];
  kernel: string;
  given: Term[];
  place: Place & { line: number };
}

export interface Parsed {
  lines: Line[];
  constants: Map<string, number>;
}

const MOST_DIMENSION = 4096;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A statement goes on while a bracket is open, or after `:=` or a comma. */
function statementsOf(text: string): { text: string; line: number }[] {
  const statements: { text: string; line: number }[] = [];
  let isOpen = false;
  text.split('\n').forEach((written, index) => {
    const content = written
      .replace(/(#|\/\/).*/, '')
      .replace(/;\s*$/, '')
      .trim();
    if (!content) return;
    if (!isOpen) statements.push({ text: '', line: index + 1 });
    const current = statements[statements.length - 1];
    current.text = `${current.text} ${content}`.trim();
    isOpen = /(=|,|\([^)]*)$/.test(current.text);
  });
  return statements;
}

export function parseWorkload(file: SourceFile): Parsed {
  const parsed: Parsed = { lines: [], constants: new Map() };
  for (const { text, line } of statementsOf(requireText(file))) {
    const place = { file: file.name, line };
    const numberOf = (word: string): number | undefined =>
      NUMBER.test(word) ? Number(word) : parsed.constants.get(word);
    const sizeOf = (word: string): number => {
      if (word === 'N' && !parsed.constants.has(word)) parsed.constants.set(word, 64);
      const size = numberOf(word);
      if (size !== undefined && Number.isInteger(size) && size >= 1 && size <= MOST_DIMENSION) return size;
      throw new InputError(
        size === undefined
          ? `${word} has no value; write ${word} = 64 above`
          : `a size is a whole number from 1 to ${MOST_DIMENSION}, not ${size}`,
        place,
      );
    };
    const termsOf = (list: string): Term[] =>
      (list.trim() ? list.split(',') : []).map((written) => {
        const word = written.trim();
        const [, name, brackets] = /^([\p{L}_][\p{L}\w]*)((?:\s*\[[^\]]+\])*)$/u.exec(word) ?? [];
        if (!name && !NUMBER.test(word))
          throw new InputError(`${quoted(word)} is not a name or a number; a line holds one call`, place);
        if (!brackets) return { name: word, value: numberOf(word) };
        return {
          name,
          dimensions: [...brackets.matchAll(/\[\s*(.*?)\s*\]/g)].map(([, size]) => sizeOf(size)),
        };
      });

    const constant = /^(\w+)(?:\s*:?=\s*|\s+)(\S+)$/.exec(text);
    const call = /^(?:([^=()]+?)\s*:?=\s*)?(\w+)\s*\((.*)\)$/.exec(text);
    if (call)
      parsed.lines.push({ results: termsOf(call[1] ?? ''), kernel: call[2], given: termsOf(call[3]), place });
    else if (constant && NUMBER.test(constant[2])) parsed.constants.set(constant[1], Number(constant[2]));
    else
      throw new InputError(
        `${quoted(text)} is neither a constant, as in N = 64, nor a call, as in C := mulmm(A[N][N], B[N][N])`,
        place,
      );
  }
  return parsed;
}
