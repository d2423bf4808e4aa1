import type { KnobValues } from '../model/design-document';
import { attempt, type Outcome } from '../model/input-error';
import type { FileSet, Sources } from '../model/source-file';
import type { Choices, Evaluation, Explanation, Point, StudyInput } from './contract';
import { type AnyEngine, type AnyProblem, evaluateEdit, type Front, solveFronts } from './front';
import { loadedStudy, loadStudy } from './lazy-registry';
import type { Pool } from './pool';
import type { Trace } from './trace';

export interface Request {
  study: string;
  knobs: KnobValues;
  choices: Choices;
}

/** A large front travels in parts, so that unpacking one never holds up the page. The last part has the rest. */
export type FrontPart = { points: Point[] } | Front;

export interface Inspection {
  evaluation: Evaluation;
  explanation?: Explanation;
}

const POINTS_PER_PART = 500;
/** How long a solver runs before newer requests get a hearing, and the least time between two interim fronts. */
const SLICE_MS = 6;
const INTERIM_MS = 30;

function nextTask(): Promise<void> {
  // A message, since timers are slowed to 4 ms and more.
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** What a solver worker exposes. It holds one input, whose analyses carry over from request to request. */
export class SolverService {
  private input: StudyInput = { warnings: [] };
  private job = 0;

  constructor(private readonly pool: Pool) {}

  ping(): void {
    // The reply is the point.
  }

  setInput(input: StudyInput): void {
    this.input = input;
    this.stop();
  }

  stop(): void {
    this.job++;
  }

  /** Resolves to true if it ran to the end, and to false if a newer request took over. */
  solve(
    request: Request,
    send: (part: FrontPart, isFinal: boolean) => Promise<void> | void,
  ): Promise<Outcome<boolean>> {
    const job = ++this.job;
    const transmit = async ({ points, ...rest }: Front, isFinal: boolean): Promise<void> => {
      let at = 0;
      for (; at + POINTS_PER_PART < points.length && job === this.job; at += POINTS_PER_PART) {
        await send({ points: points.slice(at, at + POINTS_PER_PART) }, false);
      }
      if (job === this.job) await send({ ...rest, points: points.slice(at) }, isFinal);
    };
    return this.withProblem(request, async (engine, problem) => {
      this.pool.serve(request.study, problem);
      let [last, unsent]: (Front | null)[] = [null, null];
      let [pausedAt, sentAt] = [performance.now(), -Infinity];
      for (const front of solveFronts(loadedStudy(request.study), engine, problem)) {
        if (unsent && performance.now() - sentAt > INTERIM_MS) {
          await transmit(unsent, false);
          [unsent, sentAt] = [null, performance.now()];
        }
        // A front waits for the next step, which shows whether it is the last.
        if (front) last = unsent = front;
        if (performance.now() - pausedAt > SLICE_MS) {
          await nextTask();
          pausedAt = performance.now();
        }
        if (job !== this.job) return false;
      }
      if (last) await transmit(last, true);
      return job === this.job;
    });
  }

  /** Solves with a watcher on the study's algorithm. Null if a newer request took over. */
  trace(request: Request): Promise<Outcome<Trace | null>> {
    const job = ++this.job;
    return this.withProblem(request, async (_, problem) => {
      const steps = (await loadedStudy(request.study).loadRecorder?.())?.(problem);
      while (steps && job === this.job) {
        const step = steps.next();
        if (step.done) return step.value;
        await nextTask();
      }
      return null;
    });
  }

  inspect(request: Request, design: unknown): Promise<Outcome<Inspection>> {
    return this.withProblem(request, (engine, problem) => {
      const evaluation = evaluateEdit(engine, problem, design);
      return {
        evaluation,
        explanation: evaluation.metrics && engine.explain(problem, engine.designSchema.parse(design)),
      };
    });
  }

  summarise(request: Request, designs: unknown[]): Promise<Outcome<string[]>> {
    return this.withProblem(request, (engine, problem) =>
      designs.map((design) => engine.summarise(problem, design)),
    );
  }

  exportDesign(request: Request, design: unknown, id: string): Promise<Outcome<string>> {
    return this.withProblem(request, (engine, problem) => engine.exportDesign?.(problem, design, id) ?? '');
  }

  exportHardware(request: Request, design: unknown, sources: Sources): Promise<Outcome<FileSet>> {
    return this.withProblem(
      request,
      (engine, problem) => engine.exportHardware?.(problem, design, sources) ?? { files: [], warnings: [] },
    );
  }

  describeChoices(request: Request, keys: string[]): Promise<Outcome<(string | null)[]>> {
    return this.withProblem(request, (engine, { input }) =>
      keys.map((key) => engine.describeChoice(input, key)),
    );
  }

  private withProblem<Value>(
    { study, knobs, choices }: Request,
    work: (engine: AnyEngine, problem: AnyProblem) => Value | Promise<Value>,
  ): Promise<Outcome<Value>> {
    const problem = { input: this.input, knobs, choices };
    return attempt(async () => work(await (await loadStudy(study)).load(), problem));
  }
}
