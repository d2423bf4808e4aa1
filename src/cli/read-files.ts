import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { includeCandidates, isCSource } from '../compiler/project';
import { expandArchives, MOST_FILE_BYTES } from '../formats/archive';
import { filesListedBy } from '../formats/core-graph/aux-file';
import { sourceFileOf, textOf } from '../formats/decode';
import { InputError } from '../model/input-error';
import { type BuildOptions, normalisePath, type SourceFile, type Sources } from '../model/source-file';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission to read it was denied',
  ENOTDIR: 'there is no such file',
};

export function readSourceFile(path: string): SourceFile {
  try {
    if (statSync(path).size > MOST_FILE_BYTES)
      throw new Error(`it is larger than the limit of ${MOST_FILE_BYTES / 2 ** 20} MiB`);
    return sourceFileOf(path, new Uint8Array(readFileSync(path)));
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(CAUSES[code] ?? message, { file: path });
  }
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

function filesUnder(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const entries = readdirSync(path, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  // Linked folders are not followed, since they may form a cycle.
  const paths = entries
    .filter((entry) => entry.isDirectory() || isFile(join(path, entry.name)))
    .map(({ name }) => join(path, name));
  return paths.sort().flatMap(filesUnder);
}

/** The files that a C file includes. Where a macro names one, any header nearby might be meant. */
function includedPaths(file: SourceFile, directories: string[]): string[] {
  const named = includeCandidates(file, directories).flatMap((paths) => paths.find(isFile) ?? []);
  if (!/^[ \t]*#[ \t]*include[ \t]+[A-Za-z_]/m.test(textOf(file) ?? '')) return named;
  const nearby = [dirname(file.name), ...directories]
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  return [...named, ...nearby.filter((path) => path.endsWith('.h') && isFile(path))];
}

/**
 * The named files, folders and zips, with whatever their C includes or their Bookshelf .aux lists.
 * A program sees these and nothing else.
 */
export async function readSources(paths: string[], build: BuildOptions): Promise<Sources> {
  const files = new Map<string, SourceFile>();
  const add = (path: string): SourceFile[] => {
    if (files.has(normalisePath(path))) return [];
    const file = readSourceFile(path);
    files.set(normalisePath(path), file);
    return [file];
  };
  const pending = [...paths.flatMap(filesUnder), ...(build.stdin === undefined ? [] : [build.stdin])]
    .flatMap(add)
    .filter(isCSource);
  for (const file of pending) pending.push(...includedPaths(file, build.includeDirectories).flatMap(add));
  for (const file of [...files.values()])
    filesListedBy(file)
      .map((name) => join(dirname(file.name), name))
      .filter(isFile)
      .forEach(add);
  const stdin = build.stdin === undefined ? {} : { stdin: files.get(normalisePath(build.stdin))?.name };
  const fed = [...files.values()].filter(({ name }) => name === stdin.stdin);
  const others = await expandArchives([...files.values()].filter((file) => !fed.includes(file)));
  return { files: [...others, ...fed], build: { ...build, ...stdin } };
}
