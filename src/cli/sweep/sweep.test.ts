import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { parseSweep } from '../../formats/sweep';
import { run } from '../api';

const cwd = mkdtempSync(join(tmpdir(), 'sweep-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const CLI = resolve('dist/node/cli.js');
const GRID = [
  'sweep',
  'datapath',
  'a.dot',
  '--example',
  'euler-step',
  '--set',
  'budget=2e4,none',
  '--set',
  'alus=1..2',
  '--set',
  'multiplierCycles=1..16:x2',
];
const paretoscope = (...words: string[]) =>
  spawnSync(process.execPath, [CLI, ...words], { cwd, encoding: 'utf8' });
const read = (name: string) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8') : '');
let whole: string;

beforeAll(() => {
  writeFileSync(join(cwd, 'a.dot'), 'digraph { mul1 -> add1; mul2 -> add1; add1 -> sub1; mul3 -> sub1 }');
  whole = paretoscope(...GRID, '--jobs', '1').stdout;
});

it('has a row for each input and grid point, with what a single run selects', async () => {
  const rows = parseSweep('out', whole);
  expect(rows).toHaveLength(2 * 2 * 2 * 5);
  for (const { input, knobs, metrics } of rows.filter((_, index) => index % 7 === 0)) {
    const source = input === 'a.dot' ? { files: [join(cwd, input)] } : { example: 'euler-step' };
    const values = Object.fromEntries(
      Object.entries(knobs).map(([key, text]) => [key, text === 'none' ? null : Number(text)]),
    );
    const { points, selected } = await run('datapath', { ...source, knobs: values });
    expect(metrics).toEqual(points[selected ?? -1]?.metrics);
  }
});

it('resumes after a kill, even in mid-line, with no row lost or doubled', async () => {
  const child = spawn(process.execPath, [CLI, ...GRID, '--out', 'killed.csv', '--jobs', '1'], { cwd });
  const ended = once(child, 'exit');
  while (read('killed.csv').split('\n').length < 4 && child.exitCode === null) await sleep(1);
  child.kill('SIGKILL');
  await ended;
  const kept = read('killed.csv').split('\n').length - 2;
  expect(kept).toBeLessThan(40);
  appendFileSync(join(cwd, 'killed.csv'), 'datapath,a.dot,none,2,16,heuristic,3,1');
  expect(paretoscope(...GRID, '--out', 'killed.csv', '--jobs', '2').stderr).toMatch(
    `already has ${kept} of 40 runs`,
  );
  expect(read('killed.csv')).toBe(whole);
});

const hasParallel = /GNU/.test(String(spawnSync('parallel', ['--version']).stdout));
if (!hasParallel) console.warn('Skipped, since GNU parallel is not installed: shards of a sweep');

it.skipIf(!hasParallel)('splits into shards for GNU parallel that together are the whole', () => {
  const words = [process.execPath, CLI, ...GRID, '--jobs', '1', '--shard', '{}/3', '--out', 'part{}.jsonl'];
  expect(spawnSync('parallel', ['-q', ...words, ':::', '1', '2', '3'], { cwd }).status).toBe(0);
  const named = (text: string) =>
    parseSweep('out', text).map(({ input, knobs, metrics }) => JSON.stringify([input, knobs, metrics]));
  expect(named([1, 2, 3].map((part) => read(`part${part}.jsonl`)).join('')).sort()).toEqual(
    named(whole).sort(),
  );
});

it('goes on past a bad input, and leaves a file that is not its own alone', () => {
  const { status, stdout, stderr } = paretoscope('sweep', 'datapath', 'absent.dot', 'a.dot');
  expect([status, parseSweep('out', stdout).map((row) => row.status)]).toEqual([1, ['error', 'heuristic']]);
  expect(stderr).toMatch(/absent.dot.*no such file/);
  expect(paretoscope(...GRID, '--out', 'a.dot').status).toBe(1);
  expect(read('a.dot')).toMatch(/^digraph/);
});
