import type { AccessGraph, AccessNode } from '../../model/access-graph';
import { cached, groupBy, range } from '../../search/collections';

/** What follows from an access graph alone. */
export interface Specification extends AccessGraph {
  /** The counts of behaviours, and of behaviours and variables together. */
  behaviours: number;
  objects: number;
  /** The behaviours that nothing calls. They run side by side. */
  processes: number[];
  /** By node, the one process that reaches it, or -1 if several or none do. Nodes of one process are sequential. */
  processOf: number[];
  /** For each process and each behaviour with a deadline, how often every behaviour runs in one execution of it. */
  executions: Map<number, Float64Array>;
  /** By object, its size without its units, and those as numbers that are equal only where they can be shared. */
  ownSizes: number[];
  units: [unit: number, size: number][][];
  unitCount: number;
}

function specify(graph: AccessGraph): Specification {
  const { nodes, channels } = graph;
  const countOf = (kind: AccessNode['kind']): number => nodes.filter((node) => node.kind === kind).length;
  const behaviours = countOf('behaviour');
  const processes = range(behaviours).filter((node) => !channels.some(({ to }) => to === node));
  const outgoing = groupBy(channels, ({ from }) => from);
  const executionsIn = (top: number): Float64Array => {
    const runs = new Float64Array(nodes.length);
    runs[top] = 1;
    for (let node = top; node < behaviours; node++)
      for (const { to, accesses } of outgoing.get(node) ?? []) runs[to] += runs[node] * accesses;
    return runs;
  };
  const timed = range(behaviours).filter(
    (node) => processes.includes(node) || nodes[node].deadline !== undefined,
  );
  const executions = new Map(timed.map((node) => [node, executionsIn(node)]));
  const processOf = nodes.map((_, node) => {
    const reaching = processes.filter((process) => executions.get(process)?.[node]);
    return reaching.length === 1 ? reaching[0] : -1;
  });
  const numbers = new Map<string, number>();
  const units = nodes.map((node, index) =>
    node.units.map(([name, size]): [number, number] => [
      cached(numbers, `${processOf[index] < 0 ? index : processOf[index]} ${name}`, () => numbers.size),
      size,
    ]),
  );
  const ownSizes = nodes.map((node) => node.units.reduce((left, [, size]) => left - size, node.size));
  const objects = behaviours + countOf('variable');
  return {
    ...graph,
    behaviours,
    objects,
    processes,
    processOf,
    executions,
    ownSizes,
    units,
    unitCount: numbers.size,
  };
}

const specifications = new WeakMap<AccessGraph, Specification>();

export const specificationOf = (graph: AccessGraph): Specification =>
  cached(specifications, graph, () => specify(graph));

/** The paper's Size(BV): sequential behaviours need only the largest of their like units. */
export function sizeOf({ ownSizes, units }: Specification, objects: Iterable<number>): number {
  const largest: number[] = [];
  let size = 0;
  for (const object of objects) {
    size += ownSizes[object];
    for (const [unit, own] of units[object]) {
      size += Math.max(0, own - (largest[unit] ?? 0));
      largest[unit] = Math.max(own, largest[unit] ?? 0);
    }
  }
  return size;
}
