// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses each as the manual says.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const PROGRAM = `int a[999];
int main(void) { int s = 0; for (int i = 0; i < 999; i++) s += a[i] * i; return s; }`;
const SCRIPT = `import { run } from 'paretoscope';
const { points, selected } = await run('regions', { example: 'five-regions' });
console.log(points[selected ?? 0].metrics.merit);`;

const outputOf = (cwd: string, command: string, ...words: string[]): string =>
  execFileSync(command, words, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

async function tryOut(folder: string, source: string): Promise<void> {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  outputOf(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  const bin = join(folder, 'node_modules/.bin/paretoscope');

  writeFileSync(join(folder, 'x.c'), PROGRAM);
  const { points } = JSON.parse(outputOf(folder, bin, 'run', 'accelerators', 'x.c', '--format', 'json'));
  assert(points.at(-1).metrics.speedup > 2);

  writeFileSync(join(folder, 'use.mjs'), SCRIPT);
  assert.equal(outputOf(folder, process.execPath, 'use.mjs').trim(), '75');
  writeFileSync(join(folder, 'use.mts'), SCRIPT);
  const tsc = join(process.cwd(), 'node_modules/.bin/tsc');
  outputOf(folder, tsc, '--strict', '--noEmit', '--module', 'nodenext', 'use.mts');

  const server = spawn(bin, ['--port', '0'], { cwd: folder });
  try {
    const [url] = /http\S+/.exec(String((await once(server.stdout, 'data'))[0])) ?? [''];
    assert.match(await (await fetch(url)).text(), /<title>Paretoscope/);
  } finally {
    server.kill();
  }
  console.log(`It installs from ${source}, solves a C file, has a typed API and serves the page.`);
}

const scratch = mkdtempSync(join(tmpdir(), 'install-'));
try {
  const tarball = outputOf('.', 'npm', 'pack', '--silent', '--pack-destination', scratch)
    .trim()
    .split('\n')
    .at(-1);
  await tryOut(join(scratch, 'packed'), join(scratch, tarball ?? ''));
  await tryOut(join(scratch, 'cloned'), `git+${pathToFileURL('.').href}`);
} finally {
  rmSync(scratch, { recursive: true });
}
