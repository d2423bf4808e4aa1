import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { corpusPath, itWithCorpus } from '../../testing/corpus';
import { sourceFileOf } from '../decode';
import { sdfWithFeedback, TASK_SAMPLES } from '../testing/task-graphs';
import { recognisesTaskGraph } from './detect';
import { readTaskGraph } from './read';

const read = (content: string) => readTaskGraph([{ name: 'pasted.txt', content }]).graph;

it.each(Object.entries(TASK_SAMPLES).slice(0, 4))(
  'reads %s by its content, also as UTF-16 with CRLF',
  (_, content) => {
    const saved = sourceFileOf(
      'a.txt',
      new Uint8Array(Buffer.from(`\ufeff${content.replaceAll('\n', '\r\n')}`, 'utf16le')),
    );
    expect(recognisesTaskGraph([saved])).toBe(true);
    expect(readTaskGraph([saved]).graph).toEqual({
      tasks: [
        { name: '1', time: [[4, 1]] },
        { name: '2', time: [[6, 1]] },
      ],
      edges: [{ from: 0, to: 1, volume: 0, distance: 0 }],
    });
  },
);

it('expands SDF through its repetition vector, token by token', () => {
  const { tasks, edges } = read(sdfWithFeedback(3, 2, 4));
  expect(
    edges.map(
      ({ from, to, volume, distance }) => `${tasks[from].name}>${tasks[to].name} ${volume} ${distance}`,
    ),
  ).toEqual([
    ...['a#1>b#1 2 0', 'a#2>b#1 1 0', 'a#2>b#2 1 0', 'a#3>b#2 2 0'],
    ...['b#1>a#1 1 1', 'b#2>a#1 1 1', 'b#2>a#2 2 1', 'b#1>a#3 2 0'],
  ]);
});

it.each([
  ['digraph { node [time=1]; a -> b;\nb -> c;\nc -> b }', /:3:.*cycle through b, c has no distance/],
  ['digraph {\na [time="10:0.2,6:0.7"] }', /:2:.*probabilities of a sum to 0.9/],
  ['digraph { a [time=-1] }', /time of a is negative/],
  ['digraph { a [time=1]; a -> typo }', /"typo" has no time/],
  ['tasks: [{ name: a, time: 1 }]\nedges:\n  - { source: a, target: z }', /:3:.*no task "z"/],
  [sdfWithFeedback(2, 2, 6), /:5:.*rates are inconsistent.*from b to a/],
  [sdfWithFeedback(3, 2, 1), /cycle through a#1.*has no distance/],
  ['5\n0 0 0\n1 4 1 0\n', /:1: .*announces 5 tasks, but 2 follow/],
])('names what is wrong with %j', (content, message) => expect(() => read(content)).toThrow(message));

itWithCorpus('the public task graphs have their published sizes', () => {
  const graphOf = (path: string) =>
    readTaskGraph([sourceFileOf(path, new Uint8Array(readFileSync(corpusPath(path))))]).graph;
  const stg = graphOf('stg/rand0000.stg');
  // From the comments at the end of that file.
  expect([
    stg.tasks.length,
    stg.edges.length,
    stg.tasks.reduce((total, { time }) => total + time[0][0], 0),
  ]).toEqual([50, 96, 262]);
  expect(graphOf('tgff/002_040.tgff').tasks).toHaveLength(40);
  expect(
    ['h263decoder', 'modem', 'samplerate', 'satellite'].map(
      (name) => graphOf(`sdf3/${name}.xml`).tasks.length,
    ),
  ).toEqual([1190, 48, 612, 4515]);
});

it.each(Object.entries(TASK_SAMPLES).slice(0, 4))(
  'reads %s with colour codes around its words',
  (_, content) => {
    expect(read(content.replace(/\w+/g, '\x1b[1;32m$&\x1b[0m'))).toEqual(read(content));
  },
);

it('reads quoted numbers in YAML', () => {
  const yaml =
    'period: 9\ntasks: [{name: a, time: 2}]\nedges: [{source: a, target: a, volume: 4, distance: 1}]';
  expect(read(yaml.replace(/\d/g, '"$&"'))).toEqual(read(yaml));
});
