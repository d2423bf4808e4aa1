import { textOf } from '../formats/decode';
import { baseName, directoryName, type SourceFile } from '../model/source-file';
import { cSourcesAmong, withoutComments } from './project';

const definesMain = (file: SourceFile): boolean =>
  /\bmain\s*\([^)]*\)\s*[^;,)\s]/.test(withoutComments(textOf(file) ?? ''));

export const mainFilesAmong = (files: readonly SourceFile[]): SourceFile[] =>
  cSourcesAmong(files).filter(definesMain);

/**
 * One program for each C file with a main, or for each C file if none has one. Another file goes with the
 * programs in its folder, or with all of them if its folder has none.
 */
export function separatePrograms(files: readonly SourceFile[]): { name: string; files: SourceFile[] }[] {
  const mains = mainFilesAmong(files);
  const roots = mains.length > 0 ? mains : cSourcesAmong(files);
  const homes = new Set(roots.map(({ name }) => directoryName(name)));
  const stemOf = (path: string): string => path.replace(/\.[^./]+$/, '');
  const shortNames = roots.map(({ name }) => {
    const stem = stemOf(baseName(name));
    return stem === 'main' ? baseName(directoryName(name).slice(0, -1)) || stem : stem;
  });
  return roots.map((root, index) => ({
    name: new Set(shortNames).size === roots.length ? shortNames[index] : root.name,
    files: files.filter((file) => {
      const folder = directoryName(file.name);
      return roots.includes(file) ? file === root : folder === directoryName(root.name) || !homes.has(folder);
    }),
  }));
}
