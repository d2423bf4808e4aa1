import { type Diagnostic, InputError, type Place, warning } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { type Dimension, hasUnit, looksLikeNumber, quoted, scaleNamedIn } from '../numbers';
import { filledWidth, isTotalLabel, type Row, type Table } from './table';
import { cellReader } from './table-numbers';

export interface ColumnSpec {
  /** What its header may say, in lower case and without spaces or punctuation. */
  names: readonly string[];
  /** Marks a column of numbers; with a dimension, they and the header may carry a unit. */
  numeric?: true | Dimension;
  optional?: true;
}

export interface Column {
  index: number;
  /** Which of the spec's names the header used. */
  name?: string;
  /** Of the unit in the header, if it has one. */
  scale?: number;
}

export type Specs<Key extends string> = Record<Key, ColumnSpec>;

/** Where a table keeps its columns. Without a row, the table has no header. */
export interface Header<Key extends string> {
  row?: Row;
  units?: Row;
  columns: Partial<Record<Key, Column>>;
}

export interface TableRecord<Key extends string> {
  place: Place;
  /** Empty if the cell is, or if the table lacks the column. */
  text(key: Key): string;
  /** In the dimension's base unit. Throws if the cell is empty; `what` names it then. */
  number(key: Key, what: string): number;
  hasUnit(key: Key): boolean;
}

const HEADER_SEARCH_ROWS = 50;
const LONGEST_HEADING = 80;

const keyOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Matches `Load`, `load_gbps`, `Load in MB/s`, `Load (kbit/s)` and plain `Gbps` alike. */
function matchHeading(
  heading: string,
  { names, numeric }: ColumnSpec,
  place: Place,
): Omit<Column, 'index'> | null {
  if (heading.length > LONGEST_HEADING) return null;
  if (names.includes(keyOf(heading))) return { name: keyOf(heading) };
  const [, before = '', remark = ''] = /^(.*?)[([](.*)[)\]]$/.exec(heading) ?? [];
  const name = keyOf(before);
  if (typeof numeric !== 'object') return names.includes(name) ? { name } : null;
  for (let at = 0; at < heading.length; at++) {
    const prefix = keyOf(heading.slice(0, at));
    if (prefix !== '' && !names.includes(prefix)) continue;
    const scale = numeric.scaleOf(heading.slice(at).replace(/^[\s([#/_:,-]*(in[\s_])?|[\s)\]]+$/gi, ''));
    if (scale !== undefined) return { name: prefix, scale };
  }
  if (!names.includes(name)) return null;
  throw new InputError(
    `in the heading ${quoted(heading)}, ${quoted(remark)} is no unit of ${numeric.name}; use ${numeric.examples}`,
    place,
  );
}

/** A row of units under the header, as in `-,-,MB/s`, counts as a part of it. */
function withUnitsRow<Key extends string>(table: Table, specs: Specs<Key>, header: Header<Key>): Header<Key> {
  const row = table.rows[table.rows.findIndex((other) => other === header.row) + 1];
  const columns = { ...header.columns };
  let hasNumericColumn = false;
  for (const key of Object.keys(specs) as Key[]) {
    const [column, { numeric }] = [columns[key], specs[key]];
    if (!column) continue;
    const cell = row?.cells[column.index];
    const scale = typeof numeric === 'object' ? scaleNamedIn(cell ?? '', numeric) : undefined;
    if (cell === undefined || /\d/.test(cell) || (scale === undefined && /\p{L}/u.test(cell))) return header;
    if (scale !== undefined) columns[key] = { ...column, scale };
    hasNumericColumn ||= numeric !== undefined;
  }
  return hasNumericColumn ? { ...header, columns, units: row } : header;
}

/** The first row that names every required column, in any order. What stands above it is a title. */
export function findHeader<Key extends string>(table: Table, specs: Specs<Key>): Header<Key> | null {
  const keys = Object.keys(specs) as Key[];
  const matches = (row: Row, key: Key): Column[] =>
    row.cells.flatMap((heading, index) => {
      const match = matchHeading(heading, specs[key], row.place);
      return match ? { index, ...match } : [];
    });
  const isHeader = (row: Row): boolean =>
    keys.every((key) => specs[key].optional || matches(row, key).length > 0);
  const above = table.comments.filter(({ place }) => (place.line ?? 0) < (table.rows[0].place.line ?? 0));
  const row =
    table.rows.slice(0, HEADER_SEARCH_ROWS).find(isHeader) ??
    above.slice(-HEADER_SEARCH_ROWS).findLast(isHeader);
  if (!row) return null;
  const columns: Header<Key>['columns'] = {};
  for (const key of keys) {
    const [first, second] = matches(row, key);
    if (second)
      throw new InputError(
        `the columns ${quoted(row.cells[first.index])} and ${quoted(row.cells[second.index])} mean the same; rename or remove one`,
        row.place,
      );
    columns[key] = first;
  }
  return withUnitsRow(table, specs, { row, columns });
}

export function raggedRow(row: Row, expected: number, table: Table): InputError {
  const found = row.cells.length < expected ? row.cells.length : filledWidth(row);
  const hint =
    found > expected && table.delimiter === ','
      ? '; a number or name with a comma needs quotation marks'
      : '';
  return new InputError(
    `this row has ${formatCount(found, 'cell')} where ${expected} are expected${hint}`,
    row.place,
  );
}

/** The rows below the header. Totals and repeated headers are left out, and whatever might be data is noted. */
export function readRecords<Key extends string>(
  table: Table,
  specs: Specs<Key>,
  { row: header, units, columns }: Header<Key>,
  warnings: Diagnostic[],
): TableRecord<Key>[] {
  const found = (Object.keys(specs) as Key[]).flatMap((key) =>
    columns[key] ? { ...specs[key], ...columns[key] } : [],
  );
  const width = header ? filledWidth(header) : found.length;
  const isAbove = ({ place }: Row): boolean => (place.line ?? 0) <= ((units ?? header)?.place.line ?? 0);
  const isTotal = ({ cells }: Row): boolean =>
    isTotalLabel(cells.find(Boolean) ?? '') &&
    found.some(({ index, numeric, optional }) => !numeric && !optional && !cells[index]);
  const isLikeData = ({ cells }: Row): boolean =>
    cells.length === width &&
    found.every(({ index, optional }) => optional || cells[index]) &&
    found.some(
      ({ index, numeric }) =>
        numeric && looksLikeNumber(cells[index], numeric === true ? undefined : numeric),
    );
  const note = (row: Row | undefined, message: string): void =>
    void (row && warnings.push(warning(message, row.place)));
  note(table.rows.filter(isAbove).find(isLikeData), 'rows above the header are left out');
  note(table.comments.find(isLikeData), 'rows that start with # are comments, and are left out');
  note(table.rows.find(isTotal), 'a row of totals is left out');

  const headings = header?.cells.join();
  const rows = table.rows.filter((row) => !isAbove(row) && !isTotal(row) && row.cells.join() !== headings);
  const overfull = rows.find((row) => filledWidth(row) > width);
  if (overfull) throw raggedRow(overfull, width, table);
  const numericColumns = found.flatMap(({ index, numeric }) => (numeric ? index : []));
  const readCell = cellReader(table, rows, numericColumns, warnings);
  const indexOf = (key: Key): number => columns[key]?.index ?? -1;
  return rows.map((row) => {
    const text = (key: Key): string => row.cells[indexOf(key)] ?? '';
    return {
      place: row.place,
      text,
      hasUnit: (key) => columns[key]?.scale !== undefined || hasUnit(text(key)),
      number(key, what) {
        const { numeric } = specs[key];
        if (indexOf(key) >= row.cells.length) throw raggedRow(row, width, table);
        const dimension = numeric === true ? undefined : numeric;
        return readCell(row, indexOf(key), what, { dimension, scale: columns[key]?.scale });
      },
    };
  });
}
