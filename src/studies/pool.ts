import { cached, finish } from '../search/collections';
import type { Choices, StudyInput } from './contract';
import type { AnyEngine, AnyProblem } from './front';
import type { KnobValues } from '../model/design-document';

/** What a helper thread is sent. The problem comes with its first task, and its input only when that has changed. */
export interface Assignment {
  ticket: number;
  task: unknown;
  problem?: { study: string; knobs: KnobValues; choices: Choices; input?: StudyInput };
}

/** Without a result the helper has failed, and the task is done by the thread that asked. */
export interface Answer {
  ticket: number;
  result?: unknown;
}

export interface HelperThread {
  send(assignment: Assignment): void;
  /** The answers that have arrived. It never waits. */
  receive(): Answer[];
}

interface Helper {
  thread: HelperThread;
  problem?: AnyProblem;
  /** Sent and not yet answered. */
  owed: number;
}

/** One to work on, and one to start while the asking thread is too busy to hand out more. */
const TASKS_IN_HAND = 2;
/** Less work than this would be over before a thread had started. */
const WORTHWHILE_MS = 150;

/** Threads that take tasks off a solver. They start when first needed. */
export class Pool {
  private readonly helpers: Helper[] = [];
  private readonly onAnswer = new Map<number, (result: unknown) => void>();
  private tickets = 0;

  constructor(
    private readonly size: number,
    private readonly startThread: () => HelperThread,
    readonly worthwhileMs = WORTHWHILE_MS,
  ) {}

  /** Lets the solver of this problem use the pool. */
  serve(study: string, problem: AnyProblem): void {
    served.set(problem, { pool: this, study });
  }

  collect(): void {
    for (const helper of this.helpers) {
      for (const { ticket, result } of helper.thread.receive()) {
        helper.owed--;
        if (result !== undefined) this.onAnswer.get(ticket)?.(result);
        this.onAnswer.delete(ticket);
      }
    }
  }

  /** False if every helper has its hands full. */
  offer(study: string, problem: AnyProblem, task: unknown, onAnswer: (result: unknown) => void): boolean {
    if (this.helpers.length < this.size) this.helpers.push({ thread: this.startThread(), owed: 0 });
    const [helper] = this.helpers.toSorted((a, b) => a.owed - b.owed);
    if (!helper || helper.owed >= TASKS_IN_HAND) return false;
    const { knobs, choices, input } = problem;
    const news =
      helper.problem === problem
        ? {}
        : { problem: { study, knobs, choices, ...(helper.problem?.input !== input && { input }) } };
    this.onAnswer.set(++this.tickets, onAnswer);
    helper.thread.send({ ticket: this.tickets, task, ...news });
    [helper.problem, helper.owed] = [problem, helper.owed + 1];
    return true;
  }
}

const served = new WeakMap<object, { pool: Pool; study: string }>();

/**
 * Does independent tasks and yields their results in order, with null for a pause. `work` must be the engine's
 * `assist`, and depend on nothing but the problem and the task: then it makes no difference which thread does
 * one, or how many there are. It never waits for a helper, and with nothing else left it does that task too.
 */
export function* spread<Problem extends object, Task, Result>(
  problem: Problem,
  tasks: readonly Task[],
  work: (problem: Problem, task: Task) => Generator<null, Result>,
): Generator<{ result: Result } | null, void> {
  const { pool, study = '' } = served.get(problem) ?? {};
  const results = new Map<number, Result>();
  const started = performance.now();
  let [claimed, due] = [0, 0];
  const handOut = (): void => {
    pool?.collect();
    if (!pool || ((performance.now() - started) * (tasks.length - claimed)) / claimed < pool.worthwhileMs)
      return;
    for (; claimed < tasks.length; claimed++) {
      const index = claimed;
      if (
        !pool.offer(study, problem as AnyProblem, tasks[index], (result) =>
          cached(results, index, () => result as Result),
        )
      )
        return;
    }
  };
  while (due < tasks.length) {
    // A helper does its tasks in order, so the last that is missing is the one that it is least likely to have begun.
    const own = claimed < tasks.length ? claimed++ : tasks.findLastIndex((_, index) => !results.has(index));
    const steps = work(problem, tasks[own]);
    while (!results.has(own)) {
      const step = steps.next();
      if (step.done) results.set(own, step.value);
      handOut();
      yield null;
    }
    for (; results.has(due); due++) yield { result: results.get(due) as Result };
  }
}

/** The helper thread's side. */
export function assistant(
  loadEngine: (study: string) => Promise<AnyEngine>,
): (assignment: Assignment) => Promise<Answer> {
  let current: { study: string; problem: AnyProblem } | undefined;
  return async ({ ticket, task, problem: news }) => {
    if (news) {
      const { study, knobs, choices, input = current?.problem.input ?? { warnings: [] } } = news;
      current = { study, problem: { input, knobs, choices } };
    }
    if (!current) return { ticket };
    const { study, problem } = current;
    try {
      const steps = (await loadEngine(study)).assist?.(problem, task as never);
      return { ticket, result: steps && finish(steps) };
    } catch {
      return { ticket };
    }
  };
}
