import { type Diagnostic, InputError, type Mark, warning } from '../model/input-error';
import {
  type Mobility,
  type PeriodicTransfer,
  periodOf,
  type RamType,
  transferPart,
} from '../model/periodic-transfers';
import { formatCount } from '../model/quantity';
import type { SourceFile } from '../model/source-file';
import { uniqueNames } from '../model/unique-names';
import { leastCommonMultiple } from '../search/linear-bounds';
import { readAmount, readWhole } from './amounts';
import { encodingWarnings } from './decode';
import { quoted } from './numbers';
import { holdsTable, readTables } from './table/read-tables';
import { findHeader, readRecords, type Specs, type TableRecord } from './table/records';

const COLUMNS = {
  mode: { names: ['mode'] },
  sender: { names: ['sender', 'senderid', 'senderpid'], optional: true },
  receiver: { names: ['receiver', 'recid', 'recpid'], optional: true },
  id: { names: ['id', 'ident', 'name'], optional: true },
  width: { names: ['width', 'bits'], numeric: true, optional: true },
  first: { names: ['first'], numeric: true },
  last: { names: ['last'], numeric: true },
  cycle: { names: ['cycle', 'period'], numeric: true },
  iterations: { names: ['iterations', 'itnbr'], numeric: true, optional: true },
  pause: { names: ['pause'], numeric: true, optional: true },
} satisfies Specs<string>;

const RAM_COLUMNS = {
  ram: { names: ['ram'] },
  width: { names: ['width', 'bits'], numeric: true },
  cost: { names: ['cost', 'area'], numeric: true },
  write: { names: ['write', 'wr'], numeric: true, optional: true },
  read: { names: ['read', 'rd'], numeric: true, optional: true },
} satisfies Specs<string>;

type Row = TableRecord<keyof typeof COLUMNS>;

const MOST_TRANSFERS = 200;
const MOST_RECEIVERS = 32;
const MOST_WIDTH = 4096;
const LONGEST_PERIOD = 100_000;
const BLANK = /^[-–—]?$/;

export interface TransferTable {
  transfers: PeriodicTransfer[];
  /** Empty if the files bring no library. */
  rams: RamType[];
  marks: Mark[];
  warnings: Diagnostic[];
}

export const holdsTransfers = (file: SourceFile): boolean => holdsTable(file, COLUMNS);

function wholeIn<Key extends string>(
  row: TableRecord<Key>,
  key: Key,
  least: number,
  most = LONGEST_PERIOD,
): number {
  const value = readWhole(String(row.number(key, `the ${key}`)), `the ${key}`, row.place);
  if (value < least || value > most)
    throw new InputError(`the ${key} is ${value}, but must be from ${least} to ${most}`, row.place);
  return value;
}

const givenIn = <Key extends string>(row: TableRecord<Key>, key: Key, least: number): number | undefined =>
  BLANK.test(row.text(key)) ? undefined : wholeIn(row, key, least);

function mobilityOf(row: Row, role: 'sender' | 'receiver'): Mobility {
  const [first, last] = [wholeIn(row, 'first', 0), wholeIn(row, 'last', 0)];
  if (BLANK.test(row.text(role))) throw new InputError(`the ${role} is missing`, row.place);
  if (first > last) throw new InputError(`the first cycle, ${first}, is after the last, ${last}`, row.place);
  return { process: row.text(role), first, last };
}

function rhythmOf(row: Row): Pick<PeriodicTransfer, 'cycle' | 'iterations' | 'pause'> {
  const [cycle, iterations, pause] = [
    wholeIn(row, 'cycle', 1),
    givenIn(row, 'iterations', 0),
    givenIn(row, 'pause', 0),
  ];
  return iterations && pause ? { cycle, iterations, pause } : { cycle, iterations: 1, pause: 0 };
}

