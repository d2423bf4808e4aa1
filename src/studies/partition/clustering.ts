import { mostBy } from '../../search/collections';
import type { Closeness, Group } from './closeness';

/** A node of the dendrogram. */
export interface Cluster {
  members: number[];
  /** Of its two children; absent for a leaf. */
  closeness?: number;
  children: Cluster[];
}

/** Hierarchical clustering: merges the two closest groups until `count` are left, or no two may be merged. */
export function* cluster(
  metrics: Closeness,
  closenessOf: (a: Group, b: Group) => number,
  count: number,
): Generator<null, Cluster[]> {
  interface Entry {
    tree: Cluster;
    group: Group;
    /** To each entry that was made before it. */
    closeness: Map<Entry, number>;
    nearest?: Entry;
  }
  const entries = new Set<Entry>();
  const best = (entry: Entry): number =>
    entry.nearest ? (entry.closeness.get(entry.nearest) ?? -Infinity) : -Infinity;
  const findNearest = (entry: Entry): void => {
    let most = -Infinity;
    entry.nearest = undefined;
    for (const [other, value] of entry.closeness) if (value > most) [entry.nearest, most] = [other, value];
  };
  const add = (tree: Cluster): void => {
    const group = metrics.groupOf(tree.members);
    const entry: Entry = { tree, group, closeness: new Map() };
    for (const other of entries) entry.closeness.set(other, closenessOf(other.group, group));
    findNearest(entry);
    entries.add(entry);
  };
  for (const item of metrics.items) {
    add({ members: [item], children: [] });
    yield null;
  }
  while (entries.size > count) {
    const one = mostBy([...entries], best);
    const [other, closeness] = [one.nearest, best(one)];
    if (!other) break;
    for (const merged of [one, other]) entries.delete(merged);
    for (const entry of entries) {
      for (const merged of [one, other]) entry.closeness.delete(merged);
      if (entry.nearest === one || entry.nearest === other) findNearest(entry);
    }
    add({
      members: [...other.tree.members, ...one.tree.members],
      closeness,
      children: [other.tree, one.tree],
    });
    yield null;
  }
  return [...entries].map(({ tree }) => tree);
}
