import { proxy, wrap } from 'comlink';
import { prebuiltProfile } from '../../compiler/profile-cache';
import type { CompileProgress } from '../../compiler/progress';
import { Cancelled, CompilerSupervisor, type CompilerThread } from '../../compiler/supervisor';
import { digestOf } from '../../model/digest';
import type { Program } from '../../model/program';
import type { Sources } from '../../model/source-file';
import { fetchAsset } from './assets';

function spawn(): CompilerThread {
  const worker = new Worker(new URL('../../../workers/compile.ts', import.meta.url), { type: 'module' });
  const remote = wrap<Pick<CompilerThread, 'profile'>>(worker);
  return {
    profile: (sources, report) =>
      new Promise((resolve, reject) => {
        worker.onerror = (event) => {
          event.preventDefault();
          reject(new Error('the compiler stopped unexpectedly, or could not be loaded; try again'));
        };
        remote.profile(sources, proxy(report)).then(resolve, reject);
      }),
    terminate: () => worker.terminate(),
  };
}

const supervisor = new CompilerSupervisor(spawn);

/** Undo and Back return to earlier sources, which should not compile again. */
const MOST_REMEMBERED = 6;
const remembered = new Map<string, Program>();
let latest = 0;

/** The newest call wins; an earlier one rejects with `Cancelled`. */
export async function profileInWorker(
  sources: Sources,
  report: (progress: CompileProgress) => void,
): Promise<Program> {
  const call = ++latest;
  const digest = digestOf(sources);
  const known = remembered.get(digest) ?? (await prebuiltProfile(sources, fetchAsset));
  if (call !== latest) throw new Cancelled();
  const program = known ?? (await supervisor.profile(sources, report));
  remembered.delete(digest);
  remembered.set(digest, program);
  if (remembered.size > MOST_REMEMBERED) remembered.delete([...remembered.keys()][0]);
  return program;
}

export function cancelProfile(): void {
  latest++;
  supervisor.cancel();
}
