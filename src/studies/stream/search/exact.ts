import { mostBy } from '../../../search/collections';
import { firstLoopOf, type Group, type GroupPricer, type Ranges } from './groups';
import { buffersFor, fastestPlan, type Instance, type Plan } from './instance';

/** A part of the search space. */
interface Node extends Ranges {
  /** By array, the buffers that are paid for, and the most that it may have. */
  paid: number[];
  most: number[];
  /** By set of loops, a lower bound on its accelerator, and the options that reached it when it was last priced. */
  bounds: Float64Array;
  groups: (Group | undefined)[];
}

const TOLERANCE = 1e-10;
const WORK_PER_PAUSE = 200_000;

/**
 * Without buffers, a dynamic program over sets of loops is exact. With them it is a bound, and where its answer
 * needs a buffer that is not yet paid for, the search branches: pay, or narrow the intervals along that array.
 */
export class ExactSearch {
  best: Plan;
  private bestCost = Infinity;
  private readonly all: number;
  private readonly cheapest: Float64Array;
  private readonly firstGroup: Int32Array;
  private readonly floors: Float64Array;
  private readonly loads: Float64Array;
  private readonly totals: Float64Array;
  private nextPause = 0;

  constructor(
    private readonly instance: Instance,
    private readonly pricer: GroupPricer,
    private readonly period: number,
    private readonly mostWork: number,
  ) {
    this.best = fastestPlan(instance);
    this.all = (1 << instance.options.length) - 1;
    this.firstGroup = new Int32Array(this.all + 1);
    [this.cheapest, this.floors, this.loads, this.totals] = [0, 1, 2, 3].map(
      () => new Float64Array(this.all + 1),
    );
  }

  /** Returns whether `best` is proved. */
  *run(): Generator<null, boolean> {
    const { options, arrays, sharedCost } = this.instance;
    const open: Node[] = [
      {
        low: options.map(() => 0),
        high: options.map((own) => own.findLastIndex(({ cycles }) => cycles <= this.period)),
        paid: arrays.map(() => 1),
        most: arrays.map(() => Infinity),
        bounds: this.floors.map((_, set) => sharedCost * this.pricer.leastSum(set, this.period) || 0),
        groups: [],
      },
    ];
    for (let node = open.pop(); node; node = open.pop()) {
      if (this.narrow(node)) open.push(...this.expand(node));
      if (this.pricer.work > this.mostWork) return open.length === 0;
      if (this.pricer.work < this.nextPause) continue;
      this.nextPause = this.pricer.work + WORK_PER_PAUSE;
      yield null;
    }
    return true;
  }

  /** Pays for the buffers that even the fastest options need, and drops the options that would need too many. */
  private narrow({ low, high, paid, most }: Node): boolean {
    const { instance, period } = this;
    return instance.arrays.every(({ spans }, array) => {
      paid[array] = Math.max(paid[array], buffersFor(instance, array, low, period));
      if (paid[array] > most[array]) return false;
      for (const { loop } of most[array] < Infinity ? spans.flat() : [])
        while (buffersFor(instance, array, low.with(loop, high[loop]), period) > most[array]) high[loop]--;
      return true;
    });
  }

  private raiseBounds({ low, high, bounds }: Node): void {
    const { options, sharing, sharedCost } = this.instance;
    const { floors, loads, totals } = this;
    for (let set = 1; set <= this.all; set++) {
      const loop = firstLoopOf(set);
      const rest = set & (set - 1);
      const { cost } = options[loop][high[loop]];
      floors[set] = Math.max(floors[rest], cost);
      totals[set] = totals[rest] + cost;
      loads[set] = loads[rest] + options[loop][low[loop]].cycles;
      const isPossible = loads[set] <= this.period && (sharing || rest === 0);
      bounds[set] = isPossible
        ? Math.max(bounds[set], sharedCost * totals[set] + (1 - sharedCost) * floors[set])
        : Infinity;
    }
    this.pricer.work += this.all;
  }

