import { range } from '../../search/collections';
import { choicesAt, type Staircase, StaircasePool } from '../../search/staircase';
import type { Instance, Option, Plan } from './instance';
import { firstWhere } from './selection';

/** Area, makespan and the set of jobs on the first processor, in turn. Areas rise and makespans fall. */
type Front = Float64Array;
const STRIDE = 3;

/** Only fronts that grow exponentially come near this. */
const MOST_POINTS = 6_000_000;
const WORK_PER_PAUSE = 300_000;

class TooLarge extends Error {}

/** Dynamic programming over sets of jobs, as bits: the front of a set on the processors from some one on. */
class SubsetSearch {
  private readonly pool = new StaircasePool<Option>();
  /** By kind and set. Merits are times, negated. */
  private readonly loads = new Map<Option[][], (Staircase<Option> | undefined)[]>();
  private readonly fronts: Front[][];
  private points = 0;
  private work = 0;

  constructor(private readonly instance: Instance) {
    this.fronts = instance.map(() => []);
  }

  *tabulateLoads(): Generator<null, void> {
    for (const byJob of new Set(this.instance)) {
      const loads: (Staircase<Option> | undefined)[] = [this.pool.origin()];
      for (let set = 1; set < 1 << byJob.length; set++) {
        const job = 31 - Math.clz32(set);
        const rest = loads[set ^ (1 << job)];
        for (const option of rest ? byJob[job] : []) {
          const before = loads[set];
          loads[set] = rest && this.pool.merge(before, rest, option.area, -option.time, option);
          if (before) this.pool.release(before);
        }
        this.count(loads[set]?.size ?? 0);
        if (set % 64 === 0) yield null;
      }
      this.loads.set(byJob, loads);
    }
  }

  private count(points: number): void {
    if ((this.points += points) > MOST_POINTS) throw new TooLarge();
  }

  private loadOf(processor: number, set: number): Staircase<Option> | undefined {
    return this.loads.get(this.instance[processor])?.[set];
  }

  *frontOf(processor: number, set: number): Generator<null, Front> {
    const { instance, fronts } = this;
    if (set === 0) return Float64Array.of(0, 0, 0);
    const isLast = processor === instance.length - 1;
    // Among like processors, the first might as well take the first job.
    const required = isLast
      ? set
      : instance.slice(processor).every((byJob) => byJob === instance[processor])
        ? set & -set
        : 0;
    const free = set ^ required;
    let front: number[] = [];
    for (let extra = free, isDone = false; !isDone; isDone = extra === 0, extra = (extra - 1) & free) {
      const own = extra | required;
      const load = this.loadOf(processor, own);
      if (!load) continue;
      const rest = fronts[processor + 1]?.[set ^ own] ?? (yield* this.frontOf(processor + 1, set ^ own));
      front = withSplit(front, load, rest, own);
      if ((this.work += front.length + 20) < WORK_PER_PAUSE) continue;
      this.work = 0;
      yield null;
    }
    this.count(front.length / STRIDE);
    return (fronts[processor][set] = Float64Array.from(front));
  }

  planFor(all: number, makespan: number): Plan {
    let set = all;
    return this.fronts.map((fronts, processor) => {
      if (set === 0) return [];
      const front = fronts[set];
      const own =
        front[STRIDE * firstWhere(front.length / STRIDE, (at) => front[STRIDE * at + 1] <= makespan) + 2];
      const load = this.loadOf(processor, own);
      set ^= own;
      return load
        ? choicesAt(
            load.trace,
            firstWhere(load.size, (at) => -load.points[2 * at + 1] <= makespan),
          )
        : [];
    });
  }
}

/** Adds to a front the designs with `own` on the first processor: areas add, and the slower side sets the makespan. */
function withSplit(front: number[], { points, size }: Staircase<Option>, rest: Front, own: number): number[] {
  const merged: number[] = [];
  let [least, old] = [Infinity, 0];
  const keepOldUpTo = (area: number, makespan: number): void => {
    for (
      ;
      old < front.length && (front[old] < area || (front[old] === area && front[old + 1] <= makespan));
      old += STRIDE
    )
      if (front[old + 1] < least) merged.push(front[old], (least = front[old + 1]), front[old + 2]);
  };
  for (let here = 0, there = 0; here < 2 * size && there < rest.length;) {
    const time = -points[here + 1];
    const area = points[here] + rest[there];
    const makespan = Math.max(time, rest[there + 1]);
    keepOldUpTo(area, makespan);
    if (makespan < least) merged.push(area, (least = makespan), own);
    if (rest[there + 1] === makespan) there += STRIDE;
    if (time === makespan) here += 2;
  }
  keepOldUpTo(Infinity, 0);
  return merged;
}

/** Every plan on the true front, from the smallest up; null if there are too many to hold. */
export function* exactPlans(instance: Instance): Generator<null, Plan[] | null> {
  const jobs = instance[0].length;
  const used = instance.slice(0, jobs * new Set(instance).size);
  const search = new SubsetSearch(used);
  const all = (1 << jobs) - 1;
  try {
    yield* search.tabulateLoads();
    const front = yield* search.frontOf(0, all);
    const idle = range(instance.length - used.length).map((): Option[] => []);
    return range(front.length / STRIDE).map((point) => [
      ...search.planFor(all, front[STRIDE * point + 1]),
      ...idle,
    ]);
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}
