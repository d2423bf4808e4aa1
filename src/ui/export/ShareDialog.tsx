import { type ReactElement, useState } from 'react';
import type { DesignDocument } from '../../model/design-document';
import { MOST_LINK_CHARACTERS, SAFE_LINK_CHARACTERS } from '../../model/link';
import { formatCount } from '../../model/quantity';
import { linkTo } from '../store/address';
import { closeDialog } from '../store/dialogs';
import { useDocument } from '../store/document';
import { titleOf } from '../store/reading';
import { Dialog } from '../widgets/Dialog';
import { Copyable } from './Copyable';
import { saveDocument } from './exports';

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const frameFor = (link: string, title: string): string =>
  `<iframe src="${escaped(link)}" title="${escaped(`Paretoscope: ${title}`)}" width="100%" height="680" loading="lazy" allow="clipboard-write" style="border: 1px solid #8886"></iframe>`;

/** A document as a link, or as a frame for a course page. */
export function Sharing({
  document,
  title,
  about,
}: {
  document: DesignDocument;
  title: string;
  about: string;
}): ReactElement {
  const [isEmbedded, setEmbedded] = useState(false);
  const link = linkTo(document, isEmbedded);
  const isSafe = isEmbedded || link.length <= SAFE_LINK_CHARACTERS;
  return (
    <>
      {isSafe ? (
        <p>{about} Nothing is uploaded anywhere.</p>
      ) : (
        <p className="callout warning">
          A link to this design has {formatCount(link.length, 'character')}, and mail and chat programs cut
          links that long. Send the design file instead.
        </p>
      )}
      {link.length <= MOST_LINK_CHARACTERS ? (
        <>
          <div className="button-row">
            <input
              id="embed"
              type="checkbox"
              checked={isEmbedded}
              onChange={({ target }) => setEmbedded(target.checked)}
            />
            <label htmlFor="embed">Embed in a course page</label>
          </div>
          {isEmbedded && /^(127\.|localhost$)/.test(location.hostname) && (
            <p className="callout warning">
              This address works only on your own computer. Host the app, and take the frame from there.
            </p>
          )}
          <Copyable
            label={isEmbedded ? 'HTML to embed' : 'Link'}
            text={isEmbedded ? frameFor(link, title) : link}
            copiesAtOnce={isSafe}
            document={document}
          />
        </>
      ) : (
        <button type="button" className="primary" onClick={() => saveDocument(document)}>
          Save the design file
        </button>
      )}
    </>
  );
}

export default function ShareDialog(): ReactElement {
  const document = useDocument((state) => state.document);
  return (
    <Dialog title="Share" onClose={closeDialog}>
      <div className="form">
        <Sharing document={document} title={titleOf(document)} about="The link holds the whole design." />
      </div>
    </Dialog>
  );
}
