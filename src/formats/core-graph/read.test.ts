import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sum } from '../../search/collections';
import { corpusFiles, corpusPath, itWithCorpus } from '../../testing/corpus';
import { sourceFileOf } from '../decode';
import { type Files, filesOf, read, SAMPLES, workbook } from '../testing/files';
import { readCoreGraph, recognisesCoreGraph } from './read';

describe('core graphs', () => {
  it('infers roles and sizes, and says so', () => {
    const { cores, notes } = read({ a: 'source,target\na,b\nb,c' });
    expect(cores).toEqual(['a master 1000x1000', 'b both 1000x1000', 'c slave 1000x1000']);
    expect(notes).toMatch(/100 Mbps is assumed[^]*1,000 × 1,000 µm[^]*no role is given/);
  });

  it('takes roles from master and slave columns, and adds up repeated links', () => {
    const { cores, links, notes } = read({
      a: 'slave,master,mbps\nram,cpu,0.1\nram,cpu,0.2\nrom,cpu,0\ncpu,cpu,4',
    });
    expect(cores.map((core) => core.split(' ')[1])).toEqual(['both', 'slave', 'slave']);
    expect(links).toEqual(['cpu>ram 0.3']);
    expect(notes).not.toMatch(/no role|no unit/);
  });

  it('takes sizes and roles from a second sheet', () => {
    const content = workbook({
      Cores: [
        ['Name', 'Role', 'Width (mm)', 'Height (mm)'],
        ['cpu', 'Master', 1.234, 2],
        ['ram', 'memory', 3, 1],
      ],
      Links: [
        ['from', 'to', 'mbps'],
        ['cpu', 'ram', 5],
      ],
    });
    expect(read({ 'a.xlsx': content })).toEqual({
      cores: ['cpu master 1234x2000', 'ram memory 3000x1000'],
      links: ['cpu>ram 5'],
      notes: '',
    });
  });

  it.each<[string, string, string[]]>([
    ['names on both sides', SAMPLES.matrix['a.csv'], ['cpu>ram 1.5', 'dma>cpu 2', 'dma>ram 64']],
    ['no names, symmetric', SAMPLES.bareMatrix['a.txt'], ['0>1 5', '0>3 1', '1>2 2']],
    ['one pair that is mirrored', '0,5,1\n5,0,0\n0,0,0', ['0>1 5', '0>2 1', '1>0 5']],
    ['names above only', 'a,b,c\n0,1,0\n0,0,2\n3,0,0', ['a>b 1', 'b>c 2', 'c>a 3']],
    ['names at the side only', 'a,0,1,0\nb,0,0,2\nc,3,0,0', ['a>b 1', 'b>c 2', 'c>a 3']],
    ['no corner cell', '   a  b\na  -  1\nb  2  -', ['a>b 1', 'b>a 2']],
    ['numbered cores', ',1,2,3\n1,0,7,0\n2,0,0,8\n3,0,0,0', ['1>2 7', '2>3 8']],
    [
      'numbers above only',
      '0,1,2,3\n0,7,0,0\n0,0,8,0\n0,0,0,9\n1,0,0,0',
      ['0>1 7', '1>2 8', '2>3 9', '3>0 1'],
    ],
    ['blank cells', ',7,,1\n4,,8,\n,,,2\n3,,,', ['0>1 7', '0>3 1', '1>0 4', '1>2 8', '2>3 2', '3>0 3']],
    [
      'rows in another order, and a unit',
      'Traffic (MB/s)\ncore,a,b,c\nc,1,0,0\na,0,2,0\nb,0,0,0',
      ['c>a 8', 'a>b 16'],
    ],
    [
      'masters by slaves',
      'master/slave,ram,rom\ncpu,5,6\ndma,7,\ndsp,,8',
      ['cpu>ram 5', 'cpu>rom 6', 'dma>ram 7', 'dsp>rom 8'],
    ],
    [
      'totals, notes and the names last',
      'A,B,Total,Notes,core\n0,5,5,hot,a\n2,0,2,,b\n2,5,7,,Total',
      ['a>b 5', 'b>a 2'],
    ],
    ['edges between whole numbers', '0.0 1.000e+01 5\n10.0 2.0 7', ['0>10 5', '10>2 7']],
    ['columns in another order', ',c,b,a\na,1,2,0\nb,0,0,0\nc,0,0,0', ['a>b 2', 'a>c 1']],
    ['cores named like columns', ',src,sink\nsrc,0,5\nsink,0,0', ['src>sink 5']],
    ['three edges, which are none', '0,1,5\n1,2,7\n2,0,3', ['0>1 5', '1>2 7', '2>0 3']],
  ])('reads a matrix with %s', (_, text, links) => expect(read({ a: text }).links).toEqual(links));

  it.each<[keyof typeof SAMPLES, string[], string[]]>([
    [
      'app',
      ['0 master 1000x1000', '1 both 1000x1000', '2 slave 1000x1000', '3 both 1000x1000'],
      ['0>1 70', '1>2 362'],
    ],
    ['yaml', ['cpu master 1200x800', 'ram slave 980x980'], ['cpu>ram 1400']],
    ['json', ['1 master 1000x1000', '2 slave 1000x1000'], ['1>2 1600']],
    [
      'dot',
      ['cpu master 2000x2000', 'ram slave 1000x1000', 'rom slave 1000x1000'],
      ['cpu>ram 5', 'cpu>rom 5'],
    ],
    ['mcnc', ['a master 10x20', 'b slave 30x40', 'c slave 5x5'], ['a>b 20', 'a>c 10']],
    ['bookshelf', ['sb0 slave 43x33', 'sb1 master 20x20'], ['sb1>sb0 10']],
  ])('reads %s, by name or by content', (format, cores, links) => {
    const unnamed = Object.fromEntries(
      Object.values(SAMPLES[format]).map((content, index) => [`file${index}.txt`, content]),
    );
    expect(read(SAMPLES[format])).toMatchObject({ cores, links });
    expect(read(unnamed)).toMatchObject({ cores, links });
  });

  it.each<[string, string[]]>([
    ['3\n1 2 5\n2 3 1,5 Gbps', ['1>2 5', '2>3 1500']],
    ['strict graph { a -- b [weight=1]; b -- a [weight=2] }', ['a>b 2']],
    ['digraph { a:p -> b -> "c \\"d" [label="1 " + "Gbps", weight=9] }', ['a>b 1000', 'b>c "d 1000']],
    [
      'digraph { {edge [bw=1]; a -> b} c -> a; a -> c [style=invis]; b -> c [dir=back, load=3] }',
      ['a>b 1', 'c>a 100', 'c>b 3'],
    ],
    ['digraph { 0 [label=cpu]; 1 [label=ram]; 0 -> 1 [label=7] }', ['cpu>ram 7']],
    ['// draft\n{"version": "1", "links": [{"source": "a", "target": "b"}]}', ['a>b 100']],
    ['links:\n- {source: 007, target: 1.10, mbps: 1}', ['007>1.10 1']],
  ])('reads %j', (text, links) =>
    expect(read({ [/^\d/.test(text) ? 'a.app' : 'a']: text }).links).toEqual(links),
  );

  it('reads Bookshelf nodes, and tells a drawn width from a real one', () => {
    const nodes = 'UCLA nodes 1.0\nNumNodes : 3\nNumTerminals : 1\n\ta 8 12\n\tb 4 12\n\tp 1 1 terminal\n';
    expect(read({ nodes, nets: 'NetDegree : 2\na B\nb B' }).cores).toEqual(['a master 8x12', 'b slave 4x12']);
    expect(read({ a: 'digraph { a [width=0.75] }' }).cores).toEqual(['a both 1000x1000']);
  });

  const { 'a.block': block, 'a.nets': nets } = SAMPLES.mcnc;
  it.each<[Files, string]>([
    [{ a: 'source,target,weight\na,b,1\n\nb,c,-5' }, 'a:4: error: the load from b to c is negative'],
    [{ a: '0,1,0,0\n0,0,-1,0\n0,0,0,0\n0,0,0,0' }, 'a:2: error: the load from 1 to 2 is negative'],
    [
      { a: '0,1,0,0\n1,0,2\n0,2,0,0\n0,0,0,0' },
      'a:2: error: the matrix is ragged: this row has 3 cells where 4',
    ],
    [{ a: '0,1\n1,0,2\n0,2,0' }, 'a:1: error: the matrix is ragged'],
    [{ a: ',a,b,c\na,0,1,2\nb,0,0,1,4\nc,0,0,0' }, 'a:3: error: the matrix is ragged'],
    [{ a: ',a,b,c\na,0,1,2\nb,0,0,1' }, 'a:3: error: the matrix is not square'],
    [{ a: ',a,b,c\na,0,1,2\nbb,0,0,1\nc,0,0,0' }, 'a:3: error: unknown core "bb"'],
    [{ a: '2\n0 1 5\n1 2 5' }, 'a:3: error: unknown core "2"'],
    [
      { a: 'cores: [{name: cpu}]\nlinks:\n- {source: CPU, target: cpu}' },
      'a:3:3: error: unknown core "CPU"; did you mean "cpu"?',
    ],
    [{ a: 'cores:\n- {name: a}\n- {name: a}' }, 'a:3:3: error: there are two cores named "a"'],
    [{ a: 'cores:\n- {name: a, width: 0}' }, 'a:2:3: error: core "a" has a side of 0'],
    [{ a: 'version: 2\ncores: []' }, 'a:1:10: error: this core graph is version 2, from a newer'],
    [{ a: 'name,role\ncpu,master', b: 'cpu,ram,5' }, 'b:1: error: unknown core "ram"'],
    [{ a: 'digraph {\n a -> b\n a -> ;\n}' }, 'a:3:7: error: not valid DOT'],
    [{ a: 'digraph {\n 2d -> b }' }, 'a:2:2: error: a name that starts with a digit'],
    [{ block, nets: nets.replace('b\na', 'b\nz') }, 'nets:13: error: unknown core "z"'],
    [{ block, nets: nets.slice(0, -2) }, 'nets:14: error: NetDegree is 2, but 1 pin follows'],
    [{ block }, 'block: error: these are only the blocks; give the .nets'],
    [
      { 'a.aux': SAMPLES.bookshelf['a.aux'] },
      'a.aux: error: it lists a.blocks, which is not among the files',
    ],
    [{ ...SAMPLES.app, ...SAMPLES.dot }, 'a.dot: error: a.app holds a core graph too'],
    [{ a: '' }, 'a: error: the file is empty'],
  ])('refuses %j', (files, message) => expect(() => read(files)).toThrow(message));

  it('never takes an edge list for a matrix, or a matrix for an edge list', () => {
    const loads = fc.integer({ min: 2, max: 5 }).chain((size) => {
      const row = fc.array(fc.constantFrom(0, 0, 1, 2, 3, 64, 0.5), { minLength: size, maxLength: size });
      return fc.array(row, { minLength: size, maxLength: size });
    });
    const form = fc.record({
      isMatrix: fc.boolean(),
      hasHeader: fc.boolean(),
      isNamed: fc.boolean(),
      delimiter: fc.constantFrom(...',;\t '),
    });
    const property = fc.property(loads, form, (random, { isMatrix, hasHeader, isNamed, delimiter }) => {
      // No load to itself, and one that has no mirror.
      const matrix = random.map((row, from) =>
        row.map((load, to) => (from === to ? 0 : from === 0 && to === 1 ? 7 : load)),
      );
      const names = matrix.map((_, index) => (isNamed ? 'abcde'[index] : String(index)));
      const edges = matrix.flatMap((row, from) =>
        row.flatMap((load, to) => (load ? [[names[from], names[to], load]] : [])),
      );
      const labelled = matrix.map((row, from) => (isNamed || hasHeader ? [names[from], ...row] : row));
      const header = isMatrix ? ['core', ...names] : ['source', 'target', 'weight'];
      const rows = [...(hasHeader ? [header] : []), ...(isMatrix ? labelled : edges)];
      expect(read({ a: rows.map((row) => row.join(delimiter)).join('\n') }).links).toEqual(
        edges.map(([from, to, load]) => `${from}>${to} ${load}`),
      );
    });
    fc.assert(property, { numRuns: 500 });
  });

  it('notes that infinity in a matrix is no link', () => {
    expect(read({ a: '0,inf\n5,0' })).toMatchObject({
      links: ['1>0 5'],
      notes: expect.stringContaining('infinity'),
    });
  });

  it('recognises its formats and no others', () => {
    for (const files of Object.values(SAMPLES)) expect(recognisesCoreGraph(filesOf(files))).toBe(true);
    const others: Files[] = [
      { 'a.c': 'int main() {}', ...SAMPLES.edges },
      { pasted: 'int a[] = {\n1, 2, 3,\n4, 5, 6};\nint main() {\n  return 0;\n}' },
      {
        'a.json': JSON.stringify({
          format: 'paretoscope-design',
          source: { files: [{ text: SAMPLES.yaml['a.yaml'] }] },
        }),
      },
      { 'a.yaml': 'format: paretoscope-technology\n' },
      { 'a.csv': 'name,parent,merit,cost\ntop,,5,3\nloop,top,2,1' },
      { 'a.csv': 'name,area,power\nadd,5,3\nmul,20,11' },
      { 'README.md': 'Some notes, and more, on this.\n' },
    ];
    expect(others.filter((files) => recognisesCoreGraph(filesOf(files)))).toEqual([]);
  });
});

