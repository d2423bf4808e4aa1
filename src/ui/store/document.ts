import { create } from 'zustand';
import { type DesignDocument, type KnobValue, newDocument } from '../../model/design-document';
import { CATALOGUE } from '../../studies/lazy-registry';
import { isFixed } from './knob-access';
import { notify } from './notices';

const MOST_UNDO_STEPS = 200;

/** One state of the design. All the states that come from one opening share its `id`. */
export interface Revision {
  document: DesignDocument;
  id: string;
}

interface DocumentState extends Revision {
  past: Revision[];
  future: Revision[];
  /** Changes with the same gesture, such as the moves of one drag, make one undo step. */
  gesture: string | null;
}

export const newDesignId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

const [{ id: firstStudy, opensOn }] = CATALOGUE;
const FIRST_DOCUMENT = newDocument(firstStudy, { example: opensOn.id, revision: opensOn.revision });

export const useDocument = create<DocumentState>(() => ({
  document: FIRST_DOCUMENT,
  id: newDesignId(),
  past: [],
  future: [],
  gesture: null,
}));

export const currentDocument = (): DesignDocument => useDocument.getState().document;

function commit(next: Revision, gesture: string | null): void {
  useDocument.setState(({ document, id, past, gesture: ongoing }) => ({
    ...next,
    past:
      gesture !== null && gesture === ongoing ? past : [...past.slice(-MOST_UNDO_STEPS), { document, id }],
    future: [],
    gesture,
  }));
}

export function changeDocument(changes: Partial<DesignDocument>, gesture: string | null = null): void {
  const { document, id } = useDocument.getState();
  const knobs = changes.knobs ?? document.knobs;
  const movesFixed = (key: string): boolean =>
    isFixed(key) && String(knobs[key]) !== String(document.knobs[key]);
  if (Object.keys({ ...document.knobs, ...knobs }).some(movesFixed))
    return notify('info', 'The lesson has locked that knob.');
  const isSame = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) === JSON.stringify(document[key as keyof DesignDocument]);
  if (!Object.entries(changes).every(isSame)) commit({ document: { ...document, ...changes }, id }, gesture);
}

/** Starts on another design, whose study must be loaded. The one before stays within reach of undo, and of Back. */
export function openDocument(document: DesignDocument, id = newDesignId()): void {
  commit({ document, id }, null);
}

export function endGesture(): void {
  if (useDocument.getState().gesture !== null) useDocument.setState({ gesture: null });
}

/** Undefined returns the knob to its default. */
export function setKnob(key: string, value: KnobValue | undefined, gesture: string | null = null): void {
  const others = Object.fromEntries(
    Object.entries(currentDocument().knobs).filter(([other]) => other !== key),
  );
  changeDocument(
    { knobs: value === undefined ? others : { ...currentDocument().knobs, [key]: value }, point: undefined },
    gesture,
  );
}

export function setView(changes: DesignDocument['view']): void {
  changeDocument({ view: { ...currentDocument().view, ...changes } });
}

export type ChoiceState = 'forced' | 'forbidden' | 'free';

export function setChoice(key: string, state: ChoiceState): void {
  const updated = (list: 'forced' | 'forbidden'): string[] | undefined => {
    const keys = [
      ...(currentDocument()[list] ?? []).filter((other) => other !== key),
      ...(state === list ? [key] : []),
    ];
    return keys.length > 0 ? keys : undefined;
  };
  changeDocument({ forced: updated('forced'), forbidden: updated('forbidden'), point: undefined });
}

export function undo(): void {
  const { document, id, past, future } = useDocument.getState();
  const previous = past.at(-1);
  if (previous)
    useDocument.setState({
      ...previous,
      past: past.slice(0, -1),
      future: [{ document, id }, ...future],
      gesture: null,
    });
}

export function redo(): void {
  const { document, id, past, future } = useDocument.getState();
  const [next, ...rest] = future;
  if (next) useDocument.setState({ ...next, past: [...past, { document, id }], future: rest, gesture: null });
}
