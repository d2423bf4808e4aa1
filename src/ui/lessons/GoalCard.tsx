import { type ReactElement, type ReactNode, useEffect, useMemo } from 'react';
import { answerOf, designIn } from '../../lessons/answers';
import { checkGoal } from '../../lessons/check-goal';
import type { Goal } from '../../lessons/schema';
import { changed, type Stage } from '../../lessons/stages';
import type { Answer } from '../../model/design-document';
import { useDocument } from '../store/document';
import { isStuck, useSession } from '../store/session';
import { Pending, Tick } from './marks';
import { amendLesson, showDesign, withAnswer } from './navigate';
import { examiner } from './page-examiner';
import { useChecked, valueOf } from './use-checked';

interface GoalCardProps {
  goal: Goal;
  stage: Stage;
  answer: Answer | undefined;
  /** Shown once the goal has been met. */
  children: ReactNode;
}

/** Follows the design on screen. The latest one that met the goal is kept as the answer. */
export function GoalCard({ goal, stage, answer, children }: GoalCardProps): ReactElement {
  const document = useDocument((state) => state.document);
  const isSettled = useSession((state) => !state.stale && state.result?.isFinal === true);
  const hasNoResult = useSession(isStuck);
  const { study, source, knobs, forced, forbidden, point, edited } = document;
  const design = useMemo(
    () => ({ study, source, knobs, forced, forbidden, point, edited }),
    [study, source, knobs, forced, forbidden, point, edited],
  );
  const question = useMemo(() => () => checkGoal(goal, stage, design, examiner), [goal, stage, design]);
  const live = useChecked(question, !isSettled);
  const kept = useChecked(
    useMemo(() => {
      const answered = designIn(answer, stage);
      return answered ? () => checkGoal(goal, stage, answered, examiner) : null;
    }, [goal, stage, answer]),
  );
  const verdict = valueOf(live);
  const isMet = live.isCurrent && verdict?.isRight === true;
  useEffect(() => {
    if (isMet)
      amendLesson((stored) => withAnswer(stored, answerOf({ ...design, view: stage.design.view }, stage)));
  }, [isMet, design, stage]);
  const wasMet = verdict?.isRight === true || valueOf(kept)?.isRight === true;
  return (
    <>
      <div className="task" data-right={wasMet || undefined} aria-busy={!live.isCurrent || !isSettled}>
        <h4 role="status">
          {verdict?.isRight
            ? 'Goal met, and kept as your answer'
            : wasMet
              ? 'Goal met earlier; that answer is kept'
              : 'Goal'}
        </h4>
        {hasNoResult ? <p className="muted">There is no result to check.</p> : <Pending checked={live} />}
        <ul className="verdicts">
          {verdict?.conditions.map(({ wanted, found, isMet: holds }, index) => (
            <li key={index}>
              <Tick isRight={holds} />
              <span>
                {wanted} <small>now {found}</small>
              </span>
            </li>
          ))}
          {verdict?.breaches.map((breach) => (
            <li key={breach}>
              <Tick isRight={false} />
              {breach}
            </li>
          ))}
        </ul>
        {(goal.hint ?? goal.solution) && !wasMet && (
          <details>
            <summary>Hint</summary>
            {goal.hint}{' '}
            {goal.solution && (
              <button
                type="button"
                className="link"
                onClick={() => void showDesign(changed(stage.design, goal.solution))}
              >
                Show a solution
              </button>
            )}
          </details>
        )}
      </div>
      {wasMet && children}
    </>
  );
}
