import { type IDBPDatabase, openDB } from 'idb';
import type { DesignDocument } from '../../model/design-document';
import { newDesignId, type Revision, useDocument } from './document';
import { notify } from './notices';
import { titleOf } from './reading';

/** A design as it is stored. `document` may be of any released version, so it goes through `readDocument`. */
export interface SavedDesign {
  key: string;
  savedAt: number;
  title: string;
  study: string;
  document: unknown;
}

const STORE = 'designs';
const SAVE_DELAY_MS = 500;

/** Part of every key, so that two tabs never write to one record, even with the same design open. */
const TAB = newDesignId();

let database: Promise<IDBPDatabase> | undefined;
const connect = async (): Promise<IDBPDatabase> =>
  (database ??= openDB('paretoscope', 1, {
    upgrade: (created) => void created.createObjectStore(STORE, { keyPath: 'key' }),
  }));

/** The newest first, and each distinct design once. */
export async function recentDesigns(): Promise<SavedDesign[]> {
  const all = ((await (await connect()).getAll(STORE)) as SavedDesign[]).sort(
    (a, b) => a.savedAt - b.savedAt,
  );
  return [...new Map(all.map((saved) => [JSON.stringify(saved.document), saved])).values()].sort(
    (a, b) => b.savedAt - a.savedAt,
  );
}

/** Removes a design, and its copies from other visits. */
export async function forgetDesign({ document }: SavedDesign): Promise<void> {
  const open = await connect();
  const copies = ((await open.getAll(STORE)) as SavedDesign[]).filter(
    (saved) => JSON.stringify(saved.document) === JSON.stringify(document),
  );
  await Promise.all(copies.map(({ key }) => open.delete(STORE, key)));
}

function isUntouchedExample({ source, knobs, format, version, study, ...rest }: DesignDocument): boolean {
  return (
    'example' in source &&
    [...Object.values(knobs), ...Object.values(rest)].every((value) => value === undefined)
  );
}

let warned = false;

async function save({ document, id }: Revision): Promise<void> {
  if (isUntouchedExample(document)) return;
  try {
    const saved: SavedDesign = {
      key: `${TAB} ${id}`,
      savedAt: Date.now(),
      title: /^# +(.+)/m.exec(document.lesson?.text ?? '')?.[1] ?? titleOf(document),
      study: document.study,
      document,
    };
    await (await connect()).put(STORE, saved);
    warned = false;
  } catch (error) {
    database = undefined;
    const cause = (error as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'blocked';
    if (!warned)
      notify(
        'warning',
        `Autosave is off, since this browser's storage is ${cause}. The address still holds your design, and you can save it as a file.`,
      );
    warned = true;
  }
}

/** Saves after every step, and shortly after the last move of a drag or of typing. Nothing is ever evicted. */
export function keepAutosaved(): void {
  // After a reload the design in the address has a record already.
  const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  let pending: Revision | null = arrival?.type === 'reload' ? null : useDocument.getState();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (pending) void save(pending);
    pending = null;
  };
  useDocument.subscribe((state, previous) => {
    if (state.id !== previous.id) flush();
    if (state.document !== previous.document) pending = state;
    if (state.gesture === null) flush();
    else timer ??= setTimeout(flush, SAVE_DELAY_MS);
  });
  document.addEventListener('visibilitychange', flush);
  flush();
}
