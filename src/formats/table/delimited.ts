import Papa from 'papaparse';
import { InputError } from '../../model/input-error';
import { locator } from '../lines';
import { cleanCell, commonest, requireCellCount, type Row, type Table, tableOf } from './table';

/** A comma comes last, since it also stands inside the numbers and titles of the other kinds. */
const DELIMITERS = ['\t', ';', '|', ','];
const SPACES = ' ';
const SAMPLE_LINES = 200;

/** Papa's own guess takes the decimal commas of `0,5;1,5` for delimiters, and is thrown by a title. */
function guessDelimiter(text: string): string {
  const lines = text
    .slice(0, 2 ** 18)
    .split('\n')
    .map((line) => line.replace(/"[^"]*"/g, 'x'))
    .filter((line) => /[^\s,;|]/.test(line) && !/^\s*#/.test(line))
    .slice(0, SAMPLE_LINES);
  const fits = [...DELIMITERS, SPACES].map((delimiter) => {
    // Blanks after a comma or semicolon only pad it.
    const pattern = delimiter === SPACES ? /\s+/ : delimiter;
    const unpadded = (line: string): string =>
      (delimiter === SPACES ? line.trim() : line).replace(/([,;])\s+/g, '$1');
    const widths = lines.map((line) => unpadded(line).split(pattern).length).filter((width) => width > 1);
    const { value: width, count } = commonest(widths);
    return { delimiter, width, count, splitsMost: 2 * widths.length > lines.length };
  });
  const isBeaten = (fit: (typeof fits)[number]): boolean =>
    fits.some(
      (other) =>
        other.delimiter !== SPACES &&
        other.splitsMost &&
        other.count > fit.count &&
        other.width > fit.width &&
        fit.width < 3,
    );
  const best =
    fits.find((fit) => fit.splitsMost && fit.delimiter !== SPACES && !isBeaten(fit)) ??
    fits.reduce((first, other) =>
      other.count > first.count && (other.splitsMost || first.count < 2) ? other : first,
    );
  return best.delimiter;
}

const QUOTE_FAULTS: Record<string, string> = {
  MissingQuotes: 'a quotation mark is never closed',
  InvalidQuotes: 'text follows a closing quotation mark; write a mark inside a cell twice',
};

/** Reads CSV and its kin: commas, semicolons, tabs, bars or runs of spaces, or what a `sep=` line names. */
export function readDelimited(file: string, written: string): Table {
  const [hint = '', named] = /^"?sep=(.)"?[,;\t ]*(?=\n|$)/i.exec(written) ?? [];
  const rest = written.slice(hint.length);
  const delimiter = named ?? guessDelimiter(rest);
  // Comments keep their cells but lose their quotation marks, which need not pair up.
  const plain = rest.replace(/^[ \t]*#.*/gm, (comment) => comment.replaceAll('"', ''));
  const padding = delimiter === '\t' ? /(^|\t) +(?=")/gm : /(^|[,;|])[ \t]+(?="[^\s,;|])/gm;
  const text =
    delimiter === SPACES
      ? plain.replace(/[^\S\n]+/g, ' ').replace(/^ | $/gm, '')
      : plain.replace(padding, '$1');

  const placeAt = locator(file, text);
  const rows: Row[] = [];
  let [start, cellCount] = [0, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      const place = { file, line: placeAt(start).line };
      start = meta.cursor;
      if (errors.length > 0) throw new InputError(QUOTE_FAULTS[errors[0].code] ?? errors[0].message, place);
      requireCellCount((cellCount += data.length), place);
      if (data.some(Boolean)) rows.push({ place, cells: data.map(cleanCell) });
    },
  });
  return tableOf(file, delimiter, rows);
}
