import { type Diagnostic, InputError, type Mark, warning } from '../model/input-error';
import { configurationPart, type Job, jobPart, type JobTiming } from '../model/jobs';
import { formatCount } from '../model/quantity';
import type { SourceFile } from '../model/source-file';
import { groupBy } from '../search/collections';
import { readAmount } from './amounts';
import { encodingWarnings } from './decode';
import { quoted } from './numbers';
import { lookalikes } from './table/lookalikes';
import { holdsTable, readTables } from './table/read-tables';
import { findHeader, readRecords, type Specs, type TableRecord } from './table/records';

type Key = 'job' | 'software' | 'saved' | 'area' | 'processor' | 'configuration';
type JobRecord = TableRecord<Key>;

export interface JobTable {
  /** The names of the kinds of processor; one empty name where all are alike. */
  kinds: string[];
  jobs: Job[];
  marks: Mark[];
  warnings: Diagnostic[];
}

const COLUMNS: Specs<Key> = {
  job: { names: ['job', 'jobname', 'task', 'name'] },
  software: { names: ['software', 'softwaretime', 'sw', 'time'], numeric: true },
  saved: { names: ['saved', 'timesaved', 'savedtime', 'saving'], numeric: true },
  area: { names: ['area', 'slices', 'luts'], numeric: true },
  processor: { names: ['processor', 'core', 'cpu'], optional: true },
  configuration: { names: ['configuration', 'config', 'coprocessor'], optional: true },
};

const MOST_JOBS = 500;
const MOST_ROWS = 10_000;
const MOST_KINDS = 64;
/** A job may well be called `sum`. */
const TOTAL = /^(grand )?totals?:?$/i;
const NOTHING = /^([-–—]|none|n\/?a)?$/i;

export const holdsJobs = (file: SourceFile): boolean => holdsTable(file, COLUMNS);

const amountIn = (record: JobRecord, key: Key, what: string): number =>
  readAmount(String(record.number(key, what)), what, record.place);

/** The rows of one job on one kind of processor. */
function timingOf(job: string, records: JobRecord[], marks: Mark[]): JobTiming {
  const [first = records[0], ...others] = records.filter((record) => record.text('software') !== '');
  const softwareIn = (record: JobRecord): number =>
    amountIn(record, 'software', `the software time of ${job}`);
  const software = softwareIn(first);
  const odd = others.find((record) => softwareIn(record) !== software);
  if (odd)
    throw new InputError(
      `${quoted(job)} takes ${softwareIn(odd)} in software here, but ${software} on line ${first.place.line}; for unlike processors, add a processor column`,
      odd.place,
    );
  const configurations: JobTiming['configurations'] = [];
  for (const record of records) {
    if (NOTHING.test(record.text('saved')) && NOTHING.test(record.text('area'))) continue;
    const saved = record.number('saved', `the time that ${job} saves`);
    const area = amountIn(record, 'area', `the area of ${job}`);
    const name = record.text('configuration') || String(configurations.length + 1);
    if (saved > software)
      throw new InputError(
        `${quoted(job)} saves ${saved}, more than its software time of ${software}`,
        record.place,
      );
    if (saved === 0 && area === 0) continue;
    if (configurations.some((other) => other.name === name))
      throw new InputError(`${quoted(job)} has two configurations named ${quoted(name)}`, record.place);
    configurations.push({ name, saved, area });
    marks.push({ part: configurationPart(job, name), place: record.place });
  }
  return { software, configurations };
}

function lookalikeWarnings(records: JobRecord[], key: 'job' | 'processor'): Diagnostic[] {
  return lookalikes(records, key).map(({ first, odd }) =>
    warning(`${quoted(odd.text(key))} and ${quoted(first.text(key))} are taken as two ${key}s`, odd.place),
  );
}

/** Several files, or sheets, make one list. A row without a processor holds for every kind that the job has no row for. */
export function readJobTable(files: readonly SourceFile[]): JobTable {
  const warnings = files.flatMap(encodingWarnings);
  const tables = files.flatMap(readTables);
  const records = tables.flatMap((table) => {
    const header = findHeader(table, COLUMNS);
    if (!header) warnings.push(warning('this holds no jobs, and is left out', { file: table.file }));
    const rows = header ? readRecords(table, COLUMNS, header, warnings) : [];
    if (rows.length > 2 && TOTAL.test(rows.at(-1)?.text('job') ?? ''))
      warnings.push(warning('a row of totals is left out', rows.pop()?.place ?? {}));
    return rows;
  });
  if (records.length === 0)
    throw new InputError(
      'there are no jobs here; give C programs, or a table with the columns job, software, saved and area',
      tables[0]?.rows[0].place ?? { file: files[0]?.name },
    );
  const unnamed = records.find((record) => record.text('job') === '');
  if (unnamed) throw new InputError('the name of the job is missing', unnamed.place);
  const byJob = groupBy(records, (record) => record.text('job'));
  const named = [...new Set(records.map((record) => record.text('processor')))].filter(Boolean);
  for (const [count, most, noun] of [
    [records.length, MOST_ROWS, 'rows'],
    [byJob.size, MOST_JOBS, 'jobs'],
    [named.length, MOST_KINDS, 'kinds of processor'],
  ] as const) {
    if (count > most)
      throw new InputError(`there are more ${noun} than the limit of ${formatCount(most)}`, {
        file: files[0].name,
      });
  }

  const kinds = named.length > 0 ? named : [''];
  const marks = records.map((record) => ({ part: jobPart(record.text('job')), place: record.place }));
  const jobs = [...byJob].map(([name, rows]) => {
    const byKind = groupBy(rows, (record) => record.text('processor'));
    const timings = new Map([...byKind].map(([kind, own]) => [kind, timingOf(name, own, marks)]));
    return { name, timings: kinds.map((kind) => timings.get(kind) ?? timings.get('') ?? null) };
  });
  warnings.push(...lookalikeWarnings(records, 'job'), ...lookalikeWarnings(records, 'processor'));
  return { kinds, jobs, marks, warnings };
}
