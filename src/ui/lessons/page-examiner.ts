import { prebuiltProfile } from '../../compiler/profile-cache';
import { Examiner } from '../../lessons/examiner';
import { isSameSource } from '../../lessons/stages';
import type { DesignSource } from '../../model/design-document';
import { InputError } from '../../model/input-error';
import type { Study, StudyInput } from '../../studies/contract';
import { sourcesOf } from '../../studies/examples';
import { type AnyProblem, type Front, solveKey } from '../../studies/front';
import { loadStudy } from '../../studies/lazy-registry';
import { fetchAsset } from '../clients/assets';
import { profileInWorker } from '../clients/compiler';
import { SolverClient } from '../clients/solver';
import { currentDocument } from '../store/document';
import { isStuck, type Session, useSession } from '../store/session';

/** A worker of its own, so that checking never disturbs the front on screen. It takes one request at a time. */
const checker = new SolverClient();
let queue: Promise<unknown> = Promise.resolve();

function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
  const turn = queue.then(work);
  queue = turn.catch(() => undefined);
  return turn;
}

/** Waits for the page's own work, which is usually the very work that a check needs. */
function once(isDone: (session: Session) => boolean): Promise<void> {
  return new Promise((resolve) => {
    const look = (session: Session): void => {
      if (session.reading || !(isDone(session) || isStuck(session))) return;
      stop();
      resolve();
    };
    const stop = useSession.subscribe(look);
    look(useSession.getState());
  });
}

const MOST_INPUTS = 6;
let inputs: { study: Study; source: DesignSource; input: StudyInput }[] = [];

async function read(study: Study, source: DesignSource): Promise<StudyInput> {
  await once(({ loaded, sources }) => loaded?.sources === sources);
  const session = useSession.getState();
  const { loaded, sources, reading } = session;
  const isRead = loaded?.study === study.id && loaded.sources === sources && !reading && !isStuck(session);
  const isOnScreen = isRead && isSameSource(currentDocument().source, source);
  const known = inputs.find((each) => each.study === study && isSameSource(each.source, source));
  const input = isOnScreen
    ? loaded.input
    : (known?.input ??
      (await study.input.read(await sourcesOf(study, source, fetchAsset), {
        profile: async (files) =>
          (await prebuiltProfile(files, fetchAsset)) ?? profileInWorker(files, () => undefined),
      })));
  inputs = [{ study, source, input }, ...inputs.filter((each) => each !== known)].slice(0, MOST_INPUTS);
  return input;
}

async function solve(study: Study, problem: AnyProblem): Promise<Front> {
  await once(({ result, stale }) => !stale && result?.isFinal === true);
  const { result } = useSession.getState();
  const isOnScreen = result?.isFinal && result.study === study.id && result.input === problem.input;
  if (isOnScreen && solveKey(study, result) === solveKey(study, problem)) return result.front;
  return inTurn(async () => {
    const fronts: Front[] = [];
    await checker.solve({ study: study.id, ...problem }, (front, isFinal) => isFinal && fronts.push(front));
    if (fronts.length === 0) throw new InputError('the solver gave no front');
    return fronts[0];
  });
}

export const examiner = new Examiner({
  study: loadStudy,
  read,
  solve,
  inspect: ({ id }, problem, design) => inTurn(() => checker.inspect({ study: id, ...problem }, design)),
  describeChoices: ({ id }, problem, keys) =>
    inTurn(() => checker.describeChoices({ study: id, ...problem }, keys)),
  trace: ({ id }, problem) => inTurn(() => checker.trace({ study: id, ...problem })),
});
