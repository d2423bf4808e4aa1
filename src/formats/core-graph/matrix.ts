import { type Diagnostic, InputError, warning } from '../../model/input-error';
import { range } from '../../search/collections';
import { DATA_RATE, hasUnit, looksLikeNumber, quoted, scaleNamedIn } from '../numbers';
import { raggedRow } from '../table/records';
import { commonest, filledWidth, type Row, type Table } from '../table/table';
import { cellReader } from '../table/table-numbers';
import { assumedUnit, type Draft, type DraftCore, type DraftLink, withoutMirrors } from './draft';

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
}

const isBlank = (cell: string): boolean => /^([-–—x]|inf(inity)?|)$/i.test(cell);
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

export function matrixShape(table: Table): MatrixShape | null {
  const { titles, body } = splitTitles(table);
  const [first, ...rest] = body;
  if (rest.length === 0) return null;
  const width = commonest(rest.map(({ cells }) => cells.length)).value;
  const [corner, ...headings] = first.cells;
  const hasNames = headings.some((cell) => !isValue(cell));
  const hasCorner =
    corner === ''
      ? hasNames || isName(rest[0].cells[0]) || countsUp(headings)
      : isName(corner) && !hasNames && (body.length === width || !isName(rest[0].cells[0]));
  const isCountedOff = width > 3 && rest.length === width && countsUp(first.cells);
  const hasHeader = hasNames || hasCorner || isCountedOff;
  const rows = hasHeader ? rest : body;
  const labels = rows.map(({ cells }) => cells[0]);
  const repeatsHeader =
    hasHeader && !isCountedOff && labels.join() === first.cells.slice(-labels.length).join();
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
  return { titles, header: hasHeader ? first : undefined, rows, labelColumns, size, isPlain };
}

/** Rows and columns name the same cores, or else the rows are masters and the columns slaves. */
function coresOf(senders: DraftCore[], receivers: DraftCore[]): DraftCore[] {
  const [sending, receiving] = [senders, receivers].map((cores) => {
    const names = new Set<string>();
    for (const { name, place } of cores) {
      if (names.has(name) && name !== '')
        throw new InputError(`there are two cores named ${quoted(name)}`, place);
      names.add(name);
    }
    return names;
  });
  const strangers = senders.filter(({ name }) => !receiving.has(name));
  if (strangers.length === 0) return receivers;
  if (senders.length === receivers.length && 2 * strangers.length <= senders.length)
    throw new InputError(
      `unknown core ${quoted(strangers[0].name)}; no column of the matrix has that name`,
      strangers[0].place,
    );
  return [
    ...senders.map((core): DraftCore => ({ ...core, role: receiving.has(core.name) ? 'both' : 'master' })),
    ...receivers
      .filter(({ name }) => !sending.has(name))
      .map((core): DraftCore => ({ ...core, role: 'slave' })),
  ];
}

export function draftOfMatrix(
  table: Table,
  { titles, header, rows, labelColumns, size }: MatrixShape,
): Draft {
  const { file } = table;
  const width = labelColumns + size;
  const ragged = rows.find((row) => row.cells.length < width || filledWidth(row) > width);
  if (ragged)
    throw new InputError(
      `the matrix is ragged: ${raggedRow(ragged, width, table).diagnostics[0].message}`,
      ragged.place,
    );
  const headings = header?.cells.slice(-size);
  const isCutShort = rows.length < size && rows.every(({ cells }, index) => cells[0] === headings?.[index]);
  if (rows.length !== size && (!(header && labelColumns) || isCutShort))
    throw new InputError(
      `the matrix is not square: it has ${rows.length} rows and ${size} columns${header ? '' : '; if it is an edge list, give it a header such as source,target,weight'}`,
      rows[Math.min(size, rows.length - 1)].place,
    );

  const senders = rows.map(({ cells, place }, index) => ({
    name: labelColumns ? cells[0] : (headings?.[index] ?? String(index)),
    place,
  }));
  const receivers = header && headings ? headings.map((name) => ({ name, place: header.place })) : senders;
  const cores = coresOf(senders, receivers);

  const warnings: Diagnostic[] = [];
  const columns = range(size).map((index) => labelColumns + index);
  const readCell = cellReader(table, rows, columns, warnings);
  const corner = header?.cells.slice(0, -size) ?? [];
  const remarks = [...titles, ...table.comments].flatMap(({ cells }) => cells);
  const scale = scaleNamedIn([...corner, ...remarks].join(' '), DATA_RATE);
  let lacksUnit = false;
  const links = rows.flatMap((row, from) =>
    columns.flatMap((column, to): DraftLink | [] => {
      const cell = row.cells[column];
      if (
        cell === '0' ||
        (isBlank(cell) && (!/^x$/i.test(cell) || senders[from].name === receivers[to].name))
      )
        return [];
      const mbps = readCell(row, column, 'the load', { dimension: DATA_RATE, scale });
      lacksUnit ||= mbps !== 0 && scale === undefined && !hasUnit(cell);
      return mbps === 0
        ? []
        : { source: senders[from].name, target: receivers[to].name, mbps, place: row.place };
    }),
  );
  if (lacksUnit) warnings.push(assumedUnit(file));
  if (width === 3 && !header && !labelColumns)
    warnings.push(
      warning('this is read as a matrix; for an edge list, add the header source,target,weight', { file }),
    );
  return { file, cores, links: withoutMirrors(links, file, warnings), warnings };
}