describe('public core graphs', () => {
  const graphOf = (...paths: string[]) =>
    readCoreGraph(paths.map((path) => sourceFileOf(path, readFileSync(path)))).graph;

  itWithCorpus('have the cores and the total load that their lines add up to', () => {
    const paths = corpusFiles('core-graphs');
    expect(paths.length).toBeGreaterThanOrEqual(9);
    for (const path of paths) {
      const rows = readFileSync(path, 'utf8')
        .split('\n')
        .filter((line) => /^\d/.test(line))
        .map((line) =>
          line
            .trim()
            .split(/[ ,\t]+/)
            .map(Number),
        );
      const loads = path.endsWith('.txt') ? rows.flat() : rows.flatMap((row) => row.slice(2));
      const { cores, links } = graphOf(path);
      expect(
        sum(links, ({ mbps }) => mbps),
        path,
      ).toBeCloseTo(sum(loads, Number) / (path.includes('mpeg') ? 2 : 1), 6);
      const ends = new Set(rows.flatMap((row) => row.slice(0, 2)));
      expect(cores.length, path).toBe(
        path.endsWith('.app') ? rows[0][0] : path.endsWith('.txt') ? rows.length : ends.size,
      );
    }
  });

  itWithCorpus('have the published block areas, and no terminal as a core', () => {
    for (const [name, count, area] of [
      ['apte', 9, 46561628],
      ['hp', 11, 8830584],
      ['ami33', 33, 1156449],
    ] as const) {
      const { cores, links } = graphOf(
        corpusPath('floorplan', `${name}.block`),
        corpusPath('floorplan', `${name}.nets`),
      );
      expect([cores.length, sum(cores, (core) => core.widthUm * core.heightUm)]).toEqual([count, area]);
      expect(new Set(links.flatMap(({ source, target }) => [source, target])).size).toBe(count);
    }
  });
});
