import { EditorView } from '@codemirror/view';
import { type ReactElement, useDeferredValue, useEffect, useMemo, useState } from 'react';
import { auditLesson } from '../../lessons/audit';
import { lessonAsMarkdown } from '../../lessons/lesson-file';
import { hasErrors } from '../../lessons/read-lesson';
import { lessonTemplate } from '../../lessons/template';
import { designStateSchema, type StoredLesson } from '../../model/design-document';
import { CodeEditor, revealLine } from '../editor/CodeEditor';
import { download } from '../export/download';
import { currentDerived } from '../store/derived';
import { closeDialog, showDialog } from '../store/dialogs';
import { changeDocument, currentDocument, endGesture, useDocument } from '../store/document';
import { Dialog } from '../widgets/Dialog';
import { LessonFileButton } from './LessonFileButton';
import { LessonPreview } from './LessonPreview';
import { LessonReference } from './LessonReference';
import { goToStep, lessonIn } from './navigate';
import { examiner } from './page-examiner';
import { useChecked, valueOf } from './use-checked';
import './lessons.css';

/** The solver looks the lesson over after this pause in typing. */
const PAUSE_MS = 800;
const MOST_LISTED = 20;

function startLesson(): void {
  const { study, goal, result, point } = currentDerived();
  const text = lessonTemplate(goal, study.constraint.knob, result?.front.points ?? [], point);
  changeDocument({ lesson: { text, start: designStateSchema.parse(currentDocument()), step: 0 } });
}

function save(stored: StoredLesson): void {
  const words = lessonIn(stored.text)
    .title.toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? ['lesson'];
  download(`${words.join('-').slice(0, 80)}.md`, lessonAsMarkdown(stored), 'text/markdown');
}

function Editor({ stored }: { stored: StoredLesson }): ReactElement {
  const { text, start, step } = stored;
  const [view, setView] = useState<EditorView | null>(null);
  const [opened] = useState(stored);
  const previewed = useDeferredValue(text);
  const lesson = useMemo(() => lessonIn(previewed), [previewed]);
  const [paused, setPaused] = useState(lesson);
  useEffect(() => {
    const timer = setTimeout(() => setPaused(lesson), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [lesson]);
  const checked = useChecked(
    useMemo(() => (hasErrors(paused) ? null : () => auditLesson(paused, start, examiner)), [paused, start]),
  );
  const audit = paused === lesson && checked.isCurrent ? valueOf(checked) : null;
  const diagnostics = useMemo(() => [...lesson.diagnostics, ...(audit?.diagnostics ?? [])], [lesson, audit]);

  // The draft lives in the document, so that autosave and the address keep it. Answers to the old text go.
  const write = (next: string): void => changeDocument({ lesson: { text: next, start, step } }, 'lesson');
  const finish = (): void => {
    closeDialog();
    endGesture();
    if (text !== opened.text && !hasErrors(lessonIn(text)))
      goToStep(Math.min(step, lessonIn(text).steps.length), { keepsAttempt: false });
  };
  const status = hasErrors({ diagnostics })
    ? 'Mend the errors above.'
    : audit
      ? 'Checked with the solver.'
      : 'Asking the solver…';
  return (
    <Dialog title="Write a lesson" onClose={finish} wide>
      <div className="lesson-editor">
        <CodeEditor
          label="Lesson in Markdown"
          text={text}
          onChange={write}
          diagnostics={diagnostics}
          extensions={EditorView.lineWrapping}
          onReady={setView}
        />
        <LessonPreview lesson={lesson} audit={audit} />
      </div>
      <ul className="diagnostics lesson-faults" aria-label="Errors and warnings">
        {diagnostics.slice(0, MOST_LISTED).map(({ line = 1, severity, message }, index) => (
          <li key={index} className={`callout ${severity}`}>
            <button type="button" className="link" onClick={() => view && revealLine(view, line)}>
              Line {line}
            </button>{' '}
            {severity}: {message}
          </li>
        ))}
      </ul>
      <LessonReference />
      <div className="button-row">
        <span className="muted spacer" role="status">
          {status}
        </span>
        <LessonFileButton />
        <button type="button" onClick={() => save(stored)}>
          Save as .md
        </button>
        <button
          type="button"
          disabled={hasErrors(lesson)}
          onClick={() => {
            finish();
            showDialog({ kind: 'share' });
          }}
        >
          Share
        </button>
        <button type="button" className="primary" onClick={finish}>
          Try it
        </button>
      </div>
    </Dialog>
  );
}

/** Edits the lesson in hand, or starts one around the design on screen. */
export default function LessonEditor(): ReactElement | null {
  const stored = useDocument((state) => state.document.lesson);
  useEffect(() => void (currentDocument().lesson ?? startLesson()), []);
  return stored ? <Editor stored={stored} /> : null;
}
