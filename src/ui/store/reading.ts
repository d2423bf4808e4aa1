import { Cancelled } from '../../compiler/supervisor';
import { type DesignDocument, storeSources } from '../../model/design-document';
import { diagnosticsOf } from '../../model/input-error';
import { baseName, type Sources } from '../../model/source-file';
import { findExample, sourcesOf } from '../../studies/examples';
import { loadedStudy } from '../../studies/lazy-registry';
import { fetchAsset } from '../clients/assets';
import { cancelProfile, profileInWorker } from '../clients/compiler';
import { changeDocument, currentDocument, endGesture, useDocument } from './document';
import { useSession } from './session';

export const TYPING = 'typing';
/** A pause in typing this long ends the undo step and reads the input again. */
const TYPING_PAUSE_MS = 700;

let latest = 0;
let pause: ReturnType<typeof setTimeout> | undefined;
/** Lets the editors keep the very objects that they handed in. */
let justEdited: { source: DesignDocument['source']; sources: Sources } | null = null;

export function titleOf({ study, source }: DesignDocument): string {
  if ('example' in source) return findExample(loadedStudy(study), source)?.title ?? source.example;
  return source.title ?? baseName(source.files[0]?.name ?? 'Untitled');
}

/** How an input editor changes the files. An example becomes the user's own copy. */
export function editSources(sources: Sources, gesture: string | null = null): void {
  const document = currentDocument();
  const title = 'example' in document.source ? `${titleOf(document)}, edited` : document.source.title;
  justEdited = { source: storeSources(sources, title), sources };
  changeDocument({ source: justEdited.source, point: undefined }, gesture);
}

export async function readInput(): Promise<void> {
  const call = ++latest;
  const document = currentDocument();
  const update: typeof useSession.setState = (changes) =>
    void (call === latest && useSession.setState(changes));
  update({ reading: { stage: 'read' }, cancelled: false, stale: true });
  try {
    const study = loadedStudy(document.study);
    const sources =
      justEdited?.source === document.source
        ? justEdited.sources
        : await sourcesOf(study, document.source, fetchAsset);
    if (call !== latest) return;
    update({ sources });
    const input = await study.input.read(sources, {
      profile: (files) => profileInWorker(files, (reading) => update({ reading })),
    });
    update({ loaded: { study: study.id, sources, input }, reading: null, inputErrors: [] });
  } catch (error) {
    update(
      error instanceof Cancelled
        ? { reading: null, cancelled: true }
        : { reading: null, inputErrors: diagnosticsOf(error) },
    );
  }
}

export function cancelReading(): void {
  latest++;
  clearTimeout(pause);
  cancelProfile();
  useSession.setState({ reading: null, cancelled: true });
}

/** Reads the input whenever the document's files or study change. */
export function keepInputRead(): void {
  useDocument.subscribe(({ document, gesture }, { document: before }) => {
    const isSameSource =
      document.source === before.source || JSON.stringify(document.source) === JSON.stringify(before.source);
    if (isSameSource && document.study === before.study) return;
    clearTimeout(pause);
    latest++;
    if (document.study !== before.study) {
      useSession.setState({
        sources: null,
        loaded: null,
        result: null,
        ghost: null,
        overlays: {},
        inputErrors: [],
        solveErrors: [],
      });
    }
    if (justEdited?.source === document.source) useSession.setState({ sources: justEdited.sources });
    if (gesture !== TYPING) return void readInput();
    useSession.setState({ stale: true });
    pause = setTimeout(() => {
      if (useDocument.getState().gesture === TYPING) endGesture();
      void readInput();
    }, TYPING_PAUSE_MS);
  });
  void readInput();
}
