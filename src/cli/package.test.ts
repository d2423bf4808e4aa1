import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { dependencies, files } from '../../package.json';

const cwd = mkdtempSync(join(tmpdir(), 'package-'));
const bin = join(cwd, 'node_modules/paretoscope/bin/paretoscope.js');
const node = (...words: string[]) => execFileSync(process.execPath, words, { cwd, encoding: 'utf8' });
afterAll(() => rmSync(cwd, { recursive: true }));

// The files that npm packs, with only the declared dependencies beside them. npm itself would spend long compressing Clang.
beforeAll(() => {
  const place = (path: string, put: (to: string) => void) => {
    mkdirSync(dirname(join(cwd, 'node_modules', path)), { recursive: true });
    put(join(cwd, 'node_modules', path));
  };
  for (const path of [...files, 'package.json'])
    place(`paretoscope/${path}`, (to) => cpSync(path, to, { recursive: true }));
  for (const name of Object.keys(dependencies))
    place(name, (to) => symlinkSync(resolve('node_modules', name), to, 'junction'));
});

it('serves the page, its schemas and its notices', async () => {
  const server = spawn(process.execPath, [bin, '--port', '0'], { cwd });
  try {
    const [url] = /http\S+/.exec(String((await once(server.stdout, 'data'))[0]))!;
    const textAt = async (path: string) => (await fetch(url + path)).text();
    expect(await textAt('')).toContain('<title>Paretoscope');
    expect(await textAt('schemas/core-graph.schema.json')).toContain('"$schema"');
    expect(await textAt('third-party-notices.txt')).toMatch(/glpk\.js .*GNU GENERAL PUBLIC LICENSE/s);
  } finally {
    server.kill();
  }
});

it("runs the manual's script, and declares its types", () => {
  writeFileSync(join(cwd, 'use.mjs'), /```js\n(.*?)```/s.exec(readFileSync('docs/package.md', 'utf8'))![1]);
  expect(node('use.mjs')).toMatch(/area: \d+, speedup: \d+/);
  const declarations = readFileSync(join(cwd, 'node_modules/paretoscope/dist/node/api.d.ts'), 'utf8');
  expect(declarations).toContain('export declare function run(');
  expect(declarations).not.toMatch(/^import/m);
});
