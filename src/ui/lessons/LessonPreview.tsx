import type { ReactElement } from 'react';
import type { Audit } from '../../lessons/audit';
import { optionsOf } from '../../lessons/check-prediction';
import { COMPARISONS, type Condition } from '../../lessons/conditions';
import type { Lesson, Step } from '../../lessons/read-lesson';
import { formatNumber } from '../../model/quantity';
import { ProseView } from './ProseView';

const inWords = ({ measure, comparison, target }: Condition): string =>
  `${measure} ${COMPARISONS[comparison].words} ${'times' in target ? `${formatNumber(target.times)} × the reference` : formatNumber(target.value) + (target.isPercent ? '%' : '')}`;

function TaskPreview({
  step: { goal, prediction },
  result,
}: {
  step: Step;
  result?: string;
}): ReactElement | null {
  if (!goal && !prediction) return null;
  const lines = prediction ? (optionsOf(prediction) ?? ['A number']) : goal?.reach.map(inWords);
  return (
    <div className="task">
      <h4>{prediction ? `Predict ${prediction.measure}` : 'Goal'}</h4>
      <ul>
        {lines?.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
      {result && (
        <p>
          <strong>The solver:</strong> {result}
        </p>
      )}
    </div>
  );
}

/** The whole lesson on one page, with what the solver made of each step. */
export function LessonPreview({ lesson, audit }: { lesson: Lesson; audit: Audit | null }): ReactElement {
  return (
    <div className="lesson-preview" tabIndex={0} role="region" aria-label="Preview">
      <h3>{lesson.title}</h3>
      <ProseView prose={lesson.introduction} />
      {lesson.steps.map((step, index) => (
        <section key={index}>
          <h3>
            {index + 1}. {step.title}
          </h3>
          <ProseView prose={step.question} />
          <TaskPreview step={step} result={audit?.results[index]} />
          <ProseView prose={step.debrief} />
        </section>
      ))}
    </div>
  );
}
