import { type Diagnostic, warning } from '../../model/input-error';
import { type DecimalMark, type NumberStyle, provenMark, quoted, readNumber } from '../numbers';
import type { Row, Table } from './table';

export type CellReader = (row: Row, column: number, what: string, style?: NumberStyle) => number;

const EITHER_MARK = /^\W?[1-9]\d{0,2}([.,])\d{3}(?![\d.,])/;

/**
 * Reads the numbers of one table. `1,400` and `1.400` follow the mark that the table's other numbers prove.
 * Failing that they follow the custom of its delimiter, with a warning, or are refused where it has none.
 */
export function cellReader(table: Table, rows: Row[], columns: number[], warnings: Diagnostic[]): CellReader {
  const proven = new Set<DecimalMark | undefined>();
  for (const { cells, numbers } of rows)
    for (const column of columns)
      if (numbers?.[column] === undefined && /[.,]/.test(cells[column] ?? ''))
        proven.add(provenMark(cells[column]));
  proven.delete(undefined);
  const [mark] = proven;
  const hasCustom = proven.size === 0 && table.delimiter !== ';';
  let hasWarned = false;

  return ({ cells, numbers, place }, column, what, style = {}) => {
    const text = cells[column] ?? '';
    if (numbers?.[column] !== undefined) return readNumber(text, what, place, { ...style, marks: ['.'] });
    if (mark && proven.size === 1) return readNumber(text, what, place, { ...style, marks: [mark] });
    const doubtful = EITHER_MARK.exec(text)?.[1];
    const isCustomary = hasCustom && (doubtful !== ',' || table.delimiter === ',');
    const value = readNumber(text, what, place, { ...style, marks: isCustomary ? ['.'] : ['.', ','] });
    if (!hasWarned && (doubtful === ',' || (doubtful && table.delimiter === '\t'))) {
      hasWarned = true;
      const role =
        doubtful === ','
          ? 'the comma is taken to separate thousands'
          : 'the point is taken as a decimal point';
      warnings.push(warning(`in ${quoted(text)} and its like, ${role}`, place));
    }
    return value;
  };
}
