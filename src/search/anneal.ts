import type { Random } from './random';

/** A state that can price a small change to itself without pricing everything again. */
export interface Annealable<State> {
  readonly cost: number;
  /** Steps spent so far, in any unit that grows with running time. Every proposal adds to it. */
  readonly work: number;
  /** Tries a random change and returns the cost after it, or null if it was illegal and nothing changed. */
  propose(random: Random): number | null;
  /** Exactly one of these follows each proposal that returned a cost. */
  accept(): void;
  reject(): void;
  /** A copy that later changes leave alone. */
  snapshot(): State;
  /** The same for the change in hand, as if it were accepted. Only a watcher needs it. */
  proposal?(): State;
}

/** A legal proposal, just after its fate is decided and before it takes effect. */
export interface Move {
  stage: number;
  temperature: number;
  cost: number;
  proposedCost: number;
  isAccepted: boolean;
}

export interface AnnealingWatcher<State> {
  start(state: State, cost: number): void;
  move(move: Move, subject: Pick<Annealable<State>, 'proposal'>): void;
  end(best: State, cost: number): void;
}

export interface Schedule {
  /** In units of cost. The temperature falls geometrically from the first stage to the last. */
  startTemperature: number;
  endTemperature: number;
  stages: number;
  /** For all stages together, in the subject's unit. */
  work: number;
  workPerPause: number;
}

export interface Cooling<State> {
  current: State;
  best: State;
}

/**
 * Simulated annealing with the Metropolis rule. Yields null where it may be paused and a report after each
 * stage, and returns the cheapest state that it saw, the first included.
 */
export function* anneal<State>(
  subject: Annealable<State>,
  { startTemperature, endTemperature, stages, work, workPerPause }: Schedule,
  random: Random,
  watch?: AnnealingWatcher<State>,
): Generator<Cooling<State> | null, State> {
  let [best, bestCost] = [subject.snapshot(), subject.cost];
  watch?.start(best, bestCost);
  const startWork = subject.work;
  for (let stage = 0; stage < stages; stage++) {
    const temperature =
      startTemperature * (endTemperature / startTemperature) ** (stage / Math.max(1, stages - 1));
    const stageEnd = startWork + (work * (stage + 1)) / stages;
    // The hot loop is a plain function, since engines optimise those sooner than generators.
    const runUntil = (limit: number): void => {
      while (subject.work < limit) {
        const cost = subject.propose(random);
        if (cost === null) continue;
        const rise = cost - subject.cost;
        const isAccepted = rise <= 0 || random.next() < Math.exp(-rise / temperature);
        watch?.move({ stage, temperature, cost: subject.cost, proposedCost: cost, isAccepted }, subject);
        if (isAccepted) subject.accept();
        else subject.reject();
        if (subject.cost < bestCost) [best, bestCost] = [subject.snapshot(), subject.cost];
      }
    };
    while (subject.work < stageEnd) {
      runUntil(Math.min(stageEnd, subject.work + workPerPause));
      yield null;
    }
    yield { current: subject.snapshot(), best };
  }
  watch?.end(best, bestCost);
  return best;
}

/** For callers that want only the result: passes on the pauses and drops the reports. */
export function* withoutReports<Result>(steps: Generator<unknown, Result>): Generator<null, Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield null;
  }
}
