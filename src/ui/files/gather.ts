import { sourceFileOf } from '../../formats/decode';
import { InputError } from '../../model/input-error';
import type { SourceFile } from '../../model/source-file';

/** A file that the browser has handed over, by its path within what was dropped or picked. */
export interface Offered {
  path: string;
  file: File;
}

const MOST_FILES = 2000;
const MOST_TOTAL_BYTES = 64 * 2 ** 20;

const isHidden = (path: string): boolean => /(^|\/)(\.[^/]|__MACOSX\/)/.test(path);
const tooMany = (): InputError =>
  new InputError(
    `that is more than the limit of ${MOST_FILES} files; open only the folder that holds the input`,
  );

async function walk(entry: FileSystemEntry, found: Offered[]): Promise<void> {
  const path = entry.fullPath.replace(/^\//, '');
  if (isHidden(path)) return;
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    if (found.push({ path, file }) > MOST_FILES) throw tooMany();
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const child of batch) await walk(child, found);
  }
}

/** Must be called during the event, since the browser empties the transfer afterwards. */
export async function transferredFiles({ items, files }: DataTransfer): Promise<Offered[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory))
    return [...files].map((file) => ({ path: file.name, file }));
  const found: Offered[] = [];
  for (const entry of entries) await walk(entry, found);
  return found.sort((a, b) => (a.path < b.path ? -1 : 1));
}

export function pickedFiles(files: FileList | null): Offered[] {
  const all = [...(files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file }));
  return all.filter(({ path, file }) => !file.webkitRelativePath || !isHidden(path));
}

/** Sizes are checked before anything is read. */
export async function readOffered(offered: Offered[]): Promise<SourceFile[]> {
  if (offered.length > MOST_FILES) throw tooMany();
  if (offered.reduce((total, { file }) => total + file.size, 0) > MOST_TOTAL_BYTES) {
    throw new InputError(`these files are larger than the limit of ${MOST_TOTAL_BYTES / 2 ** 20} MiB`);
  }
  return Promise.all(
    offered.map(async ({ path, file }) => sourceFileOf(path, new Uint8Array(await file.arrayBuffer()))),
  );
}
