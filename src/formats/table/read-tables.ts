import { InputError } from '../../model/input-error';
import type { SourceFile } from '../../model/source-file';
import { requireText } from '../decode';
import { isZip } from '../zip';
import { readDelimited } from './delimited';
import { findHeader, type Specs } from './records';
import type { Table } from './table';
import { readWorkbook } from './workbook';

/** The first bytes of the older Office files, and of any that has a password. */
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

/** The tables in a file, however it was saved: one for text, and one for each filled sheet of a workbook. */
export function readTables(file: SourceFile): Table[] {
  if (COMPOUND_FILE.every((byte, at) => file.content[at] === byte))
    throw new InputError('this is an .xls workbook, or one with a password; save it as plain .xlsx or CSV', {
      file: file.name,
    });
  const tables = isZip(file) ? readWorkbook(file) : [readDelimited(file.name, requireText(file))];
  return tables.filter(({ rows }) => rows.length > 0);
}

/** Whether a file can be read as tables, and one of them has these columns. */
export function holdsTable(file: SourceFile, columns: Specs<string>): boolean {
  try {
    return readTables(file).some((table) => findHeader(table, columns) !== null);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
