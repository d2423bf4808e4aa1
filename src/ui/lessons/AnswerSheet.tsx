import { type ReactElement, useMemo } from 'react';
import { lessonCode, type Mark, markStep } from '../../lessons/answers';
import type { Lesson } from '../../lessons/read-lesson';
import type { StoredLesson } from '../../model/design-document';
import { diagnosticsOf } from '../../model/input-error';
import { showDialog } from '../store/dialogs';
import { Pending, Tick } from './marks';
import { amendLesson, goToStep } from './navigate';
import { examiner } from './page-examiner';
import { useChecked, valueOf } from './use-checked';

async function markAll(lesson: Lesson, stored: StoredLesson): Promise<(Mark | null)[]> {
  const marks: (Mark | null)[] = [];
  const failed = (error: unknown): Mark => ({
    isRight: false,
    lines: [`This cannot be checked: ${diagnosticsOf(error)[0].message}.`],
  });
  for (let step = 1; step <= lesson.steps.length; step++)
    marks.push(await markStep(lesson, stored, step, examiner).catch(failed));
  return marks;
}

/** What a student hands in, and what the teacher sees. Every answer is checked again each time it opens. */
export function AnswerSheet({ lesson, stored }: { lesson: Lesson; stored: StoredLesson }): ReactElement {
  const { text, start, answers, student = '' } = stored;
  const checked = useChecked(
    useMemo(() => () => markAll(lesson, { text, start, answers, step: 0 }), [lesson, text, start, answers]),
  );
  const marks = valueOf(checked);
  const tasks = lesson.steps.flatMap((step, index) =>
    (step.goal ?? step.prediction) ? { ...step, index } : [],
  );
  return (
    <>
      <label className="guess student">
        Name
        <input
          value={student}
          onChange={({ target }) => amendLesson((now) => ({ ...now, student: target.value || undefined }))}
        />
      </label>
      <Pending checked={checked} />
      {marks && (
        <p role="status">
          <strong>
            {marks.filter((mark) => mark?.isRight).length} of {tasks.length} right,
          </strong>{' '}
          as checked by the solver just now.
        </p>
      )}
      <button type="button" className="primary" onClick={() => showDialog({ kind: 'share' })}>
        Hand in as a link
      </button>
      <ul className="verdicts sheet">
        {tasks.map(({ title, index }) => {
          const mark = marks?.[index];
          return (
            <li key={index}>
              {mark ? <Tick isRight={mark.isRight} /> : <span className="tick">–</span>}
              <span>
                <button type="button" className="link" onClick={() => goToStep(index + 1)}>
                  {index + 1}. {title}
                </button>
                <small>{mark?.lines.join(' ') ?? (answers?.[index + 1] ? '' : 'Not answered.')}</small>
              </span>
            </li>
          );
        })}
      </ul>
      <p className="muted">
        Lesson code <code>{lessonCode(stored)}</code>. It changes if the lesson is edited.
      </p>
    </>
  );
}
