// A sweep's output as the page opens it, perhaps after a spreadsheet has sorted it, added to it and saved it.
import { InputError } from '../model/input-error';
import type { SourceFile } from '../model/source-file';
import { requireText, textOf } from './decode';
import { looksLikeNumber } from './numbers';
import { checkedRow, KNOB_PREFIX, parseSweep, type SweepRow } from './sweep';
import { holdsTable, readTables } from './table/read-tables';
import { type Column, findHeader, readRecords, type Specs } from './table/records';
import type { Table } from './table/table';

const COLUMNS: Specs<string> = {
  study: { names: ['study'] },
  input: { names: ['input'] },
  status: { names: ['status'] },
  points: { names: ['points'], numeric: true },
  design: { names: ['design'], optional: true },
  reason: { names: ['reason'], optional: true },
};

function isJsonLines(file: SourceFile): boolean {
  const [first = ''] = (textOf(file) ?? '').trimStart().split('\n', 1);
  return first.startsWith('{') && ['study', 'input', 'status'].every((key) => first.includes(`"${key}"`));
}

export const isSweepFile = (file: SourceFile): boolean => isJsonLines(file) || holdsTable(file, COLUMNS);

/** Any further column of numbers is taken for a metric, so one that the user has worked out can be plotted too. */
function rowsOf(table: Table): SweepRow[] {
  const header = findHeader(table, COLUMNS);
  if (!header?.row) return [];
  const { row: headings } = header;
  const known = new Set(Object.values(header.columns).map((column) => column?.index));
  const below = table.rows.slice(table.rows.indexOf(headings) + 1);
  const [specs, columns]: [Specs<string>, Partial<Record<string, Column>>] = [
    { ...COLUMNS },
    { ...header.columns },
  ];
  const [knobs, metrics]: string[][] = [[], []];
  headings.cells.forEach((name, index) => {
    const isKnob = name.toLowerCase().startsWith(KNOB_PREFIX);
    const isNumeric = below.some(({ cells }) => looksLikeNumber(cells[index] ?? ''));
    if (known.has(index) || name === '' || !(isKnob || isNumeric)) return;
    (isKnob ? knobs : metrics).push(name);
    specs[name] = { names: [], optional: true, numeric: isNumeric || undefined };
    columns[name] = { index };
  });
  return readRecords(table, specs, { ...header, columns }, []).map(({ place, text, number }) => {
    const settingOf = (name: string): string =>
      looksLikeNumber(text(name))
        ? String(number(name, name))
        : text(name).replace(/^(TRUE|FALSE)$/, (flag) => flag.toLowerCase());
    const measured = metrics.filter((name) => text(name) !== '');
    const row = {
      study: text('study'),
      input: text('input'),
      knobs: Object.fromEntries(knobs.map((name) => [name.slice(KNOB_PREFIX.length), settingOf(name)])),
      status: text('status').toLowerCase(),
      points: number('points', 'the number of points'),
      ...(measured.length > 0 && {
        metrics: Object.fromEntries(measured.map((name) => [name, number(name, name)])),
      }),
      summary: text('design') || undefined,
      reason: text('reason') || undefined,
    };
    return checkedRow(row, place);
  });
}

/** Files that were joined end to end are read too, headers and all. */
export function readSweep(file: SourceFile): SweepRow[] {
  const rows = isJsonLines(file)
    ? parseSweep(file.name, requireText(file).replace(/^[ \t]+/gm, ''))
    : readTables(file).flatMap(rowsOf);
  if (rows.length === 0) throw new InputError('this sweep has no rows yet', { file: file.name });
  return rows;
}
