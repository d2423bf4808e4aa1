import type { ReactElement } from 'react';
import { LIBRARY } from '../../lessons/library';
import type { Prose } from '../../lessons/prose';
import { readLesson } from '../../lessons/read-lesson';
import { formatCount } from '../../model/quantity';
import { dialogAction } from '../shell/actions';
import { closeDialog } from '../store/dialogs';
import { currentDocument } from '../store/document';
import { notifyError } from '../store/notices';
import { Dialog } from '../widgets/Dialog';
import { LessonFileButton } from './LessonFileButton';
import { openLesson } from './navigate';
import './lessons.css';

const textOf = (piece: Prose): string =>
  typeof piece === 'string' ? piece : 'children' in piece ? piece.children.map(textOf).join('') : '';

const LESSONS = LIBRARY.map((text) => ({ text, ...readLesson(text) }));

export default function LessonList(): ReactElement {
  const start = (text: string): void => {
    closeDialog();
    openLesson(text).catch(notifyError);
  };
  return (
    <Dialog title="Lessons" onClose={closeDialog} wide>
      <ol className="lesson-list">
        {LESSONS.map(({ text, title, introduction, steps }, index) => (
          <li key={title}>
            <button type="button" className="row" onClick={() => start(text)}>
              <strong>
                {index + 1}. {title}
              </strong>
              <small>
                {textOf(introduction[0])} {formatCount(steps.length, 'step')}.
              </small>
            </button>
          </li>
        ))}
      </ol>
      <div className="button-row">
        <span className="muted spacer">Unfinished lessons are under Open, Recent designs.</span>
        <LessonFileButton onOpened={closeDialog} />
        <button type="button" onClick={dialogAction('write-lesson')}>
          {currentDocument().lesson ? 'Edit this lesson' : 'Write a lesson around this design'}
        </button>
      </div>
    </Dialog>
  );
}
