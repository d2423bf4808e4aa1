/**
 * The items that no other beats, where every cost is to be minimised. They come back in lexicographic
 * order of their costs; of items with equal costs the first is kept.
 */
export function nonDominated<T>(items: readonly T[], costsOf: (item: T) => readonly number[]): T[] {
  const ranked = items.map((item) => ({ item, costs: costsOf(item) }));
  ranked.sort((a, b) => compareCosts(a.costs, b.costs));
  const kept: typeof ranked = [];
  for (const entry of ranked) {
    // With two costs the latest survivor is the only one that can dominate.
    const rivals = entry.costs.length <= 2 ? kept.slice(-1) : kept;
    if (!rivals.some((rival) => rival.costs.every((cost, axis) => cost <= entry.costs[axis])))
      kept.push(entry);
  }
  return kept.map((entry) => entry.item);
}

export function compareCosts(a: readonly number[], b: readonly number[]): number {
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return a[axis] < b[axis] ? -1 : 1;
  return 0;
}
