import { type Document, isScalar, type Scalar } from 'yaml';
import { InputError } from '../../model/input-error';
import type { SourceFile } from '../../model/source-file';
import {
  append,
  type EditedFiles,
  editYaml,
  listAt,
  nameAt,
  nameIn,
  recordsOf,
  removeWhere,
} from '../edit-document';
import { taskGraphFormatOf } from './detect';
import { readTime } from './draft';
import { readTaskGraph } from './read';
import { writeTaskGraph, writeTime } from './write';

/** Tasks and edges go by their place in the graph, which is their place in the file. */
export type TaskGraphEdit =
  | { kind: 'addTask'; name: string; time: number }
  | { kind: 'renameTask'; task: number; name: string }
  | { kind: 'setTime'; task: number; time: string }
  | { kind: 'removeTask'; task: number }
  | { kind: 'addEdge'; source: string; target: string; distance: number }
  | { kind: 'changeEdge'; edge: number; key: 'volume' | 'distance'; value: number }
  | { kind: 'removeEdge'; edge: number };

function mentionsOfTasks(document: Document): Scalar[] {
  const records = ['tasks', 'edges'].flatMap((key) => recordsOf(document.get(key)));
  return records
    .flatMap((record) => ['name', 'source', 'target'].map((key) => record.get(key, true)))
    .filter(isScalar);
}

function applyEdit(document: Document, edit: TaskGraphEdit): void {
  const [tasks, edges] = [listAt(document, 'tasks'), listAt(document, 'edges')];
  const task = 'task' in edit ? recordsOf(tasks)[edit.task] : undefined;
  const edge = 'edge' in edit ? recordsOf(edges)[edit.edge] : undefined;
  const name = nameAt(task, 'name') ?? '';
  switch (edit.kind) {
    case 'addTask':
      return append(document, tasks, { name: edit.name, time: edit.time });
    case 'renameTask':
      if (edit.name === '') throw new InputError('a task needs a name');
      return mentionsOfTasks(document)
        .filter((mention) => nameIn(mention) === name)
        .forEach((mention) => (mention.value = edit.name));
    case 'setTime':
      return task?.set('time', document.createNode(writeTime(readTime(edit.time, name, {}))));
    case 'removeTask':
      removeWhere(tasks, (item) => item === task);
      return void removeWhere(edges, (item) =>
        [nameAt(item, 'source'), nameAt(item, 'target')].includes(name),
      );
    case 'addEdge':
      return append(document, edges, {
        source: edit.source,
        target: edit.target,
        distance: edit.distance || undefined,
      });
    case 'changeEdge':
      return edge?.set(edit.key, edit.value);
    case 'removeEdge':
      return void removeWhere(edges, (item) => item === edge);
  }
}

/** Makes one edit to the files of a task graph, as `editYaml` describes. */
export function editTaskGraph(files: readonly SourceFile[], edit: TaskGraphEdit): EditedFiles {
  const { graph, warnings } = readTaskGraph(files);
  const [file] = files.filter(taskGraphFormatOf);
  return editYaml(files, {
    from: file.name,
    own: taskGraphFormatOf(file) === 'own' ? file : undefined,
    warnings,
    write: (remarks) => writeTaskGraph(graph, remarks),
    read: readTaskGraph,
    mentionsOf: mentionsOfTasks,
    change(document) {
      applyEdit(document, edit);
      return [];
    },
  });
}
