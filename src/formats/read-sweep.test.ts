import { expect, it } from 'vitest';
import { isSweepFile, readSweep } from './read-sweep';
import { sweepHeader, type SweepRow, writeSweepRow } from './sweep';

const columns = { knobs: ['period', 'merge'], metrics: ['period', 'speedup'] };
const rows: SweepRow[] = [
  {
    study: 'multiprocessor',
    input: 'a, b.dot',
    knobs: { period: '20.5', merge: 'true' },
    status: 'heuristic',
    points: 3,
    metrics: { period: 19, speedup: 1.234 },
    summary: 'a c | b d',
  },
  {
    study: 'multiprocessor',
    input: 'c.dot',
    knobs: { period: '2', merge: 'false' },
    status: 'infeasible',
    points: 0,
    reason: 'Too short.',
  },
];
const read = (content: string) => {
  expect(isSweepFile({ name: 'runs', content })).toBe(true);
  return readSweep({ name: 'runs', content });
};

it('reads what a sweep writes, and shards that were joined', () => {
  const csv = sweepHeader(columns) + rows.map((row) => writeSweepRow(row, 'csv', columns)).join('');
  expect(read(csv + csv)).toEqual([...rows, ...rows]);
  expect(read(rows.map((row) => writeSweepRow(row, 'jsonl', columns)).join(''))).toEqual(rows);
});

it('reads it once a spreadsheet has moved and added columns, and written decimal commas', () => {
  const saved = [
    'sep=;',
    'Runs of the lab;;;;;;;;;;',
    'Input;Study;Status;knob.period;knob.merge;points;period;speedup;reason;design;remark',
    'a, b.dot;multiprocessor;heuristic;20,5;TRUE;3;19;1,234;;a c | b d;good',
    'c.dot;multiprocessor;infeasible;2;FALSE;0;;;Too short.;;',
  ];
  expect(read(saved.join('\r\n'))).toEqual(rows);
});

it('names the field and the line of a fault', () => {
  expect(() => read('study,input,status,points\nchip,a.c,finished,3\n')).toThrow(/runs:2.*status/);
  expect(() => read('{"input":"a.c","study":"chip","status":"optimal","points":1}')).toThrow(/runs:1.*knobs/);
});
