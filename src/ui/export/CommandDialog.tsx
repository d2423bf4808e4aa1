import type { ReactElement } from 'react';
import { commandFor } from '../../studies/command-line';
import { useStudy } from '../store/derived';
import { closeDialog } from '../store/dialogs';
import { useDocument } from '../store/document';
import { Dialog } from '../widgets/Dialog';
import { Copyable } from './Copyable';
import { designFileName } from './exports';

export default function CommandDialog(): ReactElement {
  const document = useDocument((state) => state.document);
  const { command, needsFile } = commandFor(useStudy(), document, designFileName());
  return (
    <Dialog title="Command line" onClose={closeDialog}>
      <div className="form">
        <p>
          {needsFile && 'Save the design file first. '}This prints the same front and selection; add{' '}
          <code>--format json</code> or <code>csv</code> for scripts.
        </p>
        <Copyable label="Command" text={command} copiesAtOnce document={document} />
      </div>
    </Dialog>
  );
}
