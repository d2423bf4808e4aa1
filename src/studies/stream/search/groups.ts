import { type Staircase, StaircasePool } from '../../../search/staircase';
import type { Instance } from './instance';

/** By loop, the first and the last option that it may still take. */
export interface Ranges {
  low: number[];
  high: number[];
}

/** The cheapest options for the loops of one accelerator. `picks` is indexed by loop. */
export interface Group {
  cost: number;
  picks: number[];
}

export const firstLoopOf = (set: number): number => 31 - Math.clz32(set & -set);

/** Prices multifunction accelerators. A set of loops is a set of bits. */
export class GroupPricer {
  work = 0;
  /** By set, the least sum of costs for each sum of cycles, whatever the ranges and the period. */
  private readonly curves: Staircase<never>[];

  constructor(private readonly instance: Instance) {
    const pool = new StaircasePool<never>();
    this.curves = [pool.origin()];
    for (let set = 1; set < 1 << instance.options.length; set++) {
      let curve: Staircase<never> | undefined;
      for (const { cycles, cost } of instance.options[firstLoopOf(set)]) {
        const before = curve;
        curve = pool.merge(before, this.curves[set & (set - 1)], cycles, -cost, null);
        if (before) pool.release(before);
      }
      if (curve) this.curves[set] = curve;
    }
  }

  leastSum(set: number, cycles: number): number {
    const { points, size } = this.curves[set];
    let [low, high] = [0, size];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (points[2 * middle] <= cycles) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? Infinity : -points[2 * low - 1];
  }

  /** Equations 6 and 13 for one set, by depth-first search. `floors` holds, by set, the least that its dearest loop costs. */
  price(all: number, { low, high }: Ranges, period: number, floors: Float64Array): Group {
    const { options, sharedCost } = this.instance;
    const picks = [...low];
    let best: Group = { cost: Infinity, picks };
    const visit = (set: number, room: number, total: number, dearest: number): void => {
      this.work++;
      const bound =
        sharedCost * (total + this.leastSum(set, room)) + (1 - sharedCost) * Math.max(dearest, floors[set]);
      if (!(bound < best.cost)) return;
      if (set === 0) return void (best = { cost: bound, picks: [...picks] });
      const loop = firstLoopOf(set);
      for (picks[loop] = high[loop]; picks[loop] >= low[loop]; picks[loop]--) {
        const { cycles, cost } = options[loop][picks[loop]];
        if (cycles <= room) visit(set & (set - 1), room - cycles, total + cost, Math.max(dearest, cost));
      }
    };
    visit(all, period, 0, 0);
    return best;
  }
}
