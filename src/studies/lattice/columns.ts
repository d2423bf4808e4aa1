import { groupBy, range, sum } from '../../search/collections';
import type { Kernel } from './domain';

const SWEEPS = 6;
const MOST_PASSES = 4;
/** How many columns apart two operators may be to trade places. */
const REACH = 8;

/**
 * Columns for operations whose rows are fixed, as a layered drawing would give them: sweeps that move each to the
 * mean of its neighbours, and then exchanges that shorten the wires.
 */
export function placeInColumns(kernel: Kernel, rowOf: Int32Array, columns: number): Int32Array {
  const neighbours = kernel.kinds.map((): number[] => []);
  const readers = groupBy(
    kernel.graph.edges.filter(({ to }) => kernel.kinds[to]),
    ({ from }) => from,
  );
  for (const [from, edges] of readers)
    edges.forEach(({ to }, at) => {
      // The readers of an input have no source in the array, and so draw each other.
      const other = kernel.kinds[from] ? from : edges[at - 1]?.to;
      if (other === undefined) return;
      neighbours[to].push(other);
      neighbours[other].push(to);
    });
  const rows = [...groupBy(kernel.operations, (node) => rowOf[node])]
    .sort(([a], [b]) => a - b)
    .map(([, nodes]) => nodes);
  const columnOf = new Int32Array(rowOf.length);
  for (const nodes of rows)
    nodes.forEach((node, at) => (columnOf[node] = Math.floor(((at + 0.5) * columns) / nodes.length)));

  for (const sweep of range(SWEEPS))
    for (const nodes of sweep % 2 ? rows.toReversed() : rows) {
      const meanOf = (node: number): number =>
        (sum(neighbours[node], (other) => columnOf[other]) + columnOf[node] / 2) /
        (neighbours[node].length + 0.5);
      const wanted = nodes.map((node) => ({ node, x: meanOf(node) })).sort((a, b) => a.x - b.x);
      let free = 0;
      wanted.forEach(({ node, x }, at) => {
        columnOf[node] = Math.min(Math.max(free, Math.round(x)), columns - (nodes.length - at));
        free = columnOf[node] + 1;
      });
    }

  const lengthAt = (node: number | undefined, column: number): number =>
    node === undefined ? 0 : sum(neighbours[node], (other) => Math.abs(column - columnOf[other]) ** 1.5);
  for (let [pass, isImproved] = [0, true]; isImproved && pass < MOST_PASSES; pass++) {
    isImproved = false;
    for (const nodes of rows) {
      const seats: (number | undefined)[] = [];
      for (const node of nodes) seats[columnOf[node]] = node;
      for (let a = 0; a < columns; a++)
        for (let b = a + 1; b < Math.min(columns, a + REACH); b++) {
          if (
            lengthAt(seats[a], b) + lengthAt(seats[b], a) >=
            lengthAt(seats[a], a) + lengthAt(seats[b], b) - 1e-9
          )
            continue;
          [seats[a], seats[b], isImproved] = [seats[b], seats[a], true];
          for (const column of [a, b]) if (seats[column] !== undefined) columnOf[seats[column]] = column;
        }
    }
  }
  return columnOf;
}
