// Runs the manual. A block marked `file=NAME` is a sample file, and with `study=ID` that study must solve it.
// Each `paretoscope` line of an `sh` block must succeed. Commands on the reader's own files go in `bash` blocks.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { STUDIES } from '../studies/registry';
import { run as solve } from './api';
import { parseInvocation } from './arguments';
import { run } from './run';

const [root, cwd] = [resolve('.'), mkdtempSync(join(tmpdir(), 'manual-'))];
const paths = [
  'README.md',
  ...readdirSync('docs', { recursive: true, encoding: 'utf8' }).map((path) => join('docs', path)),
];
const pages = paths
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(path, 'utf8') }));
const blocks = pages.flatMap(({ text }) =>
  [...text.matchAll(/^```([^\n]*)\n(.*?)^```$/gms)].map(([, info, content]) => ({ info, content })),
);
const samples = blocks.flatMap(({ info, content }) => {
  const [name, study] = ['file', 'study'].map((key) => new RegExp(`${key}=(\\S+)`).exec(info)?.[1]);
  return name ? { name, study, content } : [];
});
const commands = blocks
  .filter(({ info }) => info === 'sh')
  .flatMap(({ content }) => content.replaceAll('\\\n', '').split('\n'))
  .flatMap((line) => /^(?:npx )?paretoscope (.*?)\s*(?:[#>].*)?$/.exec(line)?.[1] ?? []);

beforeAll(() => {
  for (const { name, content } of samples) writeFileSync(join(cwd, name), content, { flag: 'wx' });
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
  process.chdir(cwd);
});
afterAll(() => {
  vi.restoreAllMocks();
  process.chdir(root);
  rmSync(cwd, { recursive: true });
});

it.each([...new Set(commands)])('paretoscope %s', async (command) => {
  expect(commands.length).toBeGreaterThan(STUDIES.length);
  const words = command.match(/(?:[^\s'"]|'[^']*'|"[^"]*")+/g)!.map((word) => word.replace(/['"]/g, ''));
  // In this process, which has the solvers loaded.
  if (words[0] === 'run')
    expect(await run(parseInvocation([...words, '--jobs', '1']))).toMatch(/^(?!\S+: infeasible)./);
  else execFileSync(process.execPath, [join(root, 'dist/node/cli.js'), ...words], { stdio: 'pipe' });
});

it.each(samples.filter(({ study }) => study))('$study solves the sample $name', async ({ name, study }) => {
  expect((await solve(study!, { files: [name], knobs: { method: 'paper' } })).points.length).toBeGreaterThan(
    0,
  );
});

it('every link leads to a file, and to a heading where it names one', () => {
  const anchorsOf = (text: string) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap(({ path, text }) =>
    [
      ...text.replace(/^```.*?^```$|`[^`\n]*`/gms, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? resolve(root, dirname(path), file) : resolve(root, path);
      return existsSync(target) && (!anchor || anchorsOf(readFileSync(target, 'utf8')).includes(anchor))
        ? []
        : `${path}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

it.each(STUDIES)('$id has a page that names its knobs and metrics, and a row in the README', (study) => {
  const path = `docs/studies/${study.id}.md`;
  const text = readFileSync(join(root, path), 'utf8');
  const keys = [...Object.keys(study.knobs().shape), ...study.objectives().map(({ key }) => key)];
  expect(
    keys.filter((key) => !['method', 'baseline', 'seed'].includes(key) && !text.includes(`\`${key}`)),
  ).toEqual([]);
  expect(pages[0].text).toContain(`](${path})`);
});
