import { type ReactElement, useEffect, useState } from 'react';
import { readDocument } from '../../model/design-document';
import { CATALOGUE } from '../../studies/lazy-registry';
import { forgetDesign, recentDesigns, type SavedDesign } from '../store/autosave';
import { closeDialog, type OpenDialog } from '../store/dialogs';
import { notifyError } from '../store/notices';
import { Dialog } from '../widgets/Dialog';
import { IconButton } from '../widgets/Icon';
import { openInStudy, openStored } from './open';

export function ChooseStudyDialog({
  studies,
  sources,
  title,
}: Extract<OpenDialog, { kind: 'choose-study' }>): ReactElement {
  return (
    <Dialog title={`What would you like to know about ${title}?`} onClose={closeDialog}>
      {studies.map((study, index) => (
        <button
          key={study.id}
          type="button"
          className="row"
          data-autofocus={index === 0 || undefined}
          onClick={() => {
            closeDialog();
            openInStudy(study, sources, title);
          }}
        >
          {study.question}
          <small>
            {study.id}, after {study.paper.name}
          </small>
        </button>
      ))}
    </Dialog>
  );
}

const when = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function RecentDialog(): ReactElement {
  const [designs, setDesigns] = useState<SavedDesign[] | 'blocked' | null>(null);
  const refresh = (): void => void recentDesigns().then(setDesigns, () => setDesigns('blocked'));
  useEffect(refresh, []);
  const open = async ({ document }: SavedDesign): Promise<void> => {
    closeDialog();
    try {
      await openStored(readDocument(document));
    } catch (error) {
      notifyError(error);
    }
  };
  return (
    <Dialog title="Recent designs" onClose={closeDialog}>
      {designs === 'blocked' && (
        <p className="callout warning">This browser's storage is blocked, so nothing is saved here.</p>
      )}
      {Array.isArray(designs) && designs.length === 0 && (
        <p className="placeholder">Designs that you open or change are saved here, in this browser.</p>
      )}
      {Array.isArray(designs) &&
        designs.map((saved) => (
          <div key={saved.key} className="recent-row">
            <button type="button" className="row" onClick={() => void open(saved)}>
              {saved.title}
              <small>
                {when.format(saved.savedAt)} ·{' '}
                {CATALOGUE.find(({ id }) => id === saved.study)?.question ?? saved.study}
              </small>
            </button>
            <IconButton
              name="close"
              label={`Delete ${saved.title}`}
              onClick={() => void forgetDesign(saved).then(refresh, notifyError)}
            />
          </div>
        ))}
    </Dialog>
  );
}
