import {
  type Answer,
  type DesignState,
  designStateSchema,
  type StoredLesson,
} from '../model/design-document';
import { checksum } from '../model/digest';
import { formatKnobText } from '../studies/knobs';
import { checkGoal, formatReading, reportOn } from './check-goal';
import { resolvePrediction } from './check-prediction';
import type { Examiner } from './examiner';
import type { Lesson } from './read-lesson';
import { canonical, isSameSource, type Stage, stageOf } from './stages';

export function answerOf(design: DesignState, stage: Stage): Answer {
  const { source, pins, ...rest } = designStateSchema.parse(design);
  return { design: isSameSource(source, stage.design.source) ? rest : { ...rest, source } };
}

export const designIn = (answer: Answer | undefined, stage: Stage): DesignState | undefined =>
  answer && 'design' in answer
    ? { ...answer.design, source: answer.design.source ?? stage.design.source }
    : undefined;

export interface Mark {
  isRight: boolean;
  /** What the student gave, and what the solver makes of it. */
  lines: string[];
}

/** Checks a stored answer with the solver. Null if the step has none. */
export async function markStep(
  lesson: Lesson,
  { start, answers }: StoredLesson,
  step: number,
  examiner: Examiner,
): Promise<Mark | null> {
  const [{ goal, prediction }, answer, stage] = [
    lesson.steps[step - 1],
    answers?.[step],
    stageOf(lesson, start, step),
  ];
  const design = designIn(answer, stage);
  if (goal && design) {
    const verdict = await checkGoal(goal, stage, design, examiner);
    const turned = Object.entries(design.knobs)
      .filter(([key, value]) => String(value) !== String(stage.design.knobs[key]))
      .map(([key, value]) => `${key} = ${formatKnobText(value)}`);
    const settings = turned.length > 0 ? [`Set ${turned.join(', ')}.`] : [];
    return { isRight: verdict.isRight, lines: [...settings, ...reportOn(verdict)] };
  }
  if (!prediction || !answer || !('prediction' in answer)) return null;
  const { findings, accepts, answer: truth } = await resolvePrediction(prediction, stage.design, examiner);
  const given =
    typeof answer.prediction === 'number'
      ? formatReading(findings[0].reading, answer.prediction)
      : answer.prediction;
  return { isRight: accepts(answer.prediction), lines: [`Predicted: ${given}.`, `The solver: ${truth}.`] };
}

/** Tells a teacher whether answers are to the lesson as it was set. */
export const lessonCode = ({ text, start }: StoredLesson): string =>
  checksum(new TextEncoder().encode(text + canonical(start)))
    .toString(36)
    .padStart(7, '0');
