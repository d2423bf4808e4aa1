import { type ReactElement, useEffect, useState } from 'react';
import type { DesignDocument } from '../../model/design-document';
import { saveDocument } from './exports';

/** The text stays selectable, for a browser that does not let the page use the clipboard. */
export function Copyable({
  label,
  text,
  copiesAtOnce,
  document,
}: {
  label: string;
  text: string;
  copiesAtOnce: boolean;
  /** What its button saves as a file. */
  document: DesignDocument;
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
        <button type="button" onClick={() => saveDocument(document)}>
          Save the design file
        </button>
        <button type="button" className="primary" data-autofocus onClick={() => setRequests(requests + 1)}>
          Copy
        </button>
      </div>
    </>
  );
}
