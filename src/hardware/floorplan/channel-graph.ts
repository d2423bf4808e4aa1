import { cached } from '../../search/collections';
import { boundingBox, type Position, type Rect, transposed } from './geometry';

/** The intersection graph: a node wherever two channels cross, and an edge along each stretch between. */
export interface ChannelGraph {
  cells: readonly Rect[];
  nodes: Position[];
  neighbours: number[][];
  /** For each cell, the nodes on its outline. */
  borders: number[][];
}

/** A straight channel at `level` on one axis, which spans `from` to `to` on the other. */
interface Channel {
  level: number;
  from: number;
  to: number;
  nodes: number[];
}

/** The channels below and above each cell, each running on until it meets a cell or the edge of the plan. */
function horizontalChannels(cells: readonly Rect[]): Channel[][] {
  const outline = boundingBox(cells);
  const known = new Map<string, Channel>();
  return cells.map((cell) =>
    [cell.y, cell.y + cell.height].map((level) => {
      let [from, to] = [outline.x, outline.x + outline.width];
      for (const other of cells) {
        if (other.y >= level || other.y + other.height <= level) continue;
        if (other.x < cell.x) from = Math.max(from, other.x + other.width);
        else to = Math.min(to, other.x);
      }
      return cached(known, `${level} ${from}`, () => ({ level, from, to, nodes: [] }));
    }),
  );
}

const inOrder = (channels: Channel[][]): Channel[] =>
  [...new Set(channels.flat())].sort((a, b) => a.level - b.level);

/** For cells that do not overlap. */
export function buildChannelGraph(cells: readonly Rect[]): ChannelGraph {
  const [rows, columns] = [horizontalChannels(cells), horizontalChannels(cells.map(transposed))];
  const [nodes, neighbours]: [Position[], number[][]] = [[], []];
  const extend = (channel: Channel, node: number): void => {
    const last = channel.nodes.at(-1);
    channel.nodes.push(node);
    if (last === undefined) return;
    neighbours[last].push(node);
    neighbours[node].push(last);
  };
  const sortedColumns = inOrder(columns);
  for (const row of inOrder(rows)) {
    for (const column of sortedColumns) {
      const [x, y] = [column.level, row.level];
      if (x < row.from || x > row.to || y < column.from || y > column.to) continue;
      const node = nodes.push({ x, y }) - 1;
      neighbours.push([]);
      extend(row, node);
      extend(column, node);
    }
  }
  const borders = cells.map(({ x, y, width, height }, cell) => [
    ...rows[cell].flatMap((row) => row.nodes.filter((at) => nodes[at].x >= x && nodes[at].x <= x + width)),
    ...columns[cell].flatMap((column) =>
      column.nodes.filter((at) => nodes[at].y > y && nodes[at].y < y + height),
    ),
  ]);
  return { cells, nodes, neighbours, borders };
}
