import { moduloSchedule } from '../../hardware/modulo-scheduler';
import type { Timing } from '../../hardware/placement';
import type { DataflowEdge } from '../../model/dataflow';
import { range } from '../../search/collections';
import { reversePostorder } from '../../search/graph';
import { CORE_LATENCY } from './circuit';
import type { Design } from './design';
import { type Model, wiresOf } from './model';

/** The nodes of one occurrence of a subcircuit, in the order of its pattern. */
export type Instance = readonly number[];
/** For each core, the instances that it carries out. */
export type Plan = readonly (readonly Instance[])[];

/** As few cores as hold at most `most` instances each, evenly filled. A lone instance is left unfolded. */
export function coresFor(instances: readonly Instance[], most: number): Plan {
  const count = Math.ceil(instances.length / most);
  const end = (core: number): number => Math.ceil((core * instances.length) / count);
  return range(count)
    .map((core) => instances.slice(end(core), end(core + 1)))
    .filter(({ length }) => length > 1);
}

/**
 * Section IV: list scheduling with one instance on each core in each step, at the least folding factor that
 * satisfies equation 1. Null where instances wait for each other.
 */
export function scheduleFolding(model: Model, plan: Plan): Design | null {
  // Each instance is scheduled as its first node.
  const leaders = model.nodes.map((_, node) => node);
  const coreOf = new Map<number, number>();
  plan.forEach((instances, core) => {
    for (const instance of instances)
      for (const node of instance) {
        leaders[node] = instance[0];
        coreOf.set(node, core);
      }
  });
  const wires = wiresOf(model, (node) => coreOf.has(node));
  const between = wires
    .flatMap((edges) => edges ?? [])
    .map((edge): DataflowEdge => ({ ...edge, from: leaders[edge.from], to: leaders[edge.to] }))
    .filter(({ from, to }) => from !== to && model.operations[from] && model.operations[to]);
  const sources = model.nodes.map((): number[] => []);
  for (const { from, to, distance } of between) if (distance === 0) sources[to].push(from);
  const scheduled = leaders.filter((_, node) => wires[node] && model.operations[node]);
  const order = reversePostorder(sources, scheduled).reverse();
  const places = new Int32Array(leaders.length);
  order.forEach((node, place) => (places[node] = place));
  const edges = between.map((edge) => ({ ...edge, from: places[edge.from], to: places[edge.to] }));
  if (edges.some(({ from, to, distance }) => distance === 0 && from > to)) return null;

  const timings = order.map((node): Timing =>
    coreOf.has(node)
      ? { cycles: CORE_LATENCY, delayPs: 0, occupancy: 1, resource: String(coreOf.get(node)) }
      : { cycles: 0, delayPs: 0, occupancy: 1 },
  );
  const { startPs, initiationInterval } = moduloSchedule({
    graph: { nodes: order.map((node) => model.nodes[node]), edges },
    timings,
    periodPs: 1,
    limits: new Map(plan.map((_, core) => [String(core), 1])),
  });
  return {
    foldingFactor: initiationInterval,
    cores: plan.map((instances) =>
      instances
        .map((instance) => ({
          step: startPs[places[instance[0]]],
          nodes: instance.map((node) => model.nodes[node].id),
        }))
        .sort((a, b) => a.step - b.step),
    ),
  };
}
