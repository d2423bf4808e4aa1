import { type ReactElement, useEffect, useState } from 'react';
import { MOST_LINK_CHARACTERS, SAFE_LINK_CHARACTERS } from '../../model/link';
import { formatCount } from '../../model/quantity';
import { commandFor } from '../../studies/command-line';
import { linkTo } from '../store/address';
import { useStudy } from '../store/derived';
import { closeDialog } from '../store/dialogs';
import { useDocument } from '../store/document';
import { Dialog } from '../widgets/Dialog';
import { designFileName, saveDesignFile } from './exports';

/** The text stays selectable, for a browser that does not let the page use the clipboard. */
function Copyable({
  label,
  text,
  copiesAtOnce,
}: {
  label: string;
  text: string;
  copiesAtOnce: boolean;
}): ReactElement {
  const [requests, setRequests] = useState(Number(copiesAtOnce));
  const [status, setStatus] = useState('');
  useEffect(() => {
    if (requests === 0) return;
    const copy = async (): Promise<void> => navigator.clipboard.writeText(text);
    copy().then(
      () => setStatus('Copied.'),
      () => setStatus('Select the text and copy it.'),
    );
  }, [requests, text]);
  return (
    <>
      <textarea readOnly aria-label={label} rows={4} value={text} onFocus={({ target }) => target.select()} />
      <div className="button-row">
        <span role="status" className="spacer">
          {status}
        </span>
        <button type="button" onClick={saveDesignFile}>
          Save the design file
        </button>
        <button type="button" className="primary" data-autofocus onClick={() => setRequests(requests + 1)}>
          Copy
        </button>
      </div>
    </>
  );
}

export function ShareDialog(): ReactElement {
  const link = linkTo(useDocument((state) => state.document));
  const isSafe = link.length <= SAFE_LINK_CHARACTERS;
  return (
    <Dialog title="Share" onClose={closeDialog}>
      <div className="form">
        {isSafe ? (
          <p>The link holds the whole design. Nothing is uploaded anywhere.</p>
        ) : (
          <p className="callout warning">
            A link to this design has {formatCount(link.length, 'character')}, and mail and chat programs cut
            links that long. Send the design file instead.
          </p>
        )}
        {link.length <= MOST_LINK_CHARACTERS ? (
          <Copyable label="Link" text={link} copiesAtOnce={isSafe} />
        ) : (
          <button type="button" className="primary" onClick={saveDesignFile}>
            Save the design file
          </button>
        )}
      </div>
    </Dialog>
  );
}

export function CommandDialog(): ReactElement {
  const { command, needsFile } = commandFor(
    useStudy(),
    useDocument((state) => state.document),
    designFileName(),
  );
  return (
    <Dialog title="Command line" onClose={closeDialog}>
      <div className="form">
        <p>
          {needsFile && 'Save the design file first. '}This prints the same front and selection; add{' '}
          <code>--format json</code> or <code>csv</code> for scripts.
        </p>
        <Copyable label="Command" text={command} copiesAtOnce />
      </div>
    </Dialog>
  );
}
