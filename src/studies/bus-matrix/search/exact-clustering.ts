import { groupBy, range, sum } from '../../../search/collections';
import { DisjointSets } from '../../../search/graph';
import { ascending } from '../platform';
import {
  busesFor,
  type Clustering,
  completeGreedily,
  costOfGroups,
  countingBound,
  mastersIn,
} from './clustering';

export interface ClusteringResult {
  groups: number[][];
  /** Equal to the cost of the groups when they are proved the best. */
  lowerBound: number;
}

/** A place for an item: the bound that it leaves, and, to break ties, about how many buses it adds. */
interface Option {
  cluster: number;
  bound: number;
  added: number;
}

/** `start` gives the first design in hand, and `cut` says that an item has no further place under the cost. */
export interface SearchEvent {
  kind: 'start' | 'place' | 'cut';
  /** The items before this one are in `members`; once placed, so is it. */
  item: number;
  members: readonly (readonly number[])[];
  bound: number;
  /** Of the best clustering before this event. */
  cost: number;
}

export interface PlacementWatcher {
  /** For each independent part, whose items are numbered by their place in `order`. */
  part(order: readonly number[]): (event: SearchEvent) => void;
  end(result: ClusteringResult): void;
}

const STEPS_PER_PAUSE = 100_000;

/** Items placed in order, with a bound on every completion that is kept up to date master by master. */
class PartialClustering {
  readonly members: number[][] = [];
  bound = 0;
  steps = 0;
  private readonly loads: number[] = [];
  private readonly masterLists: number[][] = [];
  /** For each cluster and master, how many of the cluster's items the master reaches. */
  private readonly uses: Int32Array[] = [];
  /** For each master: its buses so far, and their load plus that of its items still to place. */
  private readonly buses: Int32Array;
  private readonly demand: Float64Array;
  private readonly marked: Uint8Array;

  constructor(
    private readonly problem: Clustering,
    private readonly masterCount: number,
  ) {
    this.buses = new Int32Array(masterCount);
    this.demand = new Float64Array(masterCount);
    this.marked = new Uint8Array(masterCount);
    for (const { masters, load } of problem.items) for (const master of masters) this.demand[master] += load;
    this.bound = countingBound(problem);
  }

  private rise(master: number, moreBuses: number, moreLoad: number): number {
    const { capacity } = this.problem;
    const buses = this.buses[master];
    const demand = this.demand[master];
    return (
      Math.max(buses + moreBuses, busesFor(demand + moreLoad, capacity)) -
      Math.max(buses, busesFor(demand, capacity))
    );
  }

  /** Each cluster that could take the item, the last being a new one, that leaves the bound under `limit`. Best last. */
  options(item: number, limit: number): Option[] {
    const { items, capacity, allows } = this.problem;
    const { masters, load } = items[item];
    const options: Option[] = [];
    for (const master of masters) this.marked[master] = 1;
    for (let cluster = 0; cluster <= this.members.length; cluster++) {
      const isNew = cluster === this.members.length;
      this.steps++;
      if (!isNew && this.loads[cluster] + load > capacity) continue;
      let bound = this.bound;
      let added = 0;
      for (const master of masters) {
        if (!isNew && this.uses[cluster][master] > 0) continue;
        bound += this.rise(master, 1, isNew ? 0 : this.loads[cluster]);
        added++;
      }
      this.steps += masters.length;
      if (bound >= limit) continue;
      if (!isNew) {
        for (const master of this.masterLists[cluster])
          if (!this.marked[master]) bound += this.rise(master, 0, load);
        this.steps += this.masterLists[cluster].length;
        if (bound >= limit) continue;
        if (allows) this.steps += 100;
        if (allows && !allows([...this.members[cluster], item])) continue;
      }
      const option = { cluster, bound, added: isNew ? added - 0.5 : added };
      let at = options.length;
      for (; at > 0 && (options[at - 1].bound - bound || options[at - 1].added - option.added) <= 0; at--)
        options[at] = options[at - 1];
      options[at] = option;
    }
    for (const master of masters) this.marked[master] = 0;
    return options;
  }

  place(item: number, cluster: number): void {
    const { masters, load } = this.problem.items[item];
    if (cluster === this.members.length) {
      this.members.push([]);
      this.loads[cluster] = 0;
      this.masterLists[cluster] ??= [];
      this.uses[cluster] ??= new Int32Array(this.masterCount);
    }
    for (const master of this.masterLists[cluster]) this.demand[master] += load;
    for (const master of masters) {
      if (this.uses[cluster][master]++ > 0) this.demand[master] -= load;
      else {
        this.masterLists[cluster].push(master);
        this.buses[master]++;
        this.demand[master] += this.loads[cluster];
      }
    }
    this.loads[cluster] += load;
    this.members[cluster].push(item);
  }

