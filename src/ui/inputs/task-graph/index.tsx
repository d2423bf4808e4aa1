import { type ReactElement, useMemo } from 'react';
import { readAmount, readWhole } from '../../../formats/amounts';
import { editTaskGraph, type TaskGraphEdit } from '../../../formats/task-graph/edit';
import { writeTaskGraph, writeTime } from '../../../formats/task-graph/write';
import { fixed, meanOf } from '../../../model/distribution';
import { formatShort } from '../../../model/quantity';
import { successorsOf, type TaskGraph } from '../../../model/task-graph';
import { sum } from '../../../search/collections';
import { reachable } from '../../../search/graph';
import { edgePart, type TaskGraphInput, taskPart } from '../../../studies/task-graph-input';
import { commit, followRename } from '../../graph-editor/actions';
import { type EditableGraph, indexOfLink } from '../../graph-editor/editable-graph';
import { Field } from '../../graph-editor/Field';
import { GraphEditor } from '../../graph-editor/GraphEditor';
import type { EditorProps, InputEditor } from '../../view-contract';
import { layeredSpots } from './layers';

const apply = (edit: TaskGraphEdit): void => commit((files) => editTaskGraph(files, edit));

const STARTER = {
  hint: 'Start from two tasks',
  text: (): string =>
    writeTaskGraph({
      tasks: ['a', 'b'].map((name) => ({ name, time: fixed(10) })),
      edges: [{ from: 0, to: 1, volume: 0, distance: 0 }],
    }),
};

const outline = (width: number, height: number): string =>
  `M${-width / 2},${-height / 2}h${width}v${height}h${-width}Z`;

function editable(graph: TaskGraph): EditableGraph {
  const { tasks, edges } = graph;
  const nameOf = (task: number): string => tasks[task].name;
  const indexOf = (wanted: string): number => tasks.findIndex((task) => task.name === wanted);
  const name = (task: number): ReactElement => (
    <Field
      label={`Name of ${nameOf(task)}`}
      value={nameOf(task)}
      onCommit={(text) => {
        apply({ kind: 'renameTask', task, name: text });
        followRename(nameOf(task), text);
      }}
    />
  );
  const time = (task: number): ReactElement => (
    <Field
      label={`Time of ${nameOf(task)}`}
      value={String(writeTime(tasks[task].time))}
      onCommit={(text) => apply({ kind: 'setTime', task, time: text })}
    />
  );
  const amount = (key: 'volume' | 'distance', edge: number): ReactElement => (
    <Field
      label={`${key === 'volume' ? 'Volume' : 'Distance'} from ${nameOf(edges[edge].from)} to ${nameOf(edges[edge].to)}`}
      value={String(edges[edge][key])}
      isNumber
      onCommit={(text) =>
        apply({
          kind: 'changeEdge',
          edge,
          key,
          value: (key === 'volume' ? readAmount : readWhole)(text, `the ${key}`, {}),
        })
      }
    />
  );
  const seen = new Map<string, number>();
  const self: EditableGraph = {
    title: 'Task graph',
    nouns: { node: 'task', link: 'edge' },
    nodes: tasks.map((task) => ({
      name: task.name,
      width: 2,
      height: 0.6,
      role: 'task',
      outline,
      badge: `${task.time.length > 1 ? '~' : ''}${formatShort(meanOf(task.time))}`,
      part: taskPart(task.name),
      description: `${task.name}, takes ${writeTime(task.time)}`,
    })),
    links: edges.map(({ from, to, volume, distance }) => {
      const part = edgePart(nameOf(from), nameOf(to));
      const repeat = seen.get(part) ?? 0;
      seen.set(part, repeat + 1);
      return {
        ...{ source: from, target: to, repeat, part, weight: volume, isDashed: distance > 0 },
        label: [volume > 0 && formatShort(volume), distance > 0 && `d=${distance}`]
          .filter(Boolean)
          .join(', '),
        description: `${nameOf(from)} to ${nameOf(to)}, volume ${volume}, distance ${distance}`,
      };
    }),
    spots: () => layeredSpots(graph),
    add: (added) =>
      apply({
        kind: 'addTask',
        name: added,
        time: Number((sum(tasks, (task) => meanOf(task.time)) / tasks.length).toPrecision(2)),
      }),
    connect({ source, target }) {
      const successors = successorsOf(
        graph,
        edges.filter(({ distance }) => distance === 0),
      );
      const closesCycle = reachable([indexOf(target)], (task) => successors[task]).has(indexOf(source));
      apply({ kind: 'addEdge', source, target, distance: Number(closesCycle) });
    },
    remove: (part) =>
      apply(
        'node' in part
          ? { kind: 'removeTask', task: indexOf(part.node) }
          : { kind: 'removeEdge', edge: indexOfLink(self, part) },
      ),
    legend: <span className="muted">~ marks a mean time, and d a distance.</span>,
    nodeFields: (task) => [name(task), <>Time {time(task)}</>],
    linkFields: (edge) => (
      <>
        Volume {amount('volume', edge)} Distance {amount('distance', edge)}
      </>
    ),
    nodeColumns: { Name: name, Time: time },
    linkColumns: { Volume: (edge) => amount('volume', edge), Distance: (edge) => amount('distance', edge) },
  };
  return self;
}

function TaskGraphEditor({ loaded, ...props }: EditorProps<TaskGraphInput>): ReactElement {
  const graph = loaded?.input.graph;
  return (
    <GraphEditor {...props} graph={useMemo(() => graph && editable(graph), [graph])} starter={STARTER} />
  );
}

export const editor: InputEditor<TaskGraphInput> = { Editor: TaskGraphEditor };