  /** The cheapest way to split all loops into sets. The first loop's set is chosen last, so only sets without it are tabulated. */
  private split(bounds: Float64Array): number[] {
    const { cheapest, firstGroup, all } = this;
    let steps = 0;
    for (let set = Math.min(2, all); set <= all; set += set === all - 1 ? 1 : 2) {
      const first = set & -set;
      const others = set ^ first;
      let least = bounds[first] + cheapest[others];
      let chosen = first;
      for (let extra = others; extra > 0; extra = (extra - 1) & others, steps++) {
        const cost = bounds[extra | first] + cheapest[others ^ extra];
        if (cost >= least) continue;
        least = cost;
        chosen = extra | first;
      }
      cheapest[set] = least;
      firstGroup[set] = chosen;
    }
    this.pricer.work += steps / 8;
    const sets: number[] = [];
    for (let set = all; set > 0; set ^= firstGroup[set]) sets.push(firstGroup[set]);
    return sets;
  }

  /** The best plan if buffers beyond those paid for were free. Sets are priced only once the split wants them. */
  private relax(node: Node, allowance: number): Plan | null {
    const { low, high, bounds, groups } = node;
    const isCurrent = (set: number): boolean =>
      groups[set]?.picks.every(
        (pick, loop) => !((set >> loop) & 1) || (pick >= low[loop] && pick <= high[loop]),
      ) ?? false;
    this.raiseBounds(node);
    for (;;) {
      const sets = this.split(bounds);
      if (this.cheapest[this.all] >= allowance) return null;
      const stale = sets.filter((set) => !isCurrent(set));
      for (const set of stale)
        bounds[set] = (groups[set] = this.pricer.price(set, node, this.period, this.floors)).cost;
      if (stale.length > 0) continue;
      const labels = low.map((_, loop) => sets.find((set) => (set >> loop) & 1) ?? 0);
      return { groups: labels, picks: labels.map((set, loop) => groups[set]?.picks[loop] ?? 0) };
    }
  }

  private expand(node: Node): Node[] {
    const { instance, period } = this;
    const { arrays, options } = instance;
    const { low, high, paid, most } = node;
    const costOf = (counts: number[]): number =>
      counts.reduce((total, count, array) => total + count * arrays[array].cost, 0);
    const plan = this.relax(node, this.bestCost * (1 - TOLERANCE) - costOf(paid));
    if (!plan) return [];
    const needed = arrays.map((_, array) => buffersFor(instance, array, plan.picks, period));
    const cost = this.cheapest[this.all] + costOf(needed);
    if (cost < this.bestCost) [this.best, this.bestCost] = [plan, cost];

    const child = (changes: Partial<Node>): Node => ({
      ...{ low: [...low], high: [...high], paid: [...paid], most },
      ...{ bounds: node.bounds.slice(), groups: node.groups.slice(), ...changes },
    });
    const unpaid = [...arrays.keys()].filter(
      (array) => needed[array] > paid[array] && arrays[array].cost > 0,
    );
    const over = unpaid.find((array) => needed[array] > most[array]);
    if (over !== undefined) {
      const slack = (loop: number): number =>
        options[loop][plan.picks[loop]].cycles - options[loop][low[loop]].cycles;
      const { loop } = arrays[over].spans.flat().reduce((a, b) => (slack(b.loop) > slack(a.loop) ? b : a));
      return [
        child({ high: high.with(loop, plan.picks[loop] - 1) }),
        child({ low: low.with(loop, plan.picks[loop]) }),
      ];
    }
    if (unpaid.length === 0) return [];
    const array = mostBy(unpaid, (each) => arrays[each].cost);
    return [
      child({ paid: paid.with(array, paid[array] + 1) }),
      child({ most: most.with(array, paid[array]) }),
    ];
  }
}
