import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { newDocument } from '../model/design-document';
import { InputError } from '../model/input-error';
import { bytesOf, type SourceFile } from '../model/source-file';
import { DEFAULT_TECHNOLOGY } from '../model/technology';
import { expandArchives } from './archive';
import { holdsCandidates, readCandidates } from './candidates/read';
import { readCoreGraph, recognisesCoreGraph } from './core-graph/read';
import { sourceFileOf } from './decode';
import { readDesignFile, writeDesignFile } from './own-formats';
import { readTaskGraph } from './task-graph/read';
import { TASK_SAMPLES } from './testing/task-graphs';
import { readTechnology } from './technology';
import { CANDIDATE_SAMPLES, type Files, filesOf, read, SAMPLES } from './testing/files';
import { parseXml } from './xml';

const RUNS = 150;
const SPLICES = [
  ...'\n,;\t "\'#-.:{}[]<>&*!|\\\0é',
  '',
  '0',
  '-1',
  '1e999',
  'NaN',
  '__proto__',
  'constructor',
  '\n\n',
  '->',
];

/** Cuts the bytes short, or replaces a few short runs of them. */
function damaged(bytes: Uint8Array): fc.Arbitrary<Uint8Array> {
  const position = fc.noBias(fc.nat(bytes.length));
  const inserted = fc.oneof(
    fc.constantFrom(...SPLICES).map((text) => strToU8(text)),
    fc.uint8Array({ maxLength: 2 }),
  );
  const splices = fc.array(fc.tuple(position, fc.nat(6), inserted, fc.boolean()), {
    minLength: 1,
    maxLength: 3,
  });
  return fc.oneof(
    position.map((end) => bytes.slice(0, end)),
    splices.map((all) =>
      all.reduce(
        (data, [at, removed, added, inPlace]) =>
          new Uint8Array([
            ...data.subarray(0, at),
            ...added,
            ...data.subarray(at + (inPlace ? added.length : removed)),
          ]),
        bytes,
      ),
    ),
  );
}

async function expectResultOrLocatedError(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { file, message } of error.diagnostics) expect(file, message).toBeTruthy();
  }
}

function readSoundGraph(files: SourceFile[]): void {
  recognisesCoreGraph(files);
  const { cores, links } = readCoreGraph(files).graph;
  const amounts = [
    ...cores.flatMap((core) => [core.widthUm, core.heightUm]),
    ...links.map(({ mbps }) => mbps),
  ];
  expect(amounts.filter((amount) => !(amount > 0 && amount < Infinity))).toEqual([]);
  expect(links.filter(({ source, target }) => source === target || !cores[source] || !cores[target])).toEqual(
    [],
  );
  expect(new Set(cores.map(({ name }) => name)).size).toBe(cores.length);
}

function readSoundList(files: SourceFile[]): void {
  files.forEach(holdsCandidates);
  const { regions } = readCandidates(files);
  const versions = regions.flatMap((region) => region.versions);
  expect(versions.filter(({ cost, merit }) => !(cost >= 0 && Number.isFinite(cost + merit)))).toEqual([]);
  expect(regions.filter(({ parent }, position) => (parent ?? -1) >= position)).toEqual([]);
}

const SYSTEM =
  'system:\n  blocks: [{ core: ram, kilobytes: 8 }]\n  paths: [{ name: p, mbps: 9, cores: [cpu, ram] }]\n';
const design = writeDesignFile(
  newDocument('accelerators', { files: [{ name: 'a.c', text: 'int a;' }] }, { seed: 1 }),
);
const READERS: [string, Files, (files: SourceFile[]) => unknown][] = [
  ...Object.entries(SAMPLES).map(([name, files]): (typeof READERS)[number] => [name, files, readSoundGraph]),
  ['regions', CANDIDATE_SAMPLES.regions, readSoundList],
  ['AccelSeeker', CANDIDATE_SAMPLES.accelSeeker, readSoundList],
  ['system', { 'a.yaml': `${SAMPLES.yaml['a.yaml']}${SYSTEM}` }, readSoundGraph],
  [
    'technology',
    { 'a.yaml': stringify(DEFAULT_TECHNOLOGY).slice(0, 1500) },
    ([file]) => readTechnology(file),
  ],
  ...Object.entries(TASK_SAMPLES).map(([name, content]): (typeof READERS)[number] => [
    name,
    { 'a.txt': content },
    readTaskGraph,
  ]),
  ['design', { 'a.json': design }, ([file]) => readDesignFile(file)],
  [
    'zip',
    { 'a.zip': zipSync({ 'a.csv': strToU8(SAMPLES.edges['a.csv']) }, { mtime: '2020-01-01' }) },
    expandArchives,
  ],
];

