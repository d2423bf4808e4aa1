import { type ReactElement, useState } from 'react';
import { lessonCode } from '../../lessons/answers';
import { documentOf, freshLesson } from '../../lessons/lesson-file';
import { Sharing } from '../export/ShareDialog';
import { closeDialog } from '../store/dialogs';
import { useDocument } from '../store/document';
import { Dialog } from '../widgets/Dialog';
import { lessonIn, withAttempt } from './navigate';

const KINDS = ['The lesson', 'My answers', 'The design alone'] as const;

/** Share, while a lesson is open. */
export default function LessonShare(): ReactElement | null {
  const document = useDocument((state) => state.document);
  const stored = document.lesson;
  const isAtEnd = stored !== undefined && stored.step > lessonIn(stored.text).steps.length;
  const [kind, setKind] = useState<(typeof KINDS)[number]>(isAtEnd ? 'My answers' : 'The lesson');
  if (!stored) return null;
  const { title, steps } = lessonIn(stored.text);
  const fresh = freshLesson(stored);
  const shared = {
    'The lesson': {
      document: fresh,
      about: `The link opens the lesson at its start, with no answers. Answers to it will show the code ${lessonCode(stored)}.`,
    },
    'My answers': {
      document: { ...fresh, lesson: { ...withAttempt(document, stored), step: steps.length + 1 } },
      about:
        'Send this link to your teacher. It holds the lesson and your answers, which are checked again when it is opened.',
    },
    'The design alone': {
      document: documentOf(document),
      about: 'The link holds the design on screen, without the lesson.',
    },
  }[kind];
  return (
    <Dialog title="Share" onClose={closeDialog}>
      <div className="form">
        <div className="segments" role="group" aria-label="What to share">
          {KINDS.map((each) => (
            <button key={each} type="button" aria-pressed={each === kind} onClick={() => setKind(each)}>
              {each}
            </button>
          ))}
        </div>
        <Sharing {...shared} title={title} />
      </div>
    </Dialog>
  );
}