  /** Undoes the latest `place`. */
  remove(item: number, cluster: number, loadBefore: number): void {
    const { masters, load } = this.problem.items[item];
    this.loads[cluster] = loadBefore;
    for (const master of masters) {
      if (--this.uses[cluster][master] > 0) this.demand[master] += load;
      else {
        this.masterLists[cluster].pop();
        this.buses[master]--;
        this.demand[master] -= loadBefore;
      }
    }
    for (const master of this.masterLists[cluster]) this.demand[master] -= load;
    this.members[cluster].pop();
    if (this.members[cluster].length === 0) this.members.pop();
  }

  loadOn(cluster: number): number {
    return cluster < this.members.length ? this.loads[cluster] : 0;
  }
}

/** Depth first, for something cheaper than `start` and no cheaper than `floor`. Masters are numbered from 0. */
function* branchAndBound(
  problem: Clustering,
  start: number[][],
  floor: number,
  mostSteps: number,
  watch?: (event: SearchEvent) => void,
): Generator<null, ClusteringResult & { steps: number }> {
  const { items } = problem;
  const state = new PartialClustering(problem, mastersIn(items, range(items.length)).length);
  const lowerBound = Math.max(floor, state.bound);
  let [groups, cost] = [start, costOfGroups(problem, start)];
  watch?.({ kind: 'start', item: 0, members: start, bound: lowerBound, cost });
  const frames = [{ options: state.options(0, cost), cluster: -1, loadBefore: 0 }];
  const searchUntil = (limit: number): void => {
    while (frames.length > 0 && cost > lowerBound && state.steps < limit) {
      const item = frames.length - 1;
      const frame = frames[item];
      if (frame.cluster >= 0) state.remove(item, frame.cluster, frame.loadBefore);
      const option = frame.options.pop();
      if (!option || option.bound >= cost) {
        watch?.({ kind: 'cut', item, members: state.members, bound: cost, cost });
        frames.pop();
        continue;
      }
      frame.cluster = option.cluster;
      frame.loadBefore = state.loadOn(option.cluster);
      state.place(item, option.cluster);
      state.bound = option.bound;
      watch?.({ kind: 'place', item, members: state.members, bound: option.bound, cost });
      if (item + 1 < items.length)
        frames.push({ options: state.options(item + 1, cost), cluster: -1, loadBefore: 0 });
      else {
        groups = state.members.map((members) => [...members]);
        cost = costOfGroups(problem, groups);
      }
    }
  };
  while (frames.length > 0 && cost > lowerBound && state.steps < mostSteps) {
    searchUntil(state.steps + STEPS_PER_PAUSE);
    yield null;
  }
  return { groups, lowerBound: frames.length === 0 ? cost : lowerBound, steps: state.steps };
}

/** Items that no chain of masters joins gain nothing from sharing a cluster. Smallest first. */
function independentParts({ items }: Clustering): number[][] {
  const sets = new DisjointSets(items.length);
  const reached = items.flatMap(({ masters }, item) => masters.map((master) => ({ master, item })));
  for (const own of groupBy(reached, ({ master }) => master).values())
    for (const { item } of own) sets.join(own[0].item, item);
  return [...groupBy(items.keys(), (item) => sets.find(item)).values()].sort((a, b) => a.length - b.length);
}

/** The fewest buses, proved unless the steps run out. `floor` is a lower bound that is known already. */
export function* clusterExactly(
  problem: Clustering,
  {
    start = completeGreedily(problem),
    floor = 0,
    mostSteps,
    watch,
  }: { start?: number[][]; floor?: number; mostSteps: number; watch?: PlacementWatcher },
): Generator<null, ClusteringResult> {
  const { items, capacity, allows } = problem;
  const parts = independentParts(problem);
  const results: ClusteringResult[] = [];
  let stepsLeft = mostSteps;
  for (const part of parts) {
    const weight = (item: number): number => items[item].masters.length * (items[item].load + capacity / 8);
    const order = part.toSorted((a, b) => weight(b) - weight(a));
    const numbers = new Map(mastersIn(items, part).map((master, index) => [master, index]));
    const original = (members: readonly number[]): number[] => ascending(members.map((item) => order[item]));
    const own: Clustering = {
      items: order.map((item) => ({
        load: items[item].load,
        masters: items[item].masters.map((master) => numbers.get(master) ?? 0),
      })),
      capacity,
      allows: allows && ((members) => allows(original(members))),
    };
    const known = start
      .map((members) => members.map((item) => order.indexOf(item)).filter((item) => item >= 0))
      .filter((members) => members.length > 0);
    // The other parts cost at most what was found for them, so the last must make up the rest of the floor.
    const ownFloor =
      part === parts.at(-1) ? floor - sum(results, ({ groups }) => costOfGroups(problem, groups)) : 0;
    const ownSteps = stepsLeft / (part === parts.at(-1) ? 1 : 2);
    const result = yield* branchAndBound(own, known, ownFloor, ownSteps, watch?.part(order));
    stepsLeft -= result.steps;
    results.push({ groups: result.groups.map(original), lowerBound: result.lowerBound });
  }
  return {
    groups: results.flatMap(({ groups }) => groups),
    lowerBound: Math.max(
      floor,
      sum(results, ({ lowerBound }) => lowerBound),
    ),
  };
}
