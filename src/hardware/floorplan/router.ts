import { sum } from '../../search/collections';
import { MinHeap } from '../../search/min-heap';
import type { ChannelGraph } from './channel-graph';
import { gapBetween, perimeter, type Position, type Rect } from './geometry';

/** A bus runs once round each of its cells, and wires in the channels join those rings. */
export interface Route {
  /** Each is a list of points on the channels. Where two rings touch, it is a single point. */
  wires: Position[][];
  channelNm: number;
  macroNm: number;
}

/** The nodes that are wired together so far. */
type Cluster = number[];

const stretch = (a: Position, b: Position): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);

function touchPoint(a: Rect, b: Rect): Position {
  const x = (Math.max(a.x, b.x) + Math.min(a.x + a.width, b.x + b.width)) / 2;
  return { x, y: (Math.max(a.y, b.y) + Math.min(a.y + a.height, b.y + b.height)) / 2 };
}

const sharesAnEdge = (a: Rect, b: Rect): boolean =>
  (a.x < b.x + b.width && b.x < a.x + a.width) || (a.y < b.y + b.height && b.y < a.y + a.height);

/** Routes buses on one floorplan. */
export class Router {
  private readonly distance: Float64Array;
  private readonly previous: Int32Array;
  private readonly settled: Uint8Array;
  private readonly owner: (Cluster | undefined)[];

  constructor(readonly graph: ChannelGraph) {
    const count = graph.nodes.length;
    this.distance = new Float64Array(count);
    this.previous = new Int32Array(count);
    this.settled = new Uint8Array(count);
    this.owner = graph.nodes.map(() => undefined);
  }

  /** Joins each of `pairs` in turn by a shortest path, then whatever is still apart, nearest first. */
  route(members: readonly number[], pairs: readonly (readonly [number, number])[] = []): Route {
    const { cells, borders } = this.graph;
    const wires = this.joinTouchingRings(members);
    const clusterOf = (cell: number): Cluster => this.owner[borders[cell][0]] ?? [];
    for (const [a, b] of pairs) {
      if (clusterOf(a) !== clusterOf(b))
        wires.push(...this.lay(this.search(clusterOf(a), (reached) => reached === clusterOf(b))));
    }
    for (const cell of members) {
      while (clusterOf(cell) !== clusterOf(members[0]))
        wires.push(...this.lay(this.search(clusterOf(members[0]), () => true)));
    }
    if (members.length > 0) for (const node of clusterOf(members[0])) this.owner[node] = undefined;
    return {
      wires,
      channelNm: sum(wires, (wire) => sum(wire.keys(), (at) => (at ? stretch(wire[at - 1], wire[at]) : 0))),
      macroNm: sum(members, (cell) => perimeter(cells[cell])),
    };
  }

  /** The length of the shortest wire from this cell's ring to each other's. */
  distancesFrom(cell: number): number[] {
    const { borders } = this.graph;
    this.search(borders[cell], () => false);
    return borders.map((border) =>
      border.reduce((least, at) => Math.min(least, this.distance[at]), Infinity),
    );
  }

  private joinTouchingRings(members: readonly number[]): Position[][] {
    const { cells, borders } = this.graph;
    const touching: [number, number][] = [];
    members.forEach((a, index) => {
      for (let other = 0; other < index; other++)
        if (gapBetween(cells[a], cells[members[other]]) === 0) touching.push([a, members[other]]);
    });
    const rank = ([a, b]: [number, number]): number => (sharesAnEdge(cells[a], cells[b]) ? 0 : 1);
    const groups = new Map(members.map((cell) => [cell, [cell]]));
    const joints: Position[][] = [];
    for (const [a, b] of touching.sort((first, second) => rank(first) - rank(second))) {
      const [into = [], from = []] = [groups.get(b), groups.get(a)];
      if (into === from) continue;
      for (const cell of from) groups.set(cell, into);
      into.push(...from);
      joints.push([touchPoint(cells[a], cells[b])]);
    }
    for (const group of new Set(groups.values())) {
      const cluster: Cluster = [];
      for (const cell of group) for (const node of borders[cell]) this.claim(node, cluster);
    }
    return joints;
  }

  private claim(node: number, cluster: Cluster): void {
    if (this.owner[node] !== cluster) cluster.push(node);
    this.owner[node] = cluster;
  }

  /** Dijkstra's algorithm. Other clusters on the way are wired already, so crossing them is free. */
  private search(start: Cluster, isGoal: (reached: Cluster) => boolean): number {
    const { distance, previous, settled, owner } = this;
    const { nodes, neighbours } = this.graph;
    distance.fill(Infinity);
    settled.fill(0);
    const queue = new MinHeap();
    const reach = (node: number, from: number, length: number): void => {
      if (length >= distance[node]) return;
      distance[node] = length;
      previous[node] = from;
      queue.push(node, length);
    };
    for (const node of start) reach(node, -1, 0);
    const crossed = new Set([start]);
    while (queue.size > 0) {
      const node = queue.pop();
      if (settled[node]) continue;
      settled[node] = 1;
      const cluster = owner[node];
      if (cluster && !crossed.has(cluster)) {
        if (isGoal(cluster)) return node;
        crossed.add(cluster);
        for (const other of cluster) reach(other, node, distance[node]);
      }
      for (const next of neighbours[node])
        reach(next, node, distance[node] + stretch(nodes[node], nodes[next]));
    }
    return -1;
  }

  /** Turns the path that ends at `end` into wires, and all that it meets into one cluster. */
  private lay(end: number): Position[][] {
    if (end < 0) throw new Error('The channels do not reach every cell');
    const { distance, previous, owner, graph } = this;
    const path = [end];
    for (let node = previous[end]; node >= 0; node = previous[node]) path.push(node);
    const wires: Position[][] = [];
    const merged = owner[path[path.length - 1]] ?? [];
    path.forEach((node, at) => {
      if (at === 0 || distance[node] === distance[path[at - 1]]) wires.push([]);
      wires[wires.length - 1].push(graph.nodes[node]);
      if (owner[node] !== merged) for (const other of owner[node] ?? [node]) this.claim(other, merged);
    });
    return wires.filter((wire) => wire.length > 1);
  }
}
