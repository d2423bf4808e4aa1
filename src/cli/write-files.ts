import { lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../model/input-error';
import type { SourceFile } from '../model/source-file';

const MOST_NAMED = 3;

const CAUSES: Record<string, string> = {
  EACCES: 'permission to write there was denied',
  EEXIST: 'it is a file, not a folder',
  ENOTDIR: 'it is a file, not a folder',
};

function reporting(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(CAUSES[code] ?? message, { file: path });
  }
}

/** Refuses if a folder already has any of these names. */
export function requireVacant(folder: string, names: readonly string[]): void {
  reporting(folder, () => {
    const taken = names.filter((name) => lstatSync(join(folder, name), { throwIfNoEntry: false }));
    if (taken.length === 0) return;
    const listed =
      taken.slice(0, MOST_NAMED).join(', ') +
      (taken.length > MOST_NAMED ? ` and ${taken.length - MOST_NAMED} more` : '');
    throw new InputError(`it already has ${listed}, so nothing was written; give --force to overwrite`, {
      file: folder,
    });
  });
}

/** Writes all of the files or, if that would overwrite one without leave, none. */
export function writeFiles(folder: string, files: readonly SourceFile[], overwrites: boolean): void {
  if (!overwrites)
    requireVacant(
      folder,
      files.map(({ name }) => name),
    );
  reporting(folder, () => mkdirSync(folder, { recursive: true }));
  for (const { name, content } of files) {
    const path = join(folder, name);
    reporting(path, () => {
      // A link is replaced, and not followed.
      if (overwrites) rmSync(path, { force: true });
      writeFileSync(path, content, { flag: 'wx' });
    });
  }
}
