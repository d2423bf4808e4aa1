/** The items offered so far that no other beats, where every cost is to be minimised. Of equals the first stays. */
export class ParetoArchive<Item> {
  private entries: { item: Item; costs: readonly number[] }[] = [];

  get items(): Item[] {
    return this.entries.map(({ item }) => item);
  }

  /** Whether an item of these costs would be kept. */
  admits(costs: readonly number[]): boolean {
    return !this.entries.some((entry) => isNoWorse(entry.costs, costs));
  }

  offer(item: Item, costs: readonly number[]): boolean {
    if (!this.admits(costs)) return false;
    this.entries = [...this.entries.filter((entry) => !isNoWorse(costs, entry.costs)), { item, costs }];
    return true;
  }
}

const isNoWorse = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((cost, axis) => cost <= b[axis]);
