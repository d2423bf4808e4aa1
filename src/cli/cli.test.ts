import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { STUDIES } from '../studies/registry';
import { simulate } from '../testing/icarus';
import { itWithIcarus } from '../testing/tools';

const cwd = mkdtempSync(join(tmpdir(), 'paretoscope-'));
afterAll(() => rmSync(cwd, { recursive: true }));

function write(name: string, content: string) {
  mkdirSync(dirname(join(cwd, name)), { recursive: true });
  writeFileSync(join(cwd, name), content);
}

const paretoscope = (...words: string[]) =>
  spawnSync(process.execPath, [resolve('bin/paretoscope.js'), ...words], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });

function jsonOf(...words: string[]) {
  const { status, stdout, stderr } = paretoscope(...words.slice(0, 1), '--format', 'json', ...words.slice(1));
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const EXAMPLE = ['run', 'accelerators', '--example', 'dot-product'];

it('lists every study with its examples and knobs', () => {
  const { studies } = jsonOf('list');
  expect(studies.map(({ id }: { id: string }) => id)).toEqual(STUDIES.map(({ id }) => id));
  expect(studies[0].examples).toContain('3mm');
  expect(studies[0].knobs[0]).toMatchObject({ key: 'budget', label: 'Area budget', unit: 'µm²' });
});

it('selects the best point within the budget, and prints the same each time', () => {
  const words = [...EXAMPLE, '--set', 'budget=30000', '--set', 'merge=false'];
  const { study, status, objectives, points, selected } = jsonOf(...words);
  expect([study, status]).toEqual(['accelerators', 'optimal']);
  expect(objectives).toEqual([
    { key: 'area', unit: 'µm²', goal: 'min' },
    { key: 'speedup', unit: '×', goal: 'max' },
  ]);
  expect(points[selected].metrics.area).toBeLessThanOrEqual(30_000);
  expect(points[selected + 1].metrics.area).toBeGreaterThan(30_000);
  expect(paretoscope(...words).stdout).toBe(paretoscope(...words).stdout);
  const rows = paretoscope(...words, '--format', 'csv')
    .stdout.trim()
    .split('\n');
  expect([rows.length, rows.findIndex((row) => row.includes(',true,'))]).toEqual([
    points.length + 1,
    selected + 1,
  ]);
});

it('profiles files on disk, and shows the program no file that was not named', () => {
  write(
    'src/a.c',
    '#include <stdio.h>\n#include "../size.h"\n#include <deep.h>\nint main(int n, char **words) {\n  int s = 0;\n  for (int i = 0; i < SIZE * DEPTH * SCALE; i++) s += i;\n  printf("%d %s %d %d", s, words[1], !fopen("given.txt", "r"), !fopen("private.txt", "r"));\n  return 4;\n}\n',
  );
  write('size.h', '#define SIZE 2');
  write('inc/deep.h', '#define DEPTH 3');
  write('given.txt', '');
  write('private.txt', '');
  const { exitCode, stdout, regions } = jsonOf(
    'profile',
    join(cwd, 'src/a.c'),
    'given.txt',
    '-I',
    'inc',
    '-DSCALE=5',
    '--',
    '-x',
  );
  expect([exitCode, stdout]).toEqual([4, '435 -x 0 1']);
  expect(regions.filter(({ kind }: { kind: string }) => kind === 'loop')).toMatchObject([
    { function: 'main', file: join(cwd, 'src/a.c'), line: 6, entries: 1, iterations: 30 },
  ]);
});

it('runs a stored design file, with its choices and its edit', () => {
  const { points, edited } = jsonOf('run', resolve('src/model/fixtures/v1-everything.json'));
  expect(points[0].design.accelerators).toMatchObject([{ name: 'main: loop total' }]);
  expect(edited.violations).toEqual(['main: loop total is forced, but has no accelerator.']);
});

it('takes an infeasible problem as a result', () => {
  const result = jsonOf(...EXAMPLE, '--force', 'func1:loop:15', '--force', 'func1:loop:16');
  expect(result).toMatchObject({
    status: 'infeasible',
    points: [],
    selected: null,
    reason: expect.stringContaining('both are forced'),
  });
});

describe('failures', () => {
  write('broken.c', 'int main(void) {\n  return 1 +;\n}\n');
  write('endless.c', 'int main(void) {\n  for (;;);\n}\n');
  write('cut.json', '{"format": "paretoscope-design", "vers');
  it.each([
    [['run', 'accelerators', 'broken.c'], 1, /broken.c:2:13: error: expected expression\n.*\n.*\^/],
    [['profile', 'endless.c'], 1, /endless.c:2: .*limit of 2,000,000,000/],
    [['profile', 'absent.c'], 1, /absent.c: error: there is no such file/],
    [['run', 'cut.json'], 1, /cut.json: .*cut short/],
    [['run', 'http://127.0.0.1/#v1.2s.abc.AAAA'], 1, /cut short/],
    [['run', 'nonsense', 'broken.c'], 2, /no study nonsense/],
    [['run', 'accelerators'], 2, /--example/],
    [[...EXAMPLE, '--set', 'speed=1'], 2, /no knob speed/],
    [[...EXAMPLE, '--set', 'budget=lots'], 2, /budget must be a number/],
    [[...EXAMPLE, '--set', 'top=absent'], 2, /top must be one of main, func0, func1/],
    [['list', '--format', 'xml'], 2, /--format takes/],
    [['list', '--bogus'], 2, /--bogus/],
    [['frobnicate'], 2, /no command/],
  ])('%j exits with %i', (words, code, message) => {
    const { status, stdout, stderr } = paretoscope(...words);
    expect([status, stdout]).toEqual([code, '']);
    expect(stderr).toMatch(message);
  });
});

describe('export', () => {
  const listing = (folder: string) => readdirSync(join(cwd, folder));

  itWithIcarus("writes a program's accelerators, whose testbenches pass", () => {
    const program = resolve('public/examples/dot-product/dot-product.c');
    const { status, stdout, stderr } = paretoscope(
      'export',
      program,
      '--set',
      'budget=60000',
      '--out',
      'rtl',
    );
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain(join('rtl', 'accelerators.h'));
    const verdicts = simulate(
      listing('rtl').map((name) => ({ name, content: readFileSync(join(cwd, 'rtl', name)) })),
    );
    expect(verdicts.length).toBeGreaterThan(1);
    for (const { cycles, estimated, output } of verdicts)
      expect(Math.abs(estimated! / cycles! - 1), output).toBeLessThanOrEqual(0.05);
  });

  it('overwrites nothing without --force', () => {
    const words = ['export', '--example', 'iir-biquad', '--set', 'method=paper', '--out', 'taken'];
    write('taken/README.txt', 'mine');
    const refused = paretoscope(...words);
    expect([refused.status, listing('taken'), readFileSync(join(cwd, 'taken/README.txt'), 'utf8')]).toEqual([
      1,
      ['README.txt'],
      'mine',
    ]);
    expect(refused.stderr).toMatch(/README.txt.*--force/);
    expect(paretoscope(...words, '--force').status).toBe(0);
    expect(listing('taken').filter((name) => name.startsWith('tb_'))).toHaveLength(1);
  });
});

it('refuses an unreadable Liberty file with its line', () => {
  write('cells.lib', 'library (mine) {\n  cell (INV) {\n    area 3;\n  }\n}\n');
  const { status, stdout, stderr } = paretoscope('characterize', 'cells.lib');
  expect([status, stdout, stderr]).toEqual([1, '', 'cells.lib:3:5: error: expected : or ( after area\n']);
});
