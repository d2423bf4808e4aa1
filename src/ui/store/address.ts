import { type DesignDocument, type DesignSource } from '../../model/design-document';
import { decodeLink, encodeLink, MOST_LINK_CHARACTERS } from '../../model/link';
import { loadStudy } from '../../studies/lazy-registry';
import { newDesignId, openDocument, useDocument } from './document';
import { notify, notifyError } from './notices';

/** Browsers limit how often the address may change, so during a drag it follows at this pace. */
const FOLLOW_MS = 350;
/** A longer address is slow to pack, so it waits until the user pauses. */
const QUICK_LINK_CHARACTERS = 50_000;

/** What a history entry remembers beyond its address. */
interface Entry {
  id: string;
  /** Only where the design is too large for the address. */
  document?: DesignDocument;
}

/** The page stands in a frame of a course page, and leaves out what is not needed there. */
export const IS_EMBEDDED = new URLSearchParams(location.search).has('embed');

export function linkTo(document: DesignDocument, isEmbedded = false): string {
  const { href, search } = location;
  const query = search
    .slice(1)
    .split('&')
    .filter((part) => !/^(embed(=.*)?)?$/.test(part));
  const kept = [...query, ...(isEmbedded ? ['embed'] : [])].join('&');
  return `${href.split(/[?#]/)[0]}${kept && `?${kept}`}#${encodeLink(document)}`;
}

let written: { document: DesignDocument; id: string } | null = null;
let timer: ReturnType<typeof setTimeout> | undefined;
const oversized = new WeakSet<DesignSource>();

/** Null if no address can hold it. Files that are too large by themselves are packed only once. */
function addressOf(document: DesignDocument): string | null {
  const { source } = document;
  if (oversized.has(source)) return null;
  const link = linkTo(document, IS_EMBEDDED);
  if (link.length <= MOST_LINK_CHARACTERS) return link;
  const withoutFiles = encodeLink({ ...document, source: { files: [] } });
  if (link.length - withoutFiles.length > MOST_LINK_CHARACTERS) oversized.add(source);
  return null;
}

function writeEntry(method: 'pushState' | 'replaceState', document: DesignDocument, id: string): void {
  const link = addressOf(document);
  if (!link && written?.id !== id)
    notify(
      'warning',
      'This design is too large for a link, so the address does not hold it. Save it as a file to share it.',
    );
  try {
    // A frame shares its history with the page around it.
    history[IS_EMBEDDED ? 'replaceState' : method](
      { id, document: link ? undefined : document } satisfies Entry,
      '',
      link ?? location.href.split('#')[0],
    );
    written = { document, id };
  } catch {
    // Too many changes in a row; the address catches up shortly.
    timer ??= setTimeout(writeAddress, 10 * FOLLOW_MS);
  }
}

function writeAddress(): void {
  clearTimeout(timer);
  timer = undefined;
  const { document, id } = useDocument.getState();
  if (written?.document !== document)
    writeEntry(written && written.id !== id ? 'pushState' : 'replaceState', document, id);
}

async function readAddress(): Promise<{ document: DesignDocument; id: string } | null> {
  const entry = history.state as Entry | null;
  if (!entry?.document && location.hash.length <= 1) return null;
  try {
    const document = entry?.document ?? decodeLink(location.hash);
    await loadStudy(document.study);
    return { document, id: entry?.id ?? newDesignId() };
  } catch (error) {
    notifyError(error);
    return null;
  }
}

/** Opens the design in the address, and keeps the two in step. Each opened design is one history entry. */
export async function followAddress(): Promise<void> {
  const first = await readAddress();
  if (first) useDocument.setState(first);
  else await loadStudy(useDocument.getState().document.study);
  // A link that could not be read stays in the address until the user moves on, so that it can be mended.
  if (first || location.hash.length <= 1) writeAddress();
  else written = { document: useDocument.getState().document, id: '' };

  useDocument.subscribe((state, previous) => {
    const isLeaving = state.id !== previous.id && written?.id === previous.id;
    if (isLeaving && written?.document !== previous.document)
      writeEntry('replaceState', previous.document, previous.id);
    const isSlow = oversized.has(state.document.source) || location.hash.length > QUICK_LINK_CHARACTERS;
    if (isSlow && state.id === previous.id) {
      clearTimeout(timer);
      timer = setTimeout(writeAddress, FOLLOW_MS);
    } else if (state.gesture !== previous.gesture || state.gesture === null) writeAddress();
    else timer ??= setTimeout(writeAddress, FOLLOW_MS);
  });
  let moves = 0;
  addEventListener('popstate', async () => {
    clearTimeout(timer);
    timer = undefined;
    const move = ++moves;
    const next = await readAddress();
    if (move !== moves) return;
    written = next ?? { document: useDocument.getState().document, id: '' };
    if (!next) return;
    writeEntry('replaceState', next.document, next.id);
    openDocument(next.document, next.id);
  });
}
