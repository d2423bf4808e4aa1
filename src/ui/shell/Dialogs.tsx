import { lazy, type ReactElement, Suspense } from 'react';
import { ChooseStudyDialog, RecentDialog } from '../files/FileDialogs';
import { useDialog } from '../store/dialogs';
import { currentDocument } from '../store/document';
import { Guard } from '../widgets/Guard';
import { Palette } from './Palette';

const LessonShare = lazy(() => import('../lessons/LessonShare'));

const DIALOGS = {
  help: lazy(async () => ({ default: (await import('./HelpDialog')).HelpDialog })),
  palette: Palette,
  share: lazy(() => import('../export/ShareDialog')),
  recent: RecentDialog,
  command: lazy(() => import('../export/CommandDialog')),
  lessons: lazy(() => import('../lessons/LessonList')),
  'write-lesson': lazy(() => import('../lessons/LessonEditor')),
  report: lazy(() => import('../export/ReportDialog')),
  edit: lazy(() => import('../details/EditDialog')),
};

const SweepDialog = lazy(() => import('../explore/SweepDialog'));

export function Dialogs(): ReactElement | null {
  const dialog = useDialog((state) => state.dialog);
  if (!dialog) return null;
  if (dialog.kind === 'choose-study') return <ChooseStudyDialog {...dialog} />;
  const sharesLesson = dialog.kind === 'share' && currentDocument().lesson;
  const Shown = dialog.kind === 'sweep' ? null : sharesLesson ? LessonShare : DIALOGS[dialog.kind];
  return (
    <Guard retryOn={dialog}>
      <Suspense>
        {Shown && <Shown />}
        {dialog.kind === 'sweep' && <SweepDialog {...dialog} />}
      </Suspense>
    </Guard>
  );
}
