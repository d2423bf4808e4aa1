import { lazy, type ReactElement, Suspense } from 'react';
import { CommandDialog, ShareDialog } from '../export/ShareDialogs';
import { ChooseStudyDialog, RecentDialog } from '../files/FileDialogs';
import { useDialog } from '../store/dialogs';
import { Guard } from '../widgets/Guard';
import { HelpDialog } from './HelpDialog';
import { Palette } from './Palette';

const DIALOGS = {
  help: HelpDialog,
  palette: Palette,
  share: ShareDialog,
  recent: RecentDialog,
  command: CommandDialog,
  report: lazy(() => import('../export/ReportDialog')),
  edit: lazy(() => import('../details/EditDialog')),
};

const SweepDialog = lazy(() => import('../explore/SweepDialog'));

export function Dialogs(): ReactElement | null {
  const dialog = useDialog((state) => state.dialog);
  if (!dialog) return null;
  if (dialog.kind === 'choose-study') return <ChooseStudyDialog {...dialog} />;
  const Shown = dialog.kind === 'sweep' ? null : DIALOGS[dialog.kind];
  return (
    <Guard retryOn={dialog}>
      <Suspense>
        {Shown && <Shown />}
        {dialog.kind === 'sweep' && <SweepDialog {...dialog} />}
      </Suspense>
    </Guard>
  );
}
