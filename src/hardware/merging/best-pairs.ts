import { cached, sum } from '../../search/collections';
import { DisjointSets } from '../../search/graph';
import { MinHeap } from '../../search/min-heap';
import type { Datapath } from './datapath';
import type { DatapathMerger, Merge } from './merge';

/** Owners whose datapaths are merged come under one controller. They are numbered from 0. */
export interface OwnedDatapath {
  datapath: Datapath;
  owner: number;
}

export interface MergePlan {
  /** In order. Each joins the datapaths that by then hold these two of the given ones. */
  pairs: [number, number][];
  /** After paying for the controllers. */
  savedUm2: number;
}

interface Pair {
  first: number;
  second: number;
  /** Until it is set, the pair is queued by a bound on its saving. */
  merge?: Merge;
}

/** In units handled; a few milliseconds. */
const WORK_PER_PAUSE = 4000;
/** A unit of the host is only copied and indexed, while one of the guest is compared with its rivals. */
const HOST_WORK = 0.1;
const QUEUE_WORK = 0.25;

/** Cayman's section III-E: merges the pair that saves most, again and again, until none saves anything. */
export class BestPairSearch {
  /** All that it has done so far. It does not depend on what the merger remembers from elsewhere. */
  work = 0;
  private pausedAt = 0;
  private readonly priced = new Set<Merge>();
  private readonly inventories = new Map<Datapath, Map<string, number>>();

  constructor(private readonly merger: DatapathMerger) {}

  /**
   * A pair is priced only once a bound on its saving leads the queue, and a datapath is paired with the
   * others only once its whole area does. The result is that of pricing every pair at every step.
   */
  *plan(given: readonly OwnedDatapath[]): Generator<null, MergePlan> {
    const live = given.map(({ datapath, owner }, member) => ({ datapath, owner, member }));
    const controllers = new DisjointSets(given.reduce((most, { owner }) => Math.max(most, owner + 1), 0));
    const paired = new Set<number>();
    const queue = new MinHeap();
    const entries: (Pair | number)[] = [];
    const enqueue = (entry: Pair | number, savedUm2: number): void => {
      this.work += QUEUE_WORK;
      if (savedUm2 > 0) queue.push(entries.push(entry) - 1, -savedUm2);
    };
    const introduce = (index: number): void =>
      enqueue(index, sum(this.inventoryOf(live[index].datapath).values(), Number));
    live.forEach((_, index) => introduce(index));

    const plan: MergePlan = { pairs: [], savedUm2: 0 };
    let notWorthController: Pair[] = [];
    while (queue.size > 0) {
      if (this.work > this.pausedAt + WORK_PER_PAUSE) {
        this.pausedAt = this.work;
        yield null;
      }
      const entry = entries[queue.pop()];
      if (typeof entry === 'number') {
        for (const first of paired)
          enqueue({ first, second: entry }, this.boundUm2(live[first].datapath, live[entry].datapath));
        paired.add(entry);
        continue;
      }
      if (!paired.has(entry.first) || !paired.has(entry.second)) continue;
      const [first, second] = [live[entry.first], live[entry.second]];
      if (!entry.merge) {
        entry.merge = this.price(first.datapath, second.datapath);
        enqueue(entry, entry.merge.savedUm2);
        continue;
      }
      const isApart = controllers.find(first.owner) !== controllers.find(second.owner);
      const savedUm2 = entry.merge.savedUm2 - (isApart ? this.merger.prices.controllerUm2 : 0);
      if (savedUm2 < 1) {
        if (isApart) notWorthController.push(entry);
        continue;
      }
      plan.pairs.push([first.member, second.member]);
      plan.savedUm2 += savedUm2;
      paired.delete(entry.first);
      paired.delete(entry.second);
      introduce(live.push({ ...first, datapath: entry.merge.datapath }) - 1);
      if (!isApart) continue;
      controllers.join(first.owner, second.owner);
      for (const pair of notWorthController) enqueue(pair, pair.merge?.savedUm2 ?? 0);
      notWorthController = [];
    }
    return plan;
  }

  private price(first: Datapath, second: Datapath): Merge {
    const merge = this.merger.merge(first, second);
    if (!this.priced.has(merge)) this.work += merge.guest.units.length + HOST_WORK * merge.host.units.length;
    this.priced.add(merge);
    return merge;
  }

  /** The area of each kind of unit. */
  private inventoryOf(datapath: Datapath): Map<string, number> {
    return cached(this.inventories, datapath, () => {
      const inventory = new Map<string, number>();
      for (const unit of datapath.units) {
        const areaUm2 = unit.kind === null ? 0 : this.merger.prices.unitUm2(unit);
        if (unit.kind !== null && areaUm2 > 0)
          inventory.set(unit.kind, (inventory.get(unit.kind) ?? 0) + areaUm2);
      }
      this.work += HOST_WORK * datapath.units.length;
      return inventory;
    });
  }

  /** Sharing a unit saves at most the smaller of the two. */
  private boundUm2(first: Datapath, second: Datapath): number {
    const others = this.inventoryOf(first);
    return sum(this.inventoryOf(second), ([kind, areaUm2]) => Math.min(areaUm2, others.get(kind) ?? 0));
  }
}
