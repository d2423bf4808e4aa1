import '../src/model/no-eval';
import { expose } from 'comlink';
import { cached } from '../src/search/collections';
import type { AnyEngine } from '../src/studies/front';
import { loadStudy } from '../src/studies/lazy-registry';
import { type Answer, type Assignment, assistant, type HelperThread, Pool } from '../src/studies/pool';
import { SolverService } from '../src/studies/solver-service';

const HELPER = 'helper';
/** One core is the page's, and one this worker's. */
const HELPERS = Math.min(3, navigator.hardwareConcurrency - 2);

/** A helper runs this very script, so the build holds the engines only once. */
function startHelper(): HelperThread {
  const worker = new Worker(location.href, { type: 'module', name: HELPER });
  const answers: Answer[] = [];
  worker.onmessage = ({ data }: MessageEvent<Answer>) => answers.push(data);
  return { send: (assignment) => worker.postMessage(assignment), receive: () => answers.splice(0) };
}

if (self.name === HELPER) {
  const engines = new Map<string, Promise<AnyEngine>>();
  const assist = assistant((id) => cached(engines, id, async () => (await loadStudy(id)).load()));
  onmessage = async ({ data }: MessageEvent<Assignment>) => postMessage(await assist(data));
} else {
  expose(new SolverService(new Pool(HELPERS, startHelper)));
}
