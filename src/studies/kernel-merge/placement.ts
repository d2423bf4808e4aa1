import { cached, largest, mostBy, range } from '../../search/collections';
import { reversed } from '../../search/graph';
import { canRun, cyclesOf, predecessorsOf } from './costs';
import type { Instruction } from './design';
import type { Knobs } from './knobs';
import type { Workload } from './workload/workload';

/**
 * `earliest` is the paper's: calls go by their earliest start, and one that would stretch its step waits.
 * `critical` goes by the longest path to the end.
 */
export type Tactic = 'earliest' | 'critical';

const MOST_STRETCH = 1.5;

interface Task extends Omit<Instruction, 'unit'> {
  index: number;
  cycles: number;
}

export interface Placed {
  steps: Instruction[][];
  cycles: number;
}

/** Puts the calls of a batch into steps, in which all units start together and wait for the slowest (section 3.2). */
export class CallPlacer {
  private readonly before: number[][];
  private readonly after: number[][];
  private readonly cycles: number[];
  private readonly heads: number[] = [];
  private readonly tails: number[] = [];
  private readonly needs: string[];

  constructor(
    private readonly workload: Workload,
    private readonly knobs: Knobs,
  ) {
    const { calls } = workload;
    this.before = predecessorsOf(workload);
    this.after = reversed(this.before);
    this.cycles = calls.map((call) => cyclesOf(knobs, call));
    this.needs = calls.map(({ operators }) => operators.join());
    for (const call of calls.keys())
      this.heads[call] = largest(this.before[call], (other) => this.heads[other] + this.cycles[other]);
    for (const call of range(calls.length).reverse())
      this.tails[call] = this.cycles[call] + largest(this.after[call], (other) => this.tails[other]);
  }

  /** With `shares`, a step's spare units take rows from its longest calls. */
  place(units: readonly string[][], tactic: Tactic, shares: boolean): Placed {
    const { calls } = this.workload;
    const smallestFirst = range(units.length).sort((a, b) => units[a].length - units[b].length);
    const able = new Map<string, number[]>();
    const unitsFor = (index: number): number[] =>
      cached(able, this.needs[index], () =>
        smallestFirst.filter((unit) => canRun(units[unit], calls[index].operators)),
      );
    const waiting = range(this.knobs.batch).map(() => this.before.map(({ length }) => length));
    const taskOf = (problem: number, index: number): Task => ({
      problem,
      index,
      call: calls[index].name,
      cycles: this.cycles[index],
    });
    let ready = waiting.flatMap((counts, problem) =>
      counts.flatMap((count, index) => (count === 0 ? taskOf(problem, index) : [])),
    );
    const placed: Placed = { steps: [], cycles: 0 };
    while (ready.length > 0) {
      const rank = ({ index }: Task): number =>
        tactic === 'earliest' ? this.heads[index] : -this.tails[index];
      ready.sort((a, b) => rank(a) - rank(b) || a.problem - b.problem || a.index - b.index);
      const running = new Map<number, Task>();
      const most = tactic === 'earliest' ? MOST_STRETCH * ready[0].cycles : Infinity;
      for (const task of ready) {
        const unit =
          task.cycles <= most ? unitsFor(task.index).find((each) => !running.has(each)) : undefined;
        if (unit !== undefined) running.set(unit, task);
        if (running.size === units.length) break;
      }
      const started = new Set(running.values());
      if (shares && running.size < units.length) this.shareRows(running, unitsFor);
      placed.cycles += largest(running.values(), ({ cycles }) => cycles);
      placed.steps.push(
        [...running]
          .sort(([a], [b]) => a - b)
          .map(([unit, { problem, call, rows }]) =>
            rows ? { unit, problem, call, rows } : { unit, problem, call },
          ),
      );
      ready = ready.filter((task) => !started.has(task));
      for (const { problem, index } of started)
        for (const next of this.after[index])
          if (--waiting[problem][next] === 0) ready.push(taskOf(problem, next));
    }
    return placed;
  }

  private shareRows(running: Map<number, Task>, unitsFor: (index: number) => number[]): void {
    const crews = [...running].map(([unit, task]) => ({ task, units: [unit] }));
    const taken = new Set(running.keys());
    for (;;) {
      const slowest = mostBy(crews, (each) => each.task.cycles / each.units.length);
      const { isDivisible, loops } = this.workload.calls[slowest.task.index];
      const spare = unitsFor(slowest.task.index).find((unit) => !taken.has(unit));
      if (spare === undefined || !isDivisible || slowest.units.length >= loops[0].trips) break;
      taken.add(spare);
      slowest.units.push(spare);
    }
    for (const { task, units } of crews.filter((crew) => crew.units.length > 1)) {
      const call = this.workload.calls[task.index];
      const cutAt = (part: number): number => Math.round((part * call.loops[0].trips) / units.length);
      units.forEach((unit, part) => {
        const rows: [number, number] = [cutAt(part), cutAt(part + 1)];
        const { problem, index } = task;
        running.set(unit, {
          problem,
          index,
          call: call.name,
          cycles: cyclesOf(this.knobs, call, rows),
          rows,
        });
      });
    }
  }
}
