import { readAsset } from '../../cli/assets';
import { cached, finish } from '../../search/collections';
import type { StudyInput } from '../../studies/contract';
import { sourcesOf } from '../../studies/examples';
import { evaluateEdit, finalFront } from '../../studies/front';
import { requireStudy } from '../../studies/registry';
import { services } from '../../testing/problems';
import { Examiner } from '../examiner';

const inputs = new Map<string, Promise<StudyInput>>();

/** The real engines, in this thread. */
export const examiner = new Examiner({
  study: async (id) => requireStudy(id),
  read: (study, source) =>
    cached(inputs, JSON.stringify([study.input.id, source]), async () =>
      study.input.read(await sourcesOf(study, source, readAsset), services),
    ),
  solve: async (study, problem) => finalFront(study, await study.load(), problem),
  async inspect(study, problem, design) {
    const engine = await study.load();
    const evaluation = evaluateEdit(engine, problem, design);
    return { evaluation, explanation: evaluation.metrics && engine.explain(problem, design) };
  },
  async describeChoices(study, { input }, keys) {
    const engine = await study.load();
    return keys.map((key) => engine.describeChoice(input, key));
  },
  trace: async (study, problem) =>
    study.loadRecorder ? finish((await study.loadRecorder())(problem)) : null,
});
