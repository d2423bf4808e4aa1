import type { TaskGraph } from '../model/task-graph';
import type { InputKind, StudyInput } from './contract';

export interface TaskGraphInput extends StudyInput {
  graph: TaskGraph;
}

export const taskPart = (name: string): string => `task:${name}`;
export const edgePart = (source: string, target: string): string =>
  `edge:${JSON.stringify([source, target])}`;

export const taskGraphInput: InputKind<TaskGraphInput> = {
  id: 'task-graph',
  description: 'a task graph in DOT, TGFF, STG, SDF3 XML or YAML',
  recognises: async (files) => (await import('../formats/task-graph/detect')).recognisesTaskGraph(files),
  read: async ({ files }) => (await import('../formats/task-graph/read')).readTaskGraph(files),
};
