import { InputError, type Place } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { MOST_TABLE_CELLS } from '../limits';

export interface Row {
  /** In a workbook, the number of the row. */
  place: Place;
  /** Trimmed. A row may be shorter than others. */
  cells: string[];
  /** By column, the values that a workbook holds as numbers and that so need no decoding. */
  numbers?: (number | undefined)[];
}

/** The cells of a text table or of one sheet, without blank rows and columns. */
export interface Table {
  file: string;
  /** What stood between the cells; empty for a workbook. */
  delimiter: string;
  rows: Row[];
  /** Rows that start with `#`. One of them may be the header. */
  comments: Row[];
}

/** Also undoes the two ways in which a cell is marked as text for a spreadsheet: `="007"` and `'=x`. */
export function cleanCell(cell: string): string {
  return cell
    .replace(/[\u200B\u200E\u200F\u2060\uFEFF]/g, '')
    .replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\t\n\u00A0]+/g, ' ')
    .trim()
    .replace(/^="(.*)"$|^'(?=[=+@-])/, '$1')
    .normalize();
}

export const isTotalLabel = (cell: string): boolean => /^((grand )?totals?|sum):?$/i.test(cell);

export function requireCellCount(count: number, place: Place): void {
  if (count > MOST_TABLE_CELLS)
    throw new InputError(
      `the table has more cells than the limit of ${formatCount(MOST_TABLE_CELLS)}`,
      place,
    );
}

export function tableOf(file: string, delimiter: string, all: Row[]): Table {
  const filled = all.filter(({ cells }) => cells.some(Boolean));
  const isComment = ({ cells }: Row): boolean => delimiter !== '' && cells[0].startsWith('#');
  const isUsed: boolean[] = [];
  for (const row of filled)
    if (!isComment(row)) row.cells.forEach((cell, column) => (isUsed[column] ||= cell !== ''));
  const used = <Value>(values: Value[]): Value[] => values.filter((_, column) => isUsed[column]);
  const narrowed = filled.map((row) => ({
    isComment: isComment(row),
    row: { ...row, cells: used(row.cells), numbers: row.numbers && used(row.numbers) },
  }));
  const pick = (comment: boolean): Row[] =>
    narrowed.flatMap((entry) => (entry.isComment === comment ? entry.row : []));
  return { file, delimiter, rows: pick(false), comments: pick(true) };
}

/** The number of cells up to the last that holds something. */
export const filledWidth = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;

/** The most common value; of several, the one that comes first. */
export function commonest(values: number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best = { value: 0, count: 0 };
  for (const [value, count] of counts) if (count > best.count) best = { value, count };
  return best;
}
