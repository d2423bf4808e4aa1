import { appendFileSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import {
  parseSweep,
  type SweepColumns,
  type SweepFormat,
  sweepHeader,
  type SweepRow,
  writeSweepRow,
} from '../../formats/sweep';
import { InputError } from '../../model/input-error';

export type RunName = Pick<SweepRow, 'study' | 'input' | 'knobs'>;

const keyOf = ({ study, input, knobs }: RunName): string =>
  JSON.stringify([study, input, Object.entries(knobs).sort()]);

function isRunning(processId: number): boolean {
  try {
    // A killed process that no parent has collected still takes signals.
    const status = `/proc/${processId}/stat`;
    return process.kill(processId, 0) && !(existsSync(status) && /\) Z /.test(readFileSync(status, 'utf8')));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * A sweep's rows. A file gets each as a whole line when it is known, so a kill costs at most an unfinished line.
 * At the end it is replaced by one in the grid's order, whatever order the threads finished in.
 */
export class SweepOutput {
  private readonly rows = new Map<string, SweepRow>();

  constructor(
    private readonly path: string | undefined,
    private readonly format: SweepFormat,
    private readonly columns: SweepColumns,
  ) {
    if (path === undefined) return;
    try {
      this.lock(path);
      this.resume(path);
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError(`it cannot be written (${(error as Error).message})`, { file: path });
    }
  }

  has(run: RunName): boolean {
    return this.rows.has(keyOf(run));
  }

  add(row: SweepRow): void {
    this.rows.set(keyOf(row), row);
    if (this.path !== undefined) appendFileSync(this.path, writeSweepRow(row, this.format, this.columns));
  }

  /** Rows of other runs that the file held come first. Without a file, the text is returned. */
  finish(order: readonly RunName[]): string {
    const own = new Set(order.map(keyOf));
    const keys = [...[...this.rows.keys()].filter((key) => !own.has(key)), ...own];
    const text = this.textOf(keys.flatMap((key) => this.rows.get(key) ?? []));
    if (this.path === undefined) return text;
    this.replace(this.path, text);
    return '';
  }

  private textOf(rows: readonly SweepRow[]): string {
    const head = this.format === 'csv' ? sweepHeader(this.columns) : '';
    return head + rows.map((row) => writeSweepRow(row, this.format, this.columns)).join('');
  }

  private lock(path: string): void {
    const lock = `${path}.lock`;
    const holder = existsSync(lock) ? Number(readFileSync(lock, 'utf8')) : 0;
    if (holder && holder !== process.pid && isRunning(holder))
      throw new InputError(
        `process ${holder} is writing to it. Give each shard a file of its own; if no sweep is running, delete ${lock}`,
        { file: path },
      );
    writeFileSync(lock, String(process.pid));
    process.on('exit', () => rmSync(lock, { force: true }));
  }

  private resume(path: string): void {
    const text = existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : '';
    const start = this.format === 'csv' ? sweepHeader(this.columns) : '{"study":';
    if (!text.startsWith(start) && !start.startsWith(text))
      throw new InputError('it holds something other than a sweep over these knobs; choose another --out', {
        file: path,
      });
    // Runs that failed are tried again.
    for (const row of parseSweep(path, text.slice(0, text.lastIndexOf('\n') + 1)))
      if (row.status !== 'error') this.rows.set(keyOf(row), row);
    this.replace(path, this.textOf([...this.rows.values()]));
  }

  private replace(path: string, text: string): void {
    writeFileSync(`${path}.new`, text, { flush: true });
    renameSync(`${path}.new`, path);
  }
}
