import { describe, expect, it } from 'vitest';
import { recognisesCoreGraph } from '../core-graph/read';
import { CANDIDATE_SAMPLES, type Files, filesOf, SAMPLES, workbook } from '../testing/files';
import { holdsCandidates, readCandidates } from './read';

function read(files: Files) {
  const { regions } = readCandidates(filesOf(files));
  return regions.map(({ name, bench, parent, indices, versions }) =>
    [
      bench,
      name,
      parent !== null && `in ${regions[parent].name}`,
      indices.join(),
      ...versions.map(({ merit, cost }) => `${merit}/${cost}`),
    ]
      .filter(Boolean)
      .join(' '),
  );
}

const table = (...rows: string[]): Files => ({ a: ['name,parent,merit,cost', ...rows].join('\n') });

describe('a table of regions', () => {
  const expected = ['f 60/35 80.5/50', 'loop in f -3/0'];

  it.each<[string, Files]>([
    ['with a child before its parent', CANDIDATE_SAMPLES.regions],
    [
      'with other headings',
      { a: 'HLS results\nArea (LUT);Region;Merit;Parent\n35;f;60;-\n0;loop;-3;f\n50;f;80,5;-' },
    ],
    [
      'with a further column',
      { a: 'name parent merit cost area\nf - 60 35 1\nf - 80.5 50 1\nloop f -3 0 1' },
    ],
    ['with totals', table('f,,60,35', 'f,,80.5,50', 'loop,f,-3,0', 'Total,,137.5,85')],
    [
      'in a workbook',
      {
        'a.xlsx': workbook({
          S: [
            ['Name', 'Parent', 'Merit', 'Cost'],
            ['f', null, 60, 35],
            ['loop', 'f', -3, 0],
            ['f', null, 80.5, 50],
          ],
        }),
      },
    ],
  ])('%s', (_, files) => expect(read(files)).toEqual(expected));

  it('notes names that differ only in spelling', () =>
    expect(readCandidates(filesOf(table('rows,,1,1', 'Rows,,2,2'))).warnings).toMatchObject([
      { line: 3, message: expect.stringContaining('are taken as two regions') },
    ]));

  it('keeps a region that is called sum', () =>
    expect(read(table('a,,1,1', 'b,,1,1', 'sum,,7,3'))).toContain('sum 7/3'));
});

it('an AccelSeeker list makes versions only of namesakes with the same indices', () =>
  expect(read(CANDIDATE_SAMPLES.accelSeeker)).toEqual([
    'p f 0,1 90/40 120/70',
    'p g -5/2.5',
    'p f (2) 2 10/1',
    'q f 0 7/3',
  ]));

it.each<[Files, RegExp]>([
  [table('a,,1,1', 'b,c,1,1'), /^a:3: error: the parent "c" is not/],
  [table('x,a,1,1', 'a,b,1,1', 'b,a,1,1'), /^a:3: error: .*cycle: "a" lies in "b" lies in "a"/],
  [table('a,a,1,1'), /^a:2: error: .*cycle/],
  [table('a,,1,1', 'b,a,1,1', 'b,,2,2'), /^a:4: error: "b" has no parent here, but the parent "a" on line 3/],
  [table('a,,1,-1'), /^a:2: error: the cost -1 is negative/],
  [table('a,,much,1'), /^a:2: error: the merit "much" is not a number/],
  [table(',,1,1'), /^a:2: error: the name is missing/],
  [table(), /^a:1: error: there are no regions/],
  [
    table(...Array.from({ length: 20_001 }, (_, at) => `r${at},,1,1`)),
    /^a:20002: error: there are more rows/,
  ],
  [{ a: 'p f 1 1 0\np g 1' }, /^a:2: error: this row has 3 fields/],
  [{ a: 'p f 1 1 0,x' }, /^a:1: error: the index "x"/],
  [{ a: 'p f 1 -2' }, /^a:1: error: the cost -2 is negative/],
  [{ a: 'p f 1 1 0\n'.repeat(4000) }, /^a:\d+: error: rows share an index more often/],
])('names the cause and the line of error %#', (files, message) =>
  expect(() => read(files)).toThrow(message),
);

describe('lists and core graphs are told apart', () => {
  const verdicts = (files: Files) => [
    filesOf(files).some(holdsCandidates),
    recognisesCoreGraph(filesOf(files)),
  ];
  it.each<Files>([
    ...Object.values(CANDIDATE_SAMPLES),
    table('a,,1,1', 'b,,2,2', 'c,,3,3'),
    table('1,,1,1', '2,1,2,2', '3,1,3,3'),
    { a: 'name,merit,cost\na,1,2\nb,3,4' },
    { a: 'p f 1 2\np g 3 4' },
    { a: 'p\tf\t1\t2\t0\np\tg\t3\t4\t1\np\th\t3\t4\t2' },
  ])('list %#', (files) => expect(verdicts(files)).toEqual([true, false]));

  it.each<Files>([
    ...Object.values(SAMPLES),
    { a: 'a 0 1 2\nb 1 0 2\nc 3 1 0' },
    { a: 'from to mbps hops\na b 5 1\nb c 5 1' },
  ])('core graph %#', (files) => expect(verdicts(files)[0]).toBe(false));
});
