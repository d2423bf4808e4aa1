import { formatCount } from '../../model/quantity';
import { cached, groupBy, largest } from '../../search/collections';
import { placeInColumns } from './columns';
import type { Mapping, Refusal } from './design';
import type { Kernel } from './domain';
import { type Net, Router, type Routes } from './router';
import { missingPath, placeInRows } from './rows';
import type { Shape } from './shapes';

/** A mapping, and the fewest tracks in which it was routed. */
export interface Routed {
  mapping: Mapping;
  tracks: number;
}

/** After looking at this many wires for one graph, the router settles for the width that it has. */
const MOST_ROUTING_WORK = 3_000_000;

/** Section III-C: starts wide, and takes one track away at a time for as long as negotiation succeeds. */
function* routeInFewestTracks(
  nets: Net[],
  width: number,
  height: number,
): Generator<null, { router: Router; routes: Routes; tracks: number }> {
  let router = new Router(nets, width, height, 4 + Math.ceil(Math.sqrt(nets.length)));
  while (!(yield* router.negotiate(router.stride)))
    router = new Router(nets, width, height, 2 * router.stride);
  const { stride } = router;
  const pins = groupBy(
    nets.flatMap(({ source, sinks }) => [...new Set([source, ...sinks])].filter((end) => end !== 'edge')),
    Number,
  );
  const least = largest(pins.values(), ({ length }) => length);
  for (;;) {
    const routes = [...router.routes];
    const tracks = 1 + largest(routes.flat(2), (wire) => wire % stride);
    if (tracks <= least || !(yield* router.negotiate(tracks - 1, MOST_ROUTING_WORK)))
      return { router, routes, tracks };
  }
}

function obstacleTo(kernel: Kernel, { rows, columns }: Shape, stranded: number): string {
  const absent = kernel.kinds.find((kind) => kind && !rows.includes(kind));
  if (absent) return `it needs an operator ${absent}, and the array has none`;
  const path = missingPath(kernel, rows);
  if (path) return `its path ${path.join(' → ')} is not in the superpath`;
  const needed = largest(placeInRows(kernel, rows).counts, Number);
  return `${kernel.graph.nodes[stranded].id} finds no free ${kernel.kinds[stranded]} in ${formatCount(columns, 'column')}; ${needed} would do`;
}

/**
 * Places and routes graphs. A graph takes only the columns that it needs, at the left, so one routing serves
 * every array that gives it the same rows.
 */
export class Mapper {
  /** The wires that its routers have looked at. */
  work = 0;
  private readonly known = new Map<Kernel, Map<string, Routed>>();

  *map(kernel: Kernel, shape: Shape): Generator<null, Routed | Refusal> {
    const { rowOf, counts, stranded } = placeInRows(kernel, shape.rows, shape.columns);
    if (stranded !== undefined) return { graph: kernel.name, obstacle: obstacleTo(kernel, shape, stranded) };
    const [known, key] = [
      cached(this.known, kernel, () => new Map()),
      `${shape.rows.length} ${rowOf.join()}`,
    ];
    const routed =
      known.get(key) ??
      (yield* this.placeAndRoute(kernel, rowOf, largest(counts, Number), shape.rows.length));
    known.set(key, routed);
    return routed;
  }

  private *placeAndRoute(
    kernel: Kernel,
    rowOf: Int32Array,
    columns: number,
    rows: number,
  ): Generator<null, Routed> {
    const { graph, kinds, operations } = kernel;
    const columnOf = placeInColumns(kernel, rowOf, columns);
    const width = 2 * columns + 1;
    // An operator reads from the channel above it, and drives the one below.
    const pinOf = (node: number, below: number): number | 'edge' =>
      kinds[node] ? 2 * (rowOf[node] + below) * width + 2 * columnOf[node] + 1 : 'edge';
    const signals = [
      ...groupBy(
        graph.edges.filter(({ from, to }) => kinds[from] || kinds[to]),
        ({ from }) => from,
      ),
    ];
    const nets = signals.map(([from, edges]) => ({
      source: pinOf(from, 1),
      sinks: edges.map(({ to }) => pinOf(to, 0)),
    }));
    const { router, routes, tracks } = yield* routeInFewestTracks(nets, width, 2 * rows + 1);
    this.work += router.work;
    yield null;
    const segmentAt = (wire: number): string => {
      const segment = Math.floor(wire / router.stride);
      return `${segment % width},${Math.floor(segment / width)}`;
    };
    const cells = operations.map((node) => ({
      node: graph.nodes[node].id,
      row: rowOf[node],
      column: columnOf[node],
    }));
    const wires = signals.flatMap(([from, edges], net) =>
      edges.map(({ to, port }, sink) => {
        const path = routes[net][sink];
        return {
          from: graph.nodes[from].id,
          to: graph.nodes[to].id,
          port: port ?? 0,
          track: path[0] % router.stride,
          path: path.map(segmentAt).join(' '),
        };
      }),
    );
    return { mapping: { graph: kernel.name, cells, wires }, tracks };
  }
}
