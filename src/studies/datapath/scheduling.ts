import { type Claim, Placer } from '../../hardware/placement';
import { placeOnce } from '../../hardware/list-scheduler';
import { cached, groupBy, largest, range } from '../../search/collections';
import { seededRandom } from '../../search/random';
import { type Allocation, byResource, RESOURCES } from './design';
import type { Block, Task } from './machine';
import { histogramsOf, lengthOf, registersOf, type Starts } from './occupancy';

export interface Scheduled {
  starts: Starts;
  length: number;
  peaks: Allocation;
  registers: number;
  /** As a design has it. */
  byId: Record<string, number>;
}

const claimsOf = ({ unit, occupancy, latency, reads, writes }: Task): Claim[] =>
  [
    { resource: unit, amount: 1, offset: 0, cycles: occupancy },
    { resource: 'readPorts', amount: reads, offset: 0, cycles: 1 },
    { resource: 'writePorts', amount: writes, offset: latency - 1, cycles: 1 },
  ].filter(({ amount }) => amount > 0);

/** With time running backwards, the tasks are numbered from the last. */
function placerOf({ graph, tasks }: Block, isBackward: boolean): Placer {
  const last = tasks.length - 1;
  const ordered = isBackward ? tasks.toReversed() : tasks;
  const edges = tasks.flatMap(({ after }, to) =>
    after.map((from) => ({
      ...(isBackward ? { from: last - to, to: last - from } : { from, to }),
      port: null,
      distance: 0,
    })),
  );
  const timings = ordered.map((task) => ({
    cycles: task.latency,
    delayPs: 0,
    occupancy: task.occupancy,
    claims: claimsOf(task).map((claim) =>
      isBackward ? { ...claim, offset: task.latency - claim.offset - claim.cycles } : claim,
    ),
  }));
  return new Placer({
    graph: { nodes: ordered.map(({ node }) => graph.nodes[node]), edges },
    timings,
    periodPs: 1,
    limits: new Map(),
  });
}

/** Schedules one block on any allocation, and remembers the results. */
class BlockScheduler {
  readonly asLate: Scheduled;
  readonly asSoon: Scheduled;
  private readonly placers: Placer[];
  private readonly criticalFirst: (readonly number[])[];
  private readonly known = new Map<string, Scheduled>();

  constructor(readonly block: Block) {
    this.placers = [placerOf(block, false), placerOf(block, true)];
    this.criticalFirst = this.placers.map(({ order }) => order);
    [this.asSoon, this.asLate] = [0, 1].map((side) =>
      this.describe(this.place(side, new Map(), this.criticalFirst[side])),
    );
  }

  /** With 0 tries, one pass of list scheduling. Each try perturbs the best order, and packs it backwards and forwards. */
  schedule(allocation: Allocation, tries: number): Scheduled {
    // More than it takes to start everything at once makes no difference.
    const limits = new Map(
      RESOURCES.map((each) => [
        each,
        allocation[each] < this.asSoon.peaks[each] ? allocation[each] : Infinity,
      ]),
    );
    const key = `${[...limits.values()].join()} ${tries}`;
    return cached(this.known, key, () => {
      const isFree = [...limits.values()].every((limit) => limit === Infinity);
      if (isFree) return this.asSoon;
      const real = new Map(
        RESOURCES.map((each) => [each, Math.min(allocation[each], this.asSoon.peaks[each])]),
      );
      const first = this.place(0, real, this.criticalFirst[0]);
      return this.describe(tries > 0 ? this.improve(first, real, tries) : first);
    });
  }

  /** The critical path; or, for some resource, the tasks that can neither start before a cycle nor end after another. */
  lowerBound(allocation: Allocation): number {
    const { tasks } = this.block;
    const [early, late] = [this.asSoon.starts, this.asLate.starts];
    let bound = this.asSoon.length;
    const windows = tasks.flatMap((task, index) =>
      claimsOf(task).map((claim) => ({
        ...claim,
        head: early[index] + claim.offset,
        tail: this.asSoon.length - late[index] - claim.offset - claim.cycles,
      })),
    );
    for (const [resource, claims] of groupBy(windows, (claim) => claim.resource)) {
      const count = allocation[resource as keyof Allocation];
      claims.sort((a, b) => b.tail - a.tail);
      for (const head of new Set(claims.map((claim) => claim.head))) {
        let amount = 0;
        for (const claim of claims) {
          if (claim.head < head) continue;
          amount += claim.amount;
          bound = Math.max(bound, head + Math.ceil(amount / count) * claim.cycles + claim.tail);
        }
      }
    }
    return bound;
  }

  private improve(first: Starts, limits: Map<string, number>, tries: number): Starts {
    const { tasks } = this.block;
    const bound = this.lowerBound(byResource((resource) => limits.get(resource) ?? 0));
    const random = seededRandom(tasks.length);
    let [best, length] = [first, lengthOf(this.block, first)];
    for (let attempt = 0; attempt < tries && length > bound; attempt++) {
      // Every fourth try starts afresh from the critical path, to leave a rut.
      const from = attempt % 4 === 3 ? this.asLate.starts : best;
      const spread = attempt === 0 ? 0 : 1 + (random.next() * length) / 3;
      const keys: number[] = [];
      tasks.forEach(({ after }, task) =>
        keys.push(largest(after, (earlier) => keys[earlier], from[task] + spread * random.next())),
      );
      let starts = this.place(
        0,
        limits,
        range(tasks.length).sort((a, b) => keys[a] - keys[b] || a - b),
      );
      starts = this.place(0, limits, this.orderOf(this.place(1, limits, this.orderOf(starts, 1)), 0));
      if (lengthOf(this.block, starts) <= length) [best, length] = [starts, lengthOf(this.block, starts)];
    }
    return best;
  }

  private orderOf(starts: Starts, side: number): number[] {
    const { tasks } = this.block;
    const last = tasks.length - 1;
    const keys = tasks.map((_, task) =>
      side === 0 ? starts[task] : -starts[last - task] - tasks[last - task].latency,
    );
    return range(tasks.length).sort((a, b) => keys[a] - keys[b]);
  }

  private place(side: number, limits: Map<string, number>, order: readonly number[]): Starts {
    this.placers[side].order = order;
    const { startPs, finishPs, length } = placeOnce(this.placers[side], limits);
    return side === 0 ? startPs : finishPs.reverse().map((finish) => length - finish);
  }

  private describe(starts: Starts): Scheduled {
    const histograms = histogramsOf(this.block, starts);
    return {
      starts,
      length: lengthOf(this.block, starts),
      peaks: byResource((resource) => largest(histograms[resource], Number)),
      registers: registersOf(this.block, starts),
      byId: Object.fromEntries(this.block.tasks.map(({ id }, task) => [id, starts[task]])),
    };
  }
}

const schedulers = new WeakMap<Block, BlockScheduler>();

export const schedulerOf = (block: Block): BlockScheduler =>
  cached(schedulers, block, () => new BlockScheduler(block));
