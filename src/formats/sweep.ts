// The output of `paretoscope sweep`: one line for each run, in CSV or JSON Lines.
import Papa from 'papaparse';
import * as z from 'zod';
import { InputError, type Place } from '../model/input-error';
import { writeCsvLine } from './csv-output';

export const sweepRowSchema = z.object({
  study: z.string(),
  input: z.string(),
  /** As they were typed. */
  knobs: z.record(z.string(), z.string()),
  status: z.enum(['optimal', 'heuristic', 'infeasible', 'error']),
  /** On the whole front. */
  points: z.int().min(0),
  /** Of the selected design, if there is one. */
  metrics: z.record(z.string(), z.number()).optional(),
  summary: z.string().optional(),
  reason: z.string().optional(),
  design: z.unknown().optional(),
});

export type SweepRow = z.infer<typeof sweepRowSchema>;
export type SweepFormat = 'csv' | 'jsonl';

export interface SweepColumns {
  knobs: string[];
  metrics: string[];
}

/** In a row, it tells an example from a file. */
export const EXAMPLE_PREFIX = 'example:';
/** A metric may have a knob's name, as `period` does, so knobs carry a prefix. */
export const KNOB_PREFIX = 'knob.';

export const sweepHeader = ({ knobs, metrics }: SweepColumns): string =>
  writeCsvLine([
    'study',
    'input',
    ...knobs.map((key) => KNOB_PREFIX + key),
    'status',
    'points',
    ...metrics,
    'design',
    'reason',
  ]);

export function writeSweepRow(row: SweepRow, format: SweepFormat, columns: SweepColumns): string {
  if (format === 'jsonl') return `${JSON.stringify(row)}\n`;
  const { study, input, knobs, status, points, metrics, summary, reason } = row;
  const cells = [
    study,
    input,
    ...columns.knobs.map((key) => knobs[key]),
    status,
    points,
    ...columns.metrics.map((key) => metrics?.[key]),
    summary,
    reason,
  ];
  return writeCsvLine(
    cells.map((cell) => (typeof cell === 'string' ? cell.replace(/\s*\n\s*/g, ' ') : cell)),
  );
}

export function checkedRow(row: unknown, place: Place): SweepRow {
  const { data, error } = sweepRowSchema.safeParse(row);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(
    `this is not a row of a sweep; see its ${path.join('.') || 'form'} (${message})`,
    place,
  );
}

const cellsOf = (line: string): string[] => Papa.parse<string[]>(line, { delimiter: ',' }).data[0];

function recordOf(header: string[], line: string): unknown {
  // The apostrophe that keeps a spreadsheet from running a cell.
  const cells = cellsOf(line).map((cell) => cell.replace(/^'(?=\s*[=+\-@])/, ''));
  const at = header.indexOf('status');
  const named = (from: number, to: number): [string, string][] =>
    header.slice(from, to).map((name, index) => [name, cells[from + index]]);
  const metrics = named(at + 2, -2).flatMap(([key, cell]) => (cell ? [[key, Number(cell)]] : []));
  return {
    study: cells[0],
    input: cells[1],
    knobs: Object.fromEntries(named(2, at).map(([name, cell]) => [name.slice(KNOB_PREFIX.length), cell])),
    status: cells[at],
    points: Number(cells[at + 1]),
    ...(metrics.length > 0 && { metrics: Object.fromEntries(metrics) }),
    summary: cells[header.length - 2] || undefined,
    reason: cells[header.length - 1] || undefined,
  };
}

function jsonOf(line: string, place: Place): unknown {
  try {
    return JSON.parse(line);
  } catch (error) {
    throw new InputError(`this is not a row of a sweep: ${(error as Error).message}`, place);
  }
}

/** The exact reverse of writing, which a sweep that resumes relies on to know its own rows. */
export function parseSweep(file: string, text: string): SweepRow[] {
  let header: string[] = [];
  return text.split('\n').flatMap((line, index) => {
    const place = { file, line: index + 1 };
    if (line.trim() === '') return [];
    if (line.startsWith('study,input,')) {
      header = cellsOf(line);
      return [];
    }
    return checkedRow(header.length > 0 ? recordOf(header, line) : jsonOf(line, place), place);
  });
}