/** Section 3.1: no send is later than a receive's last cycle, and no receive earlier than the send's first. */
function transferOf([head, ...rest]: Row[], id: string): PeriodicTransfer {
  const isImmediate = /^imm/i.test(head.text('mode'));
  const [send, rhythm] = [mobilityOf(head, 'sender'), rhythmOf(head)];
  if (isImmediate && rest.length > 0)
    throw new InputError('this REC follows an IMM, but belongs under a SEND', rest[0].place);
  if (!isImmediate && (rest.length === 0 || rest.length > MOST_RECEIVERS))
    throw new InputError(`the SEND of ${id} needs from 1 to ${MOST_RECEIVERS} REC rows under it`, head.place);
  const receives = (isImmediate ? [head] : rest).map((row) => {
    const receive = mobilityOf(row, 'receiver');
    const sent = `its send on line ${head.place.line}`;
    if (receive.last < send.first)
      throw new InputError(
        `${receive.process} must receive ${id} by cycle ${receive.last}, but ${sent} cannot be before cycle ${send.first}`,
        row.place,
      );
    if (!BLANK.test(row.text('cycle')) && JSON.stringify(rhythmOf(row)) !== JSON.stringify(rhythm))
      throw new InputError(
        `this receive of ${id} has another cycle, iterations or pause than ${sent}`,
        row.place,
      );
    return { ...receive, first: Math.max(receive.first, send.first) };
  });
  const last = Math.min(send.last, ...receives.map((receive) => receive.last));
  return {
    id,
    width: wholeIn(head, 'width', 1, MOST_WIDTH),
    send: { ...send, last },
    receives,
    isImmediate,
    ...rhythm,
  };
}

function groupRows(rows: Row[]): Row[][] {
  const groups: Row[][] = [];
  for (const row of rows) {
    const mode = /^(?:(imm|immediate|send)|(rec|recv|receive))$/i.exec(row.text('mode'));
    if (!mode)
      throw new InputError(`the mode ${quoted(row.text('mode'))} is none of IMM, SEND and REC`, row.place);
    if (mode[1]) groups.push([row]);
    else if (!groups.at(-1)?.push(row)) throw new InputError('this REC has no SEND above it', row.place);
  }
  return groups;
}

function checkCommonPeriod(transfers: PeriodicTransfer[], groups: Row[][]): void {
  const raising: string[] = [];
  transfers.reduce((length, transfer, index) => {
    const next = leastCommonMultiple(length, periodOf(transfer));
    const { place } = groups[index][0];
    if (next > length) raising.push(`${periodOf(transfer)} (${transfer.id}, line ${place.line})`);
    if (next > LONGEST_PERIOD)
      throw new InputError(
        `the periods ${raising.join(', ')} repeat together only after ${formatCount(next, 'cycle')}; the limit is ${formatCount(LONGEST_PERIOD)}`,
        place,
      );
    return next;
  }, 1);
}

function ramsOf(rows: TableRecord<keyof typeof RAM_COLUMNS>[]): RamType[] {
  return rows.map((row, index) => {
    const name = row.text('ram');
    if (name === '' || rows.slice(0, index).some((other) => other.text('ram') === name))
      throw new InputError('each RAM needs a name of its own', row.place);
    const cost = readAmount(String(row.number('cost', 'the cost')), 'the cost', row.place);
    return {
      name,
      cost,
      width: wholeIn(row, 'width', 1),
      write: givenIn(row, 'write', 1),
      read: givenIn(row, 'read', 1),
    };
  });
}

/** Tables of transfers, and perhaps of RAMs, in any number of files or sheets. */
export function readTransferTable(files: readonly SourceFile[]): TransferTable {
  const warnings = files.flatMap(encodingWarnings);
  const tables = files.flatMap(readTables);
  const groups: Row[][] = [];
  const library: Parameters<typeof ramsOf>[0] = [];
  for (const table of tables) {
    const [header, ramHeader] = [findHeader(table, COLUMNS), findHeader(table, RAM_COLUMNS)];
    if (header)
      groups.push(...groupRows(readRecords(table, COLUMNS, header, warnings)).slice(0, MOST_TRANSFERS + 1));
    else if (ramHeader) library.push(...readRecords(table, RAM_COLUMNS, ramHeader, warnings));
    else
      warnings.push(warning('this holds neither transfers nor RAMs, and is left out', { file: table.file }));
  }
  if (groups.length === 0)
    throw new InputError(
      `there are no transfers here; give a table with the columns ${Object.keys(COLUMNS).join(', ')}`,
      tables[0]?.rows[0].place ?? { file: files[0]?.name },
    );
  if (groups.length > MOST_TRANSFERS)
    throw new InputError(
      `there are more transfers than the limit of ${MOST_TRANSFERS}`,
      groups[MOST_TRANSFERS][0].place,
    );
  const ids = uniqueNames(groups.map(([head]) => head.text('id') || head.text('sender')));
  const transfers = groups.map((rows, index) => transferOf(rows, ids[index]));
  checkCommonPeriod(transfers, groups);
  const marks = groups.flatMap((rows, index) =>
    rows.map(({ place }) => ({ part: transferPart(ids[index]), place })),
  );
  return { transfers, rams: ramsOf(library), marks, warnings };
}
