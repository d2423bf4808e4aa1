import { range } from '../../search/collections';
import { DATA_RATE, looksLikeNumber } from '../numbers';
import { commonest, filledWidth, isTotalLabel, type Row, type Table } from '../table/table';

/** How a table would be laid out if it is an adjacency matrix. */
export interface MatrixShape {
  titles: Row[];
  header?: Row;
  rows: Row[];
  /** 1 if each row starts with its core's name. */
  labelColumns: number;
  size: number;
  /** False if it might as well be some other table of numbers. */
  isPlain: boolean;
  /** The headings of rows and columns that are no part of the matrix. */
  leftOut: string[];
}

export const isBlank = (cell: string): boolean => /^([-–—x]|inf(inity)?|)$/i.test(cell);
const isNothing = (cell: string): boolean => isBlank(cell) || /^[0.,]+$/.test(cell);
const isValue = (cell: string): boolean => isBlank(cell) || looksLikeNumber(cell, DATA_RATE);
const isName = (cell: string): boolean => cell !== '' && (/^x$/i.test(cell) || !isValue(cell));

/** As the cores of a matrix are numbered, from 0 or from 1. */
const countsUp = (cells: string[]): boolean =>
  cells.every((cell, index) => cell === String(index + Number(cells[0] === '1')));

/** Sets apart the lines of text that stand above a table without a known header. */
export function splitTitles({ rows, delimiter }: Table): { titles: Row[]; body: Row[] } {
  const width = commonest(rows.slice(rows.length >> 1).map(({ cells }) => cells.length)).value;
  const isTitle = (row: Row): boolean =>
    isName(row.cells[0]) &&
    (filledWidth(row) === 1 ||
      filledWidth(row) < width - 1 ||
      (width === 3 && filledWidth(row) === 2 && /\s/.test(row.cells[0])) ||
      (delimiter === ' ' && row.cells.length > width));
  const start = Math.max(
    0,
    rows.findIndex((row) => !isTitle(row)),
  );
  return { titles: rows.slice(0, start), body: rows.slice(start) };
}

/** Of a matrix with names on both sides: puts the names first, and drops totals and columns of notes. */
function withoutExtras(body: Row[]): { body: Row[]; leftOut: string[] } {
  const [header, ...rest] = body;
  const headings = new Set(header.cells.map((cell) => cell.toLowerCase()));
  const columns = range(header.cells.length);
  const holdsMostly = (column: number, test: (cell: string) => boolean): boolean =>
    2 * rest.filter(({ cells }) => test(cells[column] ?? '')).length > rest.length;
  const labelled = columns.find((column) =>
    holdsMostly(column, (cell) => isName(cell) && headings.has(cell.toLowerCase())),
  );
  const names = labelled ?? 0;
  if (
    header.cells.some((cell) => looksLikeNumber(cell, DATA_RATE)) ||
    body.some(({ cells }) => cells.length !== columns.length)
  )
    return { body, leftOut: [] };
  const labels = new Set(rest.map(({ cells }) => cells[names].toLowerCase()));
  const isNotes = (column: number): boolean =>
    labelled !== undefined &&
    !labels.has(header.cells[column].toLowerCase()) &&
    rest.some(({ cells }) => isName(cells[column])) &&
    !holdsMostly(column, (cell) => looksLikeNumber(cell, DATA_RATE));
  const extra = new Set(
    columns.filter((column) => column !== names && (isTotalLabel(header.cells[column]) || isNotes(column))),
  );
  const order = [names, ...columns.filter((column) => column !== names && !extra.has(column))];
  const totals = rest.filter(({ cells }) => isTotalLabel(cells[names])).slice(-1);
  return {
    body: body
      .filter((row) => row !== totals[0])
      .map(({ place, cells, numbers }) => ({
        place,
        cells: order.map((column) => cells[column]),
        numbers: numbers && order.map((column) => numbers[column]),
      })),
    leftOut: [
      ...[...extra].map((column) => header.cells[column]),
      ...totals.map(({ cells }) => cells[names]),
    ],
  };
}

export function matrixShape(table: Table): MatrixShape | null {
  const { titles, body: written } = splitTitles(table);
  const { body, leftOut } = withoutExtras(written);
  const [first, ...rest] = body;
  if (rest.length === 0) return null;
  const width = commonest(rest.map(({ cells }) => cells.length)).value;
  const [corner, ...headings] = first.cells;
  const hasNames = 2 * headings.filter((cell) => !isValue(cell)).length >= Math.max(1, headings.length);
  const hasCorner =
    corner === ''
      ? hasNames || isName(rest[0].cells[0]) || countsUp(headings)
      : isName(corner) && !hasNames && (body.length === width || !isName(rest[0].cells[0]));
  const isCountedOff = width > 3 && rest.length === width && countsUp(first.cells);
  const hasHeader = hasNames || hasCorner || isCountedOff;
  const rows = hasHeader ? rest : body;
  const labels = rows.map(({ cells }) => cells[0]);
  const repeatsHeader =
    hasHeader &&
    !isCountedOff &&
    labels.join().toLowerCase() === first.cells.slice(-labels.length).join().toLowerCase();
  const labelColumns = Number(repeatsHeader || hasCorner || 2 * labels.filter(isName).length > labels.length);
  // A header may leave out the corner cell.
  const lacksCorner = corner !== '' && first.cells.length === width - labelColumns;
  const size =
    (hasHeader && !lacksCorner
      ? first.cells.length
      : hasHeader
        ? width
        : commonest(rows.map(({ cells }) => cells.length)).value) - labelColumns;

  const values = rows.flatMap(({ cells }) => cells.slice(labelColumns));
  if (size < 2 && !hasCorner) return null;
  if (4 * values.filter(isValue).length < 3 * values.length) return null;
  const isSquare = rows.length === size;
  const hasEmptyDiagonal =
    isSquare && rows.every(({ cells }, index) => isNothing(cells[labelColumns + index] ?? ''));
  const isCrossed =
    hasHeader && labelColumns === 1 && (corner === '' || /[\\/]|^(master|from|source)s?$/i.test(corner));
  // Three columns of numbers are an edge list, unless something says otherwise.
  if (size + labelColumns === 3 && !(repeatsHeader || hasEmptyDiagonal || isCrossed)) return null;
  const isPlain =
    repeatsHeader || isCrossed || hasEmptyDiagonal || (!hasHeader && Math.abs(rows.length - size) <= 1);
  return { titles, header: hasHeader ? first : undefined, rows, labelColumns, size, isPlain, leftOut };
}
