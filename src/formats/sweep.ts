// The output of `paretoscope sweep`: one line for each run, in CSV or JSON Lines.
import Papa from 'papaparse';
import * as z from 'zod';
import { InputError } from '../model/input-error';
import type { SourceFile } from '../model/source-file';
import { writeCsvLine } from './csv-output';
import { requireText, textOf } from './decode';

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
const KNOB_PREFIX = 'knob.';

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

const CSV_HEAD = /^"?study"?[,;\t]"?input"?[,;\t].*\bstatus\b/;

export const isSweepFile = (file: SourceFile): boolean => {
  const start = (textOf(file) ?? '').slice(0, 2000).trimStart();
  return CSV_HEAD.test(start) || /^\{"study":"[^"]*","input":/.test(start);
};

function recordOf(header: string[], line: string, delimiter: string): unknown {
  const [written = []] = Papa.parse<string[]>(line, { delimiter }).data;
  // The apostrophe that keeps a spreadsheet from running a cell.
  const cells = written.map((cell) => cell.replace(/^'(?=\s*[=+\-@])/, ''));
  const at = header.indexOf('status');
  const named = (from: number, to: number): [string, string][] =>
    header.slice(from, to).map((name, index) => [name, cells[from + index]]);
  const metrics = named(at + 2, -2).flatMap(([key, cell]) =>
    cell ? [[key, Number(delimiter === ';' ? cell.replace(',', '.') : cell)]] : [],
  );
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

/** Files that were joined end to end are read too, header and all. */
export function parseSweep(file: string, text: string): SweepRow[] {
  let [header, delimiter]: [string[], string] = [[], ','];
  return text.split('\n').flatMap((line, index) => {
    if (/^[\s,;]*$/.test(line)) return [];
    if (CSV_HEAD.test(line)) {
      delimiter = /[,;\t]/.exec(line)?.[0] ?? ',';
      [header] = Papa.parse<string[]>(line, { delimiter }).data;
      return [];
    }
    try {
      return sweepRowSchema.parse(
        line.startsWith('{') ? JSON.parse(line) : recordOf(header, line, delimiter),
      );
    } catch {
      throw new InputError('this line is not a row of a sweep', { file, line: index + 1 });
    }
  });
}

export const readSweep = (file: SourceFile): SweepRow[] => parseSweep(file.name, requireText(file));
