import type { Problem, Quantity } from './contract';

/** A run of an algorithm, recorded from the code that solves. It is plain data, since it leaves a worker. */
export interface Trace<Scene = unknown, State = unknown> {
  /** What all the steps have in common, such as names. */
  scene: Scene;
  /** Each has whole sentences on what happened and why. */
  steps: (State & { story: string })[];
  /** How the run ended; with no steps, why there was none. */
  ending: string;
  /** Of the whole run, even where only its first steps are kept. */
  quantities: Quantity[];
}

/** Runs `solve` with a watcher. It yields wherever `solve` does, so that it can be stopped. */
export type Recorder<Input, Knobs> = (problem: Problem<Input, Knobs>) => Generator<null, Trace>;

/** Drives a solver until its watched part is over. Returns the reason if it found the problem infeasible. */
export function* solveUntil(
  solving: Iterable<{ reason?: string } | null>,
  isOver: () => boolean,
): Generator<null, string | undefined> {
  for (const proposal of solving) {
    if (isOver() || proposal?.reason) return proposal?.reason;
    yield null;
  }
  return undefined;
}

export const cutShort = (steps: number): string => `The run goes on; only its first ${steps} steps are kept.`;
