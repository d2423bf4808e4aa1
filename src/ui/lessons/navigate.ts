import { requireText } from '../../formats/decode';
import { answerOf, designIn } from '../../lessons/answers';
import { documentOf, lessonFromMarkdown } from '../../lessons/lesson-file';
import { hasErrors, type Lesson, readLesson } from '../../lessons/read-lesson';
import { canonical, stageOf } from '../../lessons/stages';
import type { Answer, DesignDocument, DesignState, StoredLesson } from '../../model/design-document';
import type { SourceFile } from '../../model/source-file';
import { loadStudy } from '../../studies/lazy-registry';
import { showDialog } from '../store/dialogs';
import { changeDocument, currentDocument, openDocument, useDocument } from '../store/document';
import { notifyError } from '../store/notices';
import { useSession } from '../store/session';

let last: { text: string; lesson: Lesson } | null = null;

/** The same text gives the same object. */
export function lessonIn(text: string): Lesson {
  if (last?.text !== text) last = { text, lesson: readLesson(text) };
  return last.lesson;
}

/** A lesson with errors opens in the editor. */
export async function openLesson(markdown: string, onOpened?: () => void): Promise<void> {
  const document = lessonFromMarkdown(markdown, currentDocument());
  await loadStudy(document.study);
  openDocument(document);
  onOpened?.();
  if (hasErrors(lessonIn(document.lesson?.text ?? ''))) showDialog({ kind: 'write-lesson' });
}

export const openLessonFile = async (file: SourceFile, onOpened?: () => void): Promise<void> =>
  openLesson(requireText(file), onOpened);

export const withAnswer = (stored: StoredLesson, answer: Answer): StoredLesson => ({
  ...stored,
  answers: { ...stored.answers, [stored.step]: answer },
});

/** A goal that was tried and not met is answered by the attempt, which a teacher will want to see. */
export function withAttempt(document: DesignDocument, stored: StoredLesson): StoredLesson {
  const lesson = lessonIn(stored.text);
  if (!lesson.steps[stored.step - 1]?.goal || stored.answers?.[stored.step]) return stored;
  const stage = stageOf(lesson, stored.start, stored.step);
  const essence = (design: DesignState): string => canonical({ ...design, view: undefined, pins: undefined });
  return essence(document) === essence(stage.design) ? stored : withAnswer(stored, answerOf(document, stage));
}

/** Changes the lesson's record, and makes no undo step of it. */
export function amendLesson(amend: (stored: StoredLesson) => StoredLesson): void {
  const document = currentDocument();
  const lesson = document.lesson && amend(document.lesson);
  if (lesson !== document.lesson) useDocument.setState({ document: { ...document, lesson } });
}

/** Puts a design on screen, past any locks, within the lesson in hand. */
export function showDesign(design: DesignState, amend = (stored: StoredLesson) => stored): Promise<void> {
  return loadStudy(design.study).then(() => {
    const { document, id } = useDocument.getState();
    if (document.lesson) openDocument(documentOf(design, amend(document.lesson)), id);
  }, notifyError);
}

/** To the design that answers the step, or else to its start. */
export function goToStep(step: number, { keepsAttempt = true } = {}): void {
  const document = currentDocument();
  if (!document.lesson) return;
  const stored = keepsAttempt ? withAttempt(document, document.lesson) : document.lesson;
  const stage = stageOf(lessonIn(stored.text), stored.start, step);
  const answered = designIn(stored.answers?.[step], stage);
  void showDesign(answered?.study === stage.design.study ? answered : stage.design, () => ({
    ...stored,
    step,
  })).then(() =>
    // The front of another step is nothing to compare with.
    useSession.setState({ ghost: null }),
  );
}

export function leaveLesson(): void {
  // A new opening, so that Back and the recent designs still hold the answers.
  openDocument(documentOf(currentDocument()));
}

export function predict(prediction: number | string): void {
  const { lesson } = currentDocument();
  if (lesson) changeDocument({ lesson: withAnswer(lesson, { prediction }) });
}
