// npm run bench [-- NAME…]. A name is a suite, a study, or `table` for every study without the suites.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { formatTable } from '../src/cli/table';
import { formatQuantity } from '../src/model/quantity';
import { requireStudy, STUDIES } from '../src/studies/registry';
import type { Measurement, Suite } from './harness';
import { measureStudy, type StudyRow } from './study-row';

/** Each part runs in a process of its own, so that its peak memory and its warm-up are its own. */
async function inOwnProcess<Message>(words: string[], onMessage: (message: Message) => void): Promise<void> {
  const child = fork(fileURLToPath(import.meta.url), words).on('message', (message) =>
    onMessage(message as Message),
  );
  const [status] = (await once(child, 'close')) as [number];
  if (status !== 0) process.exitCode = 1;
}

const report = (message: Measurement | StudyRow): Promise<unknown> =>
  new Promise((resolve) => process.send?.(message, resolve));

/** They take many minutes, in Icarus Verilog and Yosys. */
const ONLY_BY_NAME = ['simulation', 'synthesis'];
const HEADER = [
  'Study',
  'First front',
  'Last front',
  'Memory',
  'Tenfold input',
  'Gain over paper',
  'Time ÷ peers',
];

function cellsOf(id: string, row: StudyRow, peer: Measurement['peer']): string[] {
  return [
    id,
    ...[row.firstMs, row.lastMs].map((ms) => formatQuantity(ms, 'ms')),
    formatQuantity(row.megabytes, 'MB'),
    `${formatQuantity(row.growth, '×')}, ${formatQuantity(row.tenfoldMs, 'ms')}`,
    formatQuantity(Math.round(10 * row.gain) / 10, '%'),
    `${formatQuantity(row.overPaper, '×')} paper${peer ? `, ${formatQuantity(peer.timeRatio, '×')} ${peer.name}` : ''}`,
  ];
}

async function main(names: string[]): Promise<void> {
  const suites = readdirSync(new URL('suites', import.meta.url)).map((name) => name.replace(/\.ts$/, ''));
  const studies = STUDIES.map(({ id }) => id);
  const stray = names.find((name) => ![...suites, ...studies, 'table'].includes(name));
  if (stray) throw new Error(`There is no study or suite ${stray}; the suites are ${suites.join(', ')}`);
  const isWanted = (name: string): boolean =>
    names.length === 0 ? !ONLY_BY_NAME.includes(name) : names.includes(name);
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);

  const peers = new Map<string, Measurement['peer']>();
  for (const suite of suites.filter(isWanted)) {
    console.log(`\n${suite}`);
    await inOwnProcess<Measurement>(['--suite', suite], ({ what, measured, target = '', met, peer }) => {
      const verdict = met === undefined ? '' : met ? 'met' : 'MISSED';
      console.log(
        `  ${what.padEnd(72)} ${measured.padStart(16)} ${target.padStart(14)}  ${verdict}`.trimEnd(),
      );
      if (peer) peers.set(peer.study, peer);
    });
  }
  const rows: string[][] = [];
  for (const id of studies.filter((each) => isWanted(each) || names.includes('table')))
    await inOwnProcess<StudyRow>(['--study', id], (row) => rows.push(cellsOf(id, row, peers.get(id))));
  if (rows.length > 0) console.log(`\n${formatTable([HEADER, ...rows], 'lrrrrrl')}`);
}

const [first, name] = process.argv.slice(2);
if (first === '--suite') {
  const { measure } = (await import(`./suites/${name}.ts`)) as { measure: Suite };
  for await (const measurement of measure()) await report(measurement);
} else if (first === '--study') await report(await measureStudy(requireStudy(name)));
else await main(process.argv.slice(2));
