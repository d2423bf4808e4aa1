import { InputError, type Outcome, unwrap } from '../model/input-error';
import type { Program } from '../model/program';
import type { Sources } from '../model/source-file';
import { COMPILE_SECONDS, RUN_SECONDS } from './limits';
import { type CompileProgress, describeProgress } from './progress';

/** A thread that runs `profileProgram`: a Web Worker in the page, a worker thread in Node. */
export interface CompilerThread {
  profile(sources: Sources, report: (progress: CompileProgress) => void): Promise<Outcome<Program>>;
  terminate(): void;
}

export class Cancelled extends Error {}

function overstayed(progress: CompileProgress): InputError {
  return new InputError(
    progress.stage === 'run'
      ? `the program was stopped at the time limit of ${RUN_SECONDS} s; look for an endless loop, or use a smaller data set`
      : `${describeProgress(progress)} was stopped at the time limit of ${COMPILE_SECONDS} s`,
  );
}

/** Keeps one compiler thread warm, and ends it when a job overstays, is cancelled or is overtaken. */
export class CompilerSupervisor {
  private thread: CompilerThread | null = null;
  private abandon: ((reason: Error) => void) | null = null;

  constructor(private readonly spawn: () => CompilerThread) {}

  async profile(sources: Sources, report: (progress: CompileProgress) => void): Promise<Program> {
    this.cancel();
    const thread = (this.thread ??= this.spawn());
    let timer: ReturnType<typeof setTimeout> | undefined;
    let running = true;
    const outcome = await new Promise<Outcome<Program>>((resolve, reject) => {
      const abandon = (reason: Error): void => {
        if (this.abandon === abandon) this.stop();
        reject(reason);
      };
      this.abandon = abandon;
      const watch = (progress: CompileProgress): void => {
        if (!running) return;
        clearTimeout(timer);
        // A download may be slow through no fault of the program.
        const seconds = progress.stage === 'run' ? RUN_SECONDS : COMPILE_SECONDS;
        if (progress.stage !== 'load')
          timer = setTimeout(() => abandon(overstayed(progress)), 1000 * seconds);
        report(progress);
      };
      thread.profile(sources, watch).then((result) => {
        if (this.abandon === abandon) this.abandon = null;
        resolve(result);
      }, abandon);
    }).finally(() => {
      running = false;
      clearTimeout(timer);
    });
    return unwrap(outcome);
  }

  /** Ends the job in hand, if there is one; its promise rejects with `Cancelled`. */
  cancel(): void {
    this.abandon?.(new Cancelled());
  }

  /** Ends the thread. The next job starts a new one. */
  stop(): void {
    this.thread?.terminate();
    this.thread = null;
    this.abandon = null;
  }
}
