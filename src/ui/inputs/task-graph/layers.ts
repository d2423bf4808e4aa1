import { successorsOf, type TaskGraph } from '../../../model/task-graph';
import { groupBy, largest, sum } from '../../../search/collections';
import { reversed, stronglyConnectedComponents } from '../../../search/graph';
import type { Spot } from '../../graph-editor/layout';

const PITCH = { x: 72, y: 62 };

/** Each task one row below the last that it waits for, and near those across. A wide row is wrapped. */
export function layeredSpots(graph: TaskGraph): Spot[] {
  const successors = successorsOf(
    graph,
    graph.edges.filter(({ distance }) => distance === 0),
  );
  const predecessors = reversed(successors);
  const order = stronglyConnectedComponents(successors).flat();
  const ranks: number[] = [];
  for (const task of order) ranks[task] = largest(predecessors[task], (other) => ranks[other] + 1);
  const columns = Math.max(4, Math.ceil(Math.sqrt(order.length)));
  const spots: Spot[] = [];
  const middleOf = (task: number): number =>
    sum(predecessors[task], (other) => spots[other].x) / (predecessors[task].length || 1);
  let row = 0;
  for (const [, layer] of [...groupBy(graph.tasks.keys(), (task) => ranks[task])].sort(([a], [b]) => a - b)) {
    layer.sort((a, b) => middleOf(a) - middleOf(b));
    for (let first = 0; first < layer.length; first += columns, row++) {
      const tasks = layer.slice(first, first + columns);
      // Lone tasks zigzag, so that an edge which skips rows does not run through them.
      const shift = tasks.length === 1 ? (row % 2) - 0.5 : 0;
      tasks.forEach(
        (task, column) =>
          (spots[task] = { x: PITCH.x * (column - (tasks.length - 1) / 2 + shift), y: PITCH.y * row }),
      );
    }
  }
  return spots;
}
