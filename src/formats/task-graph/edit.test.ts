import { expect, it } from 'vitest';
import type { SourceFile } from '../../model/source-file';
import { sdfWithFeedback } from '../testing/task-graphs';
import { editTaskGraph, type TaskGraphEdit } from './edit';
import { readTaskGraph } from './read';

const YAML = `tasks:
  # The source.
  - { name: 007, time: '4' }
  - { name: b, time: 6 } # slow
  - { name: c, time: 1 }
edges:
  - { source: 007, target: b, volume: '3' }
  - { source: b, target: c }
`;
const edited = (file: SourceFile, ...edits: TaskGraphEdit[]) =>
  edits.reduce((files, edit) => editTaskGraph(files, edit).files, [file]);

it('edits our YAML in place, and keeps its comments', () => {
  const files = edited(
    { name: 'g.yaml', content: YAML },
    { kind: 'addTask', name: 'd', time: 2 },
    { kind: 'renameTask', task: 1, name: 'true' },
    { kind: 'setTime', task: 0, time: '10:20%, 6:80%' },
    { kind: 'removeTask', task: 2 },
    { kind: 'addEdge', source: 'true', target: '007', distance: 2 },
    { kind: 'changeEdge', edge: 1, key: 'volume', value: 5 },
  );
  expect(files[0].content).toMatch(/# The source\.[^]*# slow/);
  expect(readTaskGraph(files).graph).toEqual({
    tasks: [
      {
        name: '007',
        time: [
          [6, 0.8],
          [10, 0.2],
        ],
      },
      { name: 'true', time: [[6, 1]] },
      { name: 'd', time: [[2, 1]] },
    ],
    edges: [
      { from: 0, to: 1, volume: 3, distance: 0 },
      { from: 1, to: 0, volume: 5, distance: 2 },
    ],
  });
});

it('converts another format and changes nothing but the edit', () => {
  const file = { name: 'g.xml', content: sdfWithFeedback(3, 2, 4) };
  const { graph } = readTaskGraph([file]);
  const { files, remarks } = editTaskGraph([file], { kind: 'removeEdge', edge: 1 });
  expect(readTaskGraph(files).graph).toEqual({ ...graph, edges: graph.edges.toSpliced(1, 1) });
  expect(remarks).toEqual(['g.xml was converted to g.yaml for editing. Undo brings it back.']);
});

it.each<[TaskGraphEdit, RegExp]>([
  [{ kind: 'renameTask', task: 1, name: 'c' }, /two tasks named "c"/],
  [{ kind: 'addEdge', source: 'c', target: 'b', distance: 0 }, /cycle through b, c has no distance/],
  [{ kind: 'setTime', task: 1, time: '3:0.5' }, /probabilities of b sum to 0.5/],
])('refuses %j', (edit, message) => {
  expect(() => edited({ name: 'g.yaml', content: YAML }, edit)).toThrow(message);
});
