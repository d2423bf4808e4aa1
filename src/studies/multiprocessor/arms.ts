import { worstOf } from '../../model/distribution';
import { groupBy } from '../../search/collections';
import { reachable } from '../../search/graph';
import { loadOf, type System } from './system';

export interface Labelling {
  /** The earliest stage in which each task can run. */
  labels: Int32Array;
  /** The worst-case time of each task together with its predecessors of the same label. */
  coneTimes: Float64Array;
}

/** Section 4.2.1: a task joins its latest predecessors if all of them fit in one period, and otherwise follows them. */
export function* labelTasks(system: System, period: number): Generator<null, Labelling> {
  const labels = new Int32Array(system.tasks.length);
  const coneTimes = new Float64Array(system.tasks.length);
  // Section 4.2.4: back edges are left out here, and checked when stages are assigned.
  const producers = system.incoming.map((edges) =>
    edges.filter(({ distance }) => distance === 0).map(({ from }) => from),
  );
  let work = 0;
  for (const task of system.order) {
    const latest = producers[task].reduce((most, producer) => Math.max(most, labels[producer]), 0);
    const cone = reachable([task], (member) =>
      producers[member].filter((producer) => labels[producer] === latest),
    );
    const load = loadOf(system, cone, (other) => !cone.has(other));
    const fits = cone.size === 1 || system.periodFor(load) <= period;
    labels[task] = fits ? latest : latest + 1;
    coneTimes[task] = worstOf(fits ? load : system.tasks[task].time);
    if ((work += cone.size * load.length) > 20_000) {
      work = 0;
      yield null;
    }
  }
  return { labels, coneTimes };
}

/**
 * Section 4.2.2: a cluster is a root with its predecessors of the same label. Legalisation leaves a shared task
 * in the cluster that it sends the most to; the paper is silent on ties, and here the heavier cluster wins.
 */
export function clusterTasks(system: System, { labels, coneTimes }: Labelling): number[][] {
  const rootOf = new Int32Array(system.tasks.length);
  for (const task of system.order.toReversed()) {
    const sent = new Map<number, number>();
    for (const edge of system.outgoing[task]) {
      if (edge.distance === 0 && labels[edge.to] === labels[task])
        sent.set(rootOf[edge.to], (sent.get(rootOf[edge.to]) ?? 0) + system.transferTime(edge));
    }
    rootOf[task] =
      [...sent].sort((a, b) => b[1] - a[1] || coneTimes[b[0]] - coneTimes[a[0]]).at(0)?.[0] ?? task;
  }
  return [...groupBy(system.order, (task) => rootOf[task]).values()];
}
