import { proxy, type Remote, wrap } from 'comlink';
import { type Outcome, unwrap } from '../../model/input-error';
import type { FileSet, Sources } from '../../model/source-file';
import type { Point, StudyInput } from '../../studies/contract';
import type { Front } from '../../studies/front';
import type { FrontPart, Inspection, Request, SolverService } from '../../studies/solver-service';
import type { Trace } from '../../studies/trace';

/** A worker that has not answered a new request for this long is stuck or dead. */
const PATIENCE_MS = 3000;
const MOST_ATTEMPTS = 3;

interface Thread {
  worker: Worker;
  remote: Remote<SolverService>;
  input: StudyInput | null;
  /** It has answered before, so silence no longer means that it is still loading. */
  started: boolean;
  /** Called when it is ended, for each call that it still owes an answer. */
  onLoss: Set<() => void>;
}

export interface Job extends Request {
  input: StudyInput;
}

/** Just the problem, without whatever else a result carries. */
export const jobOf = ({ study, input, knobs, choices }: Job): Job => ({ study, input, knobs, choices });

/** A solver worker that is replaced, and asked again, when it crashes or stops answering. */
export class SolverClient {
  private thread: Thread | null = null;
  private latestSolve = 0;

  /** Starts the worker ahead of its first job. */
  warmUp(): void {
    this.connect();
  }

  /** The newest call wins; an earlier one resolves to false and reports no more fronts. */
  solve({ input, ...request }: Job, onFront: (front: Front, isFinal: boolean) => void): Promise<boolean> {
    const call = ++this.latestSolve;
    return this.call(input, async (remote) => {
      if (call !== this.latestSolve) return { value: false };
      let earlier: Point[] = [];
      const receive = (part: FrontPart, isFinal: boolean): void => {
        earlier = earlier.concat(part.points);
        if (!('status' in part)) return;
        if (call === this.latestSolve) onFront({ ...part, points: earlier }, isFinal);
        earlier = [];
      };
      return remote.solve(request, proxy(receive));
    }).then((finished) => finished && call === this.latestSolve);
  }

  stop(): void {
    this.latestSolve++;
    void this.thread?.remote.stop();
  }

  trace({ input, ...request }: Job): Promise<Trace | null> {
    return this.call(input, (remote) => remote.trace(request));
  }

  inspect({ input, ...request }: Job, design: unknown): Promise<Inspection> {
    return this.call(input, (remote) => remote.inspect(request, design));
  }

  summarise({ input, ...request }: Job, designs: unknown[]): Promise<string[]> {
    return this.call(input, (remote) => remote.summarise(request, designs));
  }

  exportDesign({ input, ...request }: Job, design: unknown, id: string): Promise<string> {
    return this.call(input, (remote) => remote.exportDesign(request, design, id));
  }

  exportHardware({ input, ...request }: Job, design: unknown, sources: Sources): Promise<FileSet> {
    return this.call(input, (remote) => remote.exportHardware(request, design, sources));
  }

  /** Ends the worker once it owes no answer. */
  close(): void {
    if (this.thread) this.discard(this.thread);
  }

  describeChoices({ input, ...request }: Job, keys: string[]): Promise<(string | null)[]> {
    return this.call(input, (remote) => remote.describeChoices(request, keys));
  }

  private connect(): Thread {
    if (this.thread) return this.thread;
    const worker = new Worker(new URL('../../../workers/solve.ts', import.meta.url), { type: 'module' });
    const thread: Thread = {
      worker,
      remote: wrap<SolverService>(worker),
      input: null,
      started: false,
      onLoss: new Set(),
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.discard(thread);
    };
    return (this.thread = thread);
  }

  private discard(thread: Thread): void {
    thread.worker.terminate();
    if (this.thread === thread) this.thread = null;
    for (const notify of thread.onLoss) notify();
  }

  private async call<Value>(
    input: StudyInput,
    work: (remote: Remote<SolverService>) => Promise<Outcome<Value>>,
  ): Promise<Value> {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const thread = this.connect();
      const watchdog = thread.started ? setTimeout(() => this.discard(thread), PATIENCE_MS) : undefined;
      void thread.remote.ping().then(() => {
        thread.started = true;
        clearTimeout(watchdog);
      });
      if (thread.input !== input) void thread.remote.setInput((thread.input = input));
      const outcome = await new Promise<Outcome<Value> | null>((resolve, reject) => {
        const lose = (): void => resolve(null);
        thread.onLoss.add(lose);
        work(thread.remote)
          .then(resolve, reject)
          .finally(() => thread.onLoss.delete(lose));
      });
      if (outcome) return unwrap(outcome);
    }
    throw new Error(
      'the solver keeps stopping; your design is intact, so try other knobs or reload the page',
    );
  }
}

/** One worker searches. The other explains designs, so that it never waits for a search. */
export const searcher = new SolverClient();
export const explainer = new SolverClient();