describe('damaged input gives a result or a located error', () => {
  it.each(READERS)('%s', async (_, sample, reader) => {
    const files = filesOf(sample);
    const cases = files.map((file) =>
      damaged(bytesOf(file)).map((bytes) =>
        files.map((other) => (other === file ? sourceFileOf(file.name, bytes) : other)),
      ),
    );
    await fc.assert(
      fc.asyncProperty(fc.oneof(...cases), (given) => expectResultOrLocatedError(() => reader(given))),
      { numRuns: RUNS },
    );
  });

  it('the XML inside a workbook', async () => {
    const parts = unzipSync(SAMPLES.workbook['a.xlsx']);
    const cases = Object.entries(parts).map(([path, bytes]) =>
      damaged(bytes).map((part) => zipSync({ ...parts, [path]: part })),
    );
    await fc.assert(
      fc.asyncProperty(fc.oneof(...cases), (content) =>
        expectResultOrLocatedError(() => readSoundGraph([{ name: 'a.xlsx', content }])),
      ),
      { numRuns: RUNS },
    );
  });
});

describe('input past a limit is refused', () => {
  const repeat = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => line(index)).join('\n');
  const group = `{${repeat(500, (index) => `n${index}`)}}`;
  const bigSheet = {
    ...unzipSync(SAMPLES.workbook['a.xlsx']),
    'xl/worksheets/sheet0.xml': new Uint8Array(17 * 2 ** 20),
  };
  it.each<[string, () => Files, RegExp]>([
    [
      'nested YAML',
      () => ({ a: `cores: ${'['.repeat(100_000)}` }),
      /a:1:\d+: error: values are nested deeper/,
    ],
    [
      'nested DOT',
      () => ({ a: `digraph {${'subgraph {'.repeat(100_000)}` }),
      /a:1:\d+: error: subgraphs are nested deeper/,
    ],
    [
      'an alias bomb',
      () => ({
        a: `cores:\nsystem:\n- &a0 [x]\n${repeat(30, (level) => `- &a${level + 1} [${`*a${level},`.repeat(9)}]`)}`,
      }),
      /a: error: .*alias count/,
    ],
    ['a value inside itself', () => ({ a: 'cores: &a [*a]' }), /a:1:12: error: \*a stands inside/],
    [
      'edges between large groups',
      () => ({ a: `digraph { ${group} -> ${group} }` }),
      /more edges than the limit/,
    ],
    ['a huge count', () => ({ 'a.app': '4000000000\n0 1 5' }), /a.app:1: error: there are more cores/],
    [
      'many cores',
      () => ({ a: repeat(2001, (index) => `hub,n${index},1`) }),
      /a:2000: error: there are more cores/,
    ],
    ['long text', () => ({ a: 'a,b,1\n'.repeat(1_500_000) }), /longer than the limit of 8 MiB/],
    [
      'a workbook that inflates',
      () => ({ a: zipSync(bigSheet, { level: 1 }) }),
      /unpacks to more than the limit of 16 MiB/,
    ],
  ])('%s', (_, files, message) => expect(() => read(files())).toThrow(message));

  it('nested XML, and XML that defines entities', () => {
    for (const depth of [65, 100_000])
      expect(() => parseXml('a', '<a>'.repeat(depth) + '</a>'.repeat(depth))).toThrow('nested deeper');
    expect(() => parseXml('a', '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')).toThrow(
      /a:1:\d+: error: not well-formed/,
    );
  });
});
