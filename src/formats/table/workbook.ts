import { InputError } from '../../model/input-error';
import { normalisePath, type SourceFile } from '../../model/source-file';
import { decodeText } from '../decode';
import { formatMebibytes, MOST_WORKBOOK_BYTES } from '../limits';
import { elementsAt, parseXml, type XmlElement } from '../xml';
import { zipEntries } from '../zip';
import { cleanCell, requireCellCount, type Row, type Table, tableOf } from './table';

/** A string is plain, or runs of styled text. Phonetic hints are no part of it. */
const stringOf = (item: XmlElement): string =>
  [...elementsAt(item, 't'), ...elementsAt(item, 'r', 't')].map(({ text }) => text).join('');

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(reference)?.[0];
  return letters
    ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

/** For each cell style, whether it shows a date. Excel turns a typed `1.5` into one in some regions. */
function dateStyles(styles: XmlElement): boolean[] {
  const codes = new Map(
    elementsAt(styles, 'numFmts', 'numFmt').map(({ attributes }) => [
      attributes.get('numFmtId'),
      attributes.get('formatCode'),
    ]),
  );
  return elementsAt(styles, 'cellXfs', 'xf').map(({ attributes }) => {
    const id = attributes.get('numFmtId');
    const code = codes
      .get(id)
      ?.slice(0, 255)
      .replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
    return code === undefined
      ? Number(id) >= 14 && Number(id) <= 22
      : /[dmy]/i.test(code) && !/[0#]/.test(code);
  });
}

interface Shared {
  strings: string[];
  isDate: boolean[];
}

/** What is no plain value reads as a word that no number parser takes, and so is named where it matters. */
function valueOf(cell: XmlElement, { strings, isDate }: Shared): string | number {
  const value = elementsAt(cell, 'v').at(0)?.text ?? '';
  const type = cell.attributes.get('t') ?? 'n';
  if (type === 'inlineStr') return elementsAt(cell, 'is').map(stringOf).join('');
  if (value === '')
    return type === 'n' && elementsAt(cell, 'f').length > 0 ? '(a formula never calculated)' : '';
  if (type === 's') return strings[Number(value)] ?? '(a lost text)';
  if (type === 'b') return value === '0' ? 'FALSE' : 'TRUE';
  if (type !== 'n' || !Number.isFinite(Number(value))) return value;
  return isDate[Number(cell.attributes.get('s'))] ? `(date ${value})` : Number(Number(value).toPrecision(15));
}

function rowsOf(file: string, sheet: XmlElement, shared: Shared): Row[] {
  let [line, width] = [0, 0];
  const rows = elementsAt(sheet, 'sheetData', 'row').flatMap((row) => {
    line = Number(row.attributes.get('r')) || line + 1;
    const values = new Map<number, string | number>();
    let column = -1;
    for (const cell of elementsAt(row, 'c')) {
      column = columnOf(cell.attributes.get('r')) ?? column + 1;
      const value = valueOf(cell, shared);
      if (value === '') continue;
      values.set(column, value);
      width = Math.max(width, column + 1);
    }
    return values.size > 0 ? { place: { file, line }, values } : [];
  });
  requireCellCount(rows.length * width, { file });
  return rows.map(({ place, values }) => {
    const all = Array.from({ length: width }, (_, column) => values.get(column) ?? '');
    return {
      place,
      cells: all.map((value) => cleanCell(String(value))),
      numbers: all.map((value) => (typeof value === 'number' ? value : undefined)),
    };
  });
}

/** The visible sheets of an .xlsx. Where there are several, each is named as `book.xlsx[Sheet]`. */
export function readWorkbook(file: SourceFile): Table[] {
  const entries = new Map(zipEntries(file).map((entry) => [entry.name, entry]));
  const place = { file: file.name };
  if (!entries.has('xl/workbook.xml'))
    throw new InputError('this is not an Excel workbook; save it as .xlsx or CSV', place);
  let bytesLeft = MOST_WORKBOOK_BYTES;
  const part = (path: string): XmlElement => {
    const entry = entries.get(path);
    if (!entry) throw new InputError(`the workbook is damaged: it lacks ${path}`, place);
    if ((bytesLeft -= entry.size) < 0)
      throw new InputError(
        `the workbook unpacks to more than the limit of ${formatMebibytes(MOST_WORKBOOK_BYTES)}`,
        place,
      );
    return parseXml(`${file.name}/${path}`, decodeText(entry.read()) ?? '');
  };
  const shared = {
    strings: entries.has('xl/sharedStrings.xml')
      ? elementsAt(part('xl/sharedStrings.xml'), 'si').map(stringOf)
      : [],
    isDate: entries.has('xl/styles.xml') ? dateStyles(part('xl/styles.xml')) : [],
  };
  const targets = new Map(
    part('xl/_rels/workbook.xml.rels').children.map(({ attributes }) => [
      attributes.get('Id'),
      attributes.get('Target'),
    ]),
  );
  const sheets = elementsAt(part('xl/workbook.xml'), 'sheets', 'sheet').filter(
    ({ attributes }) => (attributes.get('state') ?? 'visible') === 'visible',
  );
  return sheets.map(({ attributes }) => {
    const target = targets.get(attributes.get('id')) ?? '';
    const path = normalisePath(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
    const name = sheets.length > 1 ? `${file.name}[${attributes.get('name')}]` : file.name;
    return tableOf(name, '', rowsOf(name, part(path), shared));
  });
}
