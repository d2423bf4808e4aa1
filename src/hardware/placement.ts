import type { DataflowEdge, DataflowGraph } from '../model/dataflow';
import { cached } from '../search/collections';

export interface Timing {
  /** 0 for a combinational operation. Any other starts at a clock edge, from registers. */
  cycles: number;
  /** The delay of a combinational operation, at most one period. */
  delayPs: number;
  /** What it needs one of, for `occupancy` cycles. Only clocked operations take a resource. */
  resource?: string;
  occupancy: number;
  /** For an operation that needs several things, such as ports, in place of `resource`. Not for modulo schedules. */
  claims?: readonly Claim[];
}

/** So many of a resource, for `cycles` from `offset` cycles after the start. */
export interface Claim {
  resource: string;
  amount: number;
  offset: number;
  cycles: number;
}

export interface SchedulingProblem {
  graph: DataflowGraph;
  timings: readonly Timing[];
  periodPs: number;
  /** How many there are of a resource. Of any other, the scheduler uses as few as it can. */
  limits: ReadonlyMap<string, number>;
}

export interface Schedule {
  startPs: Float64Array;
  finishPs: Float64Array;
  /** Cycles from the first start to the last finish. */
  length: number;
  /** The most of each resource in use at once. */
  units: Map<string, number>;
}

/** Timings are objects of many shapes, which are slow to read in a loop. These all have one. */
interface Task extends Pick<Timing, 'resource' | 'occupancy' | 'claims'> {
  isClocked: boolean;
  durationPs: number;
  /** The operations of the same pass that it waits for. */
  after: number[];
}

/** The step that list and modulo scheduling share: each operation, most critical first, at its earliest slot. */
export class Placer {
  readonly carried: DataflowEdge[];
  /** Cycles of work on each resource. */
  readonly demand = new Map<string, number>();
  private readonly tasks: Task[];
  /** Another topological order may be put here, to place by other priorities. */
  order: readonly number[];

  constructor(readonly problem: SchedulingProblem) {
    const { graph, timings, periodPs } = problem;
    this.tasks = timings.map(({ cycles, delayPs, resource, occupancy, claims }) => ({
      isClocked: cycles > 0,
      durationPs: cycles > 0 ? cycles * periodPs : delayPs,
      resource,
      occupancy,
      claims,
      after: [],
    }));
    for (const { from, to, distance } of graph.edges) if (distance === 0) this.tasks[to].after.push(from);
    this.carried = graph.edges.filter(({ distance }) => distance > 0);
    const height = new Float64Array(timings.length);
    for (let node = timings.length - 1; node >= 0; node--) {
      const { durationPs, resource, occupancy, after } = this.tasks[node];
      height[node] += durationPs;
      for (const from of after) height[from] = Math.max(height[from], height[node]);
      if (resource) this.demand.set(resource, (this.demand.get(resource) ?? 0) + occupancy);
    }
    this.order = [...timings.keys()].sort((a, b) => height[b] - height[a] || a - b);
  }

  /** The given limits, plus the fewest units of everything else that could do the work in `cycles`. */
  leanLimits(cycles: number): Map<string, number> {
    const lean = [...this.demand].map(([resource, work]): [string, number] => [
      resource,
      Math.ceil(work / cycles),
    ]);
    return new Map([...lean, ...this.problem.limits]);
  }

  /**
   * With a finite `interval`, resources are reserved modulo it, and null means that one ran out of slots.
   * `aligned` starts long reservations only at multiples of their length, which leaves no unusable gaps.
   * Without `limits`, only dependences count, and no units are counted.
   */
  place(
    limits: ReadonlyMap<string, number> | null,
    interval = Infinity,
    notBefore?: Int32Array,
    aligned = false,
  ): Schedule | null {
    const { timings, periodPs } = this.problem;
    const startPs = new Float64Array(timings.length);
    const finishPs = new Float64Array(timings.length);
    const tables = new Map<string, number[]>();
    let endPs = 0;
    for (const node of this.order) {
      const { isClocked, durationPs, resource, occupancy, claims, after } = this.tasks[node];
      let readyPs = notBefore ? notBefore[node] * periodPs : 0;
      for (const from of after) if (finishPs[from] > readyPs) readyPs = finishPs[from];
      let cycle = Math.ceil(readyPs / periodPs);
      if (limits && resource) {
        const table = cached(tables, resource, () => []);
        cycle = reserve(table, limits.get(resource) ?? Infinity, cycle, occupancy, interval, aligned);
        if (cycle < 0) return null;
      } else if (limits && claims) cycle = reserveAll(claims, tables, limits, cycle);
      const chains = !isClocked && readyPs + durationPs <= cycle * periodPs;
      startPs[node] = chains ? readyPs : cycle * periodPs;
      finishPs[node] = startPs[node] + durationPs;
      endPs = Math.max(endPs, finishPs[node]);
    }
    const units = new Map(
      [...tables].map(([resource, table]) => [resource, table.reduce((a, b) => Math.max(a, b), 0)]),
    );
    return { startPs, finishPs, length: Math.ceil(endPs / periodPs), units };
  }
}

function reserveAll(
  claims: readonly Claim[],
  tables: Map<string, number[]>,
  limits: ReadonlyMap<string, number>,
  earliest: number,
): number {
  let start = earliest;
  for (let fitting = 0, next = 0; fitting < claims.length; next = (next + 1) % claims.length) {
    const { resource, amount, offset, cycles } = claims[next];
    const [table, limit] = [tables.get(resource) ?? [], limits.get(resource) ?? Infinity];
    if (amount > limit) throw new Error(`One operation needs more than all of ${resource}`);
    fitting++;
    for (let at = start + offset; at < start + offset + cycles && at < table.length; at++) {
      if (table[at] + amount <= limit) continue;
      start = at - offset + 1;
      fitting = 1;
    }
  }
  for (const { resource, amount, offset, cycles } of claims) {
    const table = cached(tables, resource, () => []);
    while (table.length < start + offset + cycles) table.push(0);
    for (let at = start + offset; at < start + offset + cycles; at++) table[at] += amount;
  }
  return start;
}

/** A remainder by Infinity would be worked out in floating point, which is slow. */
const slotOf = (cycle: number, interval: number): number =>
  cycle < interval ? cycle : (cycle | 0) % (interval | 0);

function reserve(
  table: number[],
  limit: number,
  earliest: number,
  occupancy: number,
  interval: number,
  aligned: boolean,
): number {
  for (let cycle = earliest; cycle < earliest + interval; cycle++) {
    if (aligned && (cycle % interval) % occupancy !== 0) continue;
    let taken = 0;
    for (; taken < occupancy; taken++) {
      const slot = slotOf(cycle + taken, interval);
      while (table.length <= slot) table.push(0);
      if (table[slot] >= limit) break;
      table[slot]++;
    }
    if (taken === occupancy) return cycle;
    while (taken-- > 0) table[slotOf(cycle + taken, interval)]--;
  }
  return -1;
}
