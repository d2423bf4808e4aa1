import type { Distribution } from './distribution';

/** Tasks that each run once in every period. Edges of distance 0 form no cycle. */
export interface TaskGraph {
  tasks: Task[];
  edges: TaskEdge[];
  /** The period that the file asks for, if it names one. */
  period?: number;
}

export interface Task {
  name: string;
  time: Distribution;
}

export interface TaskEdge {
  from: number;
  to: number;
  volume: number;
  /** The consumer uses what the producer made this many iterations before. */
  distance: number;
}

export function successorsOf({ tasks }: TaskGraph, edges: readonly TaskEdge[]): number[][] {
  const successors = tasks.map((): number[] => []);
  for (const { from, to } of edges) successors[from].push(to);
  return successors;
}
