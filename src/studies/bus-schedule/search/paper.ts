import type { PeriodicTransfer } from '../../../model/periodic-transfers';
import { greatestCommonDivisor } from '../../../search/linear-bounds';
import type { Placement, Timings } from './timings';

/** Slices tried in one branch and bound, once it has a schedule, times the transfers that each is checked against. */
const WORK = { cluster: 200_000, merging: 60_000 };

/** Step 1: cycles that divide each other go together; then clusters in which every two cycles have a common divisor. */
export function generateClusters(transfers: readonly PeriodicTransfer[]): number[][] {
  const gather = (groups: number[][], suits: (a: number, b: number) => boolean): number[][] => {
    const clusters: number[][] = [];
    for (const group of groups) {
      const home = clusters.find((cluster) =>
        cluster.every((a) => group.every((b) => suits(transfers[a].cycle, transfers[b].cycle))),
      );
      if (home) home.push(...group);
      else clusters.push([...group]);
    }
    return clusters;
  };
  const alone = [...transfers.keys()]
    .sort((a, b) => transfers[a].cycle - transfers[b].cycle)
    .map((transfer) => [transfer]);
  return gather(
    gather(alone, (a, b) => b % a === 0),
    (a, b) => greatestCommonDivisor(a, b) > 1,
  );
}

/** Step 2: depth first, the widest transfers first and immediate timings before stored ones. */
function scheduleTransfers(
  timings: Timings,
  cluster: number[],
  priceOf: (costs: number[]) => number,
  work: number,
): Placement[] {
  const { transfers, all } = timings;
  const order = cluster.toSorted(
    (a, b) => transfers[b].width - transfers[a].width || all[a].length - all[b].length,
  );
  const placed: Placement[] = [];
  let best = { placed: [] as Placement[], cost: Infinity };
  const visit = (): void => {
    const transfer = order.at(placed.length);
    if (transfer === undefined)
      return void (best = { placed: [...placed], cost: priceOf(timings.costsOf(placed)) });
    // The look-ahead prices every timing, and follows the cheapest first.
    const branches = all[transfer].map((timing) => {
      const placement = { timing, line: timings.findSlice(placed, timing) };
      return { placement, cost: priceOf(timings.costsOf([...placed, placement])) };
    });
    work -= branches.length * (placed.length + 4);
    for (const { placement, cost } of branches.sort((a, b) => a.cost - b.cost)) {
      if (cost >= best.cost || (work < 0 && best.cost < Infinity)) return;
      placed.push(placement);
      visit();
      placed.pop();
    }
  };
  visit();
  return best.placed;
}

/** Listing 2. Step 3 merges two buses if, scheduled as one, they need fewer lines. */
export function* synthesise(
  timings: Timings,
  priceOf: (costs: number[]) => number,
): Generator<null, Placement[][]> {
  const widthOf = (bus: Placement[]): number => timings.costsOf(bus)[0];
  const buses: Placement[][] = [];
  for (const cluster of generateClusters(timings.transfers)) {
    let bus = scheduleTransfers(timings, cluster, priceOf, WORK.cluster);
    for (const other of [...buses]) {
      yield null;
      const merged = scheduleTransfers(
        timings,
        [...other, ...bus].map(({ timing }) => timing.transfer),
        priceOf,
        WORK.merging,
      );
      if (widthOf(merged) >= widthOf(bus) + widthOf(other)) continue;
      buses.splice(buses.indexOf(other), 1);
      bus = merged;
    }
    buses.push(bus);
  }
  return buses;
}
