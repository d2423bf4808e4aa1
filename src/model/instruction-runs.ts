/**
 * `guard` is a jump, or a branch that always went one way. `stop` can be in no sequence: a branch that
 * went both ways, or a call to the system.
 */
export type StepKind = 'plain' | 'memory' | 'guard' | 'stop';

export interface Step {
  opcode: string;
  kind: StepKind;
  /** How many steps back stand those that it depends on, by a true, an anti or an output dependence. */
  after: number[];
}

/** Instructions that always ran one after another. An execution is a chain of runs, so their counts are exact. */
export interface Run {
  /** Where it starts: a function, a line, or a name in a list. */
  place: string;
  count: number;
  steps: Step[];
  /** For a sequence that another tool has mined, the mode that found it. */
  minedAs?: 'default' | 'subsequence' | 'variant';
  /** For such a sequence, its executions, with those that `count` leaves to longer ones. */
  weight?: number;
}

/** An instruction of the program, with what one execution did at it. */
export interface ExecutedInstruction {
  opcode: string;
  place: string;
  reads: number[];
  writes: number[];
  effect?: 'load' | 'store' | 'branch' | 'system';
  count: number;
  /** The instruction that always followed it. */
  next: number | null;
}

export const MOST_SEQUENCE_LENGTH = 64;

/** Memory is one more register, since addresses differ from one execution to the next. */
const MEMORY = -1;

function stepsOf(instructions: readonly ExecutedInstruction[]): Step[] {
  const writer = new Map<number, number>();
  const readers = new Map<number, number[]>();
  return instructions.map(({ opcode, effect, next, ...used }, at): Step => {
    const reads = effect === 'load' ? [...used.reads, MEMORY] : used.reads;
    const writes = effect === 'store' ? [...used.writes, MEMORY] : used.writes;
    const earlier = [
      ...[...reads, ...writes].flatMap((register) => writer.get(register) ?? []),
      ...writes.flatMap((register) => readers.get(register) ?? []),
    ];
    for (const register of reads)
      readers.set(register, [...(readers.get(register) ?? []).slice(-MOST_SEQUENCE_LENGTH), at]);
    for (const register of writes) {
      writer.set(register, at);
      readers.delete(register);
    }
    const isStop = effect === 'system' || (effect === 'branch' && next === null);
    return {
      opcode,
      kind: isStop ? 'stop' : effect === 'branch' ? 'guard' : effect ? 'memory' : 'plain',
      after: [...new Set(earlier.map((other) => at - other))].filter((back) => back < MOST_SEQUENCE_LENGTH),
    };
  });
}

/** Cuts an execution after each instruction that had more than one successor. The hottest runs come first. */
export function runsOf(instructions: readonly ExecutedInstruction[]): Run[] {
  const entries = instructions.map(({ count }) => count);
  for (const { next, count } of instructions) if (next !== null) entries[next] -= count;
  const runs = entries.flatMap((count, start): Run[] => {
    if (count <= 0) return [];
    const path = new Set([start]);
    for (const at of path) path.add(instructions[at].next ?? start);
    const steps = stepsOf([...path].map((at) => instructions[at]));
    return [{ place: instructions[start].place, count, steps }];
  });
  return runs.sort((a, b) => b.count * b.steps.length - a.count * a.steps.length);
}

/** The earlier positions that each of `length` steps from `start` must follow. Nothing crosses a guard. */
export function dependencesIn(steps: readonly Step[], start: number, length: number): number[][] {
  let guard = -1;
  return steps.slice(start, start + length).map(({ kind, after }, at) => {
    const earlier = after.filter((back) => back <= at).map((back) => at - back);
    if (guard >= 0) earlier.push(guard);
    if (kind === 'guard') {
      for (let other = guard + 1; other < at; other++) earlier.push(other);
      guard = at;
    }
    return [...new Set(earlier)];
  });
}
