import { Worker } from 'node:worker_threads';
import { prebuiltProfile } from '../compiler/profile-cache';
import { type CompileProgress, describeProgress } from '../compiler/progress';
import { CompilerSupervisor, type CompilerThread } from '../compiler/supervisor';
import { type Diagnostic, formatDiagnostic, type Outcome } from '../model/input-error';
import type { Program } from '../model/program';
import type { Services } from '../studies/contract';
import { PACKAGE_ROOT, readAsset } from './assets';

type Message = { progress: CompileProgress } | { outcome: Outcome<Program> };

function spawnCompiler(): CompilerThread {
  const worker = new Worker(`${PACKAGE_ROOT}/dist/node/compile-thread.js`, {
    resourceLimits: { stackSizeMb: 64 },
  });
  return {
    profile: (sources, report) =>
      new Promise((resolve, reject) => {
        worker.on('message', (message: Message) =>
          'outcome' in message ? resolve(message.outcome) : report(message.progress),
        );
        worker.on('error', reject);
        worker.postMessage(sources);
      }),
    terminate: () => void worker.terminate(),
  };
}

/** One line that is rewritten in place, and only where a person is watching. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export function printWarnings(warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) console.error(formatDiagnostic(warning));
}

export const nodeServices: Services = {
  async profile(sources) {
    const supervisor = new CompilerSupervisor(spawnCompiler);
    try {
      const prebuilt = await prebuiltProfile(sources, readAsset);
      return (
        prebuilt ??
        (await supervisor.profile(sources, (progress) => showProgress(`${describeProgress(progress)}…`)))
      );
    } finally {
      supervisor.stop();
      showProgress('');
    }
  },
};
