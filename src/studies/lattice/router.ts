import { MinHeap } from '../../search/min-heap';

/** A channel segment, as y × width + x; or the edge of the array, where values come in and go out. */
export type Terminal = number | 'edge';

export interface Net {
  source: Terminal;
  sinks: Terminal[];
}

/** For each net and each of its sinks, the wires from its source. A wire is a segment × `stride` + a track. */
export type Routes = number[][][];

const MOST_ROUNDS = 24;
/** A width is given up when this many rounds have not lessened the overuse. */
const PATIENCE = 6;
const HISTORY_COST = 0.4;
/** Above 1 the search heads for its goal at a small risk of a longer wire. */
const HASTE = 1.2;
/** Keeps nets on low tracks, so that the top one is easy to empty. */
const TRACK_COST = 0.01;

/** Negotiated congestion, after McMurchie and Ebeling's PathFinder. A switch box joins only tracks of the same number. */
export class Router {
  /** The wires that searches have looked at. */
  work = 0;
  readonly routes: Routes;
  private readonly neighbours: number[][] = [];
  private readonly users: Int16Array;
  private readonly history: Float32Array;
  private readonly distance: Float32Array;
  private readonly parent: Int32Array;
  private readonly reached: Int32Array;
  private search = 0;

  constructor(
    private readonly nets: Net[],
    readonly width: number,
    private readonly height: number,
    readonly stride: number,
  ) {
    for (let y = 0; y < height; y++)
      for (let x = 1 - (y % 2); x < width; x += 2) {
        const along =
          y % 2
            ? [
                [0, -2],
                [0, 2],
              ]
            : [
                [-2, 0],
                [2, 0],
              ];
        this.neighbours[y * width + x] = [...along, [-1, -1], [1, -1], [-1, 1], [1, 1]]
          .filter(([dx, dy]) => x + dx >= 0 && x + dx < width && y + dy >= 0 && y + dy < height)
          .map(([dx, dy]) => (y + dy) * width + x + dx);
      }
    const wires = width * height * stride;
    [this.users, this.history, this.distance] = [
      new Int16Array(wires),
      new Float32Array(wires),
      new Float32Array(wires),
    ];
    [this.parent, this.reached] = [new Int32Array(wires), new Int32Array(wires)];
    this.routes = nets.map(() => []);
  }

  /** Routes again whatever is congested or above `tracks`, at a rising price for sharing a wire, until none is shared. */
  *negotiate(tracks: number, mostWork = Infinity): Generator<null, boolean> {
    const { users, history, routes, stride } = this;
    let [least, stale] = [Infinity, 0];
    for (let round = 0; round < MOST_ROUNDS && stale < PATIENCE; round++) {
      for (const net of routes.keys()) {
        const isSettled =
          routes[net].length > 0 &&
          routes[net].every((path) => path.every((wire) => users[wire] === 1 && wire % stride < tracks));
        if (!isSettled) this.reroute(net, tracks, 2 * 1.4 ** round);
        if (this.work > mostWork) return false;
        if (net % 64 === 63) yield null;
      }
      const shared = new Set(routes.flat(2).filter((wire) => users[wire] > 1));
      if (shared.size === 0) return true;
      for (const wire of shared) history[wire] += HISTORY_COST;
      [least, stale] = shared.size < least ? [shared.size, 0] : [least, stale + 1];
    }
    return false;
  }

  private reroute(net: number, tracks: number, price: number): void {
    const { source, sinks } = this.nets[net];
    for (const wire of new Set(this.routes[net].flat())) this.users[wire]--;
    /** For each wire of the net so far, the way to it from the source. */
    const tree = new Map<number, number[]>();
    this.routes[net] = sinks.map((sink) => {
      const found =
        source === 'edge'
          ? this.find(sink, 'edge', [], tree, tracks, price).reverse()
          : this.find(source, sink, [...tree.keys()], null, tracks, price);
      const path = [...(tree.get(found[0]) ?? [found[0]]), ...found.slice(1)];
      path.forEach((wire, at) => tree.has(wire) || tree.set(wire, path.slice(0, at + 1)));
      return path;
    });
    for (const wire of tree.keys()) this.users[wire]++;
  }

  /** A* from any track of a segment, or at no cost from `owned` wires, to a terminal or a wire of `goals`. */
  private find(
    from: Terminal,
    to: Terminal,
    owned: number[],
    goals: Map<number, unknown> | null,
    tracks: number,
    price: number,
  ): number[] {
    const { users, history, distance, parent, reached, stride, width, height } = this;
    const [open, search] = [new MinHeap(), (this.search += 2)];
    const stepsLeft = (segment: number): number => {
      const x = segment % width;
      const y = (segment - x) / width;
      if (to === 'edge') return Math.ceil(Math.min(x, y, height - 1 - y) / 2);
      return (Math.abs(x - (to % width)) + Math.abs(y - Math.floor(to / width))) / 2;
    };
    const reach = (wire: number, cost: number, before: number): void => {
      if (reached[wire] > search || (reached[wire] === search && distance[wire] <= cost)) return;
      reached[wire] = search;
      distance[wire] = cost;
      parent[wire] = before;
      open.push(wire, cost + HASTE * stepsLeft((wire / stride) | 0));
    };
    const costOf = (wire: number): number =>
      goals?.has(wire) ? 0 : (1 + history[wire]) * (1 + price * users[wire]);
    for (const wire of owned) reach(wire, 0, -1);
    for (let track = 0; track < tracks && from !== 'edge'; track++)
      reach(from * stride + track, costOf(from * stride + track) + TRACK_COST * track, -1);
    for (;;) {
      const wire = open.pop();
      if (reached[wire] > search) continue;
      reached[wire]++;
      this.work++;
      const segment = (wire / stride) | 0;
      if (stepsLeft(segment) === 0 || goals?.has(wire)) {
        const path = [wire];
        while (parent[path[0]] >= 0) path.unshift(parent[path[0]]);
        return path;
      }
      for (const next of this.neighbours[segment]) {
        const onward = wire + (next - segment) * stride;
        reach(onward, distance[wire] + costOf(onward), wire);
      }
    }
  }
}
