import { textOf } from '../formats/decode';
import { InputError } from '../model/input-error';
import {
  baseName,
  directoryName,
  extensionOf,
  normalisePath,
  type SourceFile,
  type Sources,
} from '../model/source-file';
import { reachable } from '../search/graph';

const INCLUDE = /^([ \t]*#[ \t]*include[ \t]*)(?:"([^"\n]+)"|<([^>\n]+)>)/gm;

const STANDARD_HEADER =
  /^(sys\/.*|std\w+|assert|complex|ctype|errno|fcntl|float|inttypes|limits|math|strings?|time|unistd)(\.h)?$/;

export const isCpp = ({ name }: { name: string }): boolean =>
  ['cpp', 'cc', 'cxx', 'c++'].includes(extensionOf(name));

export const isCSource = (file: { name: string }): boolean => extensionOf(file.name) === 'c' || isCpp(file);

/** A return type, a name, parameters, any K&R declarations, and a brace. */
const DEFINITION =
  /^[ \t]*(?:template ?<.*?> )?(?:[A-Za-z_][\w:<>]*[\s*&]+){1,6}(?!(?:if|for|while|switch)\b)\w+\s*\([^;{}"]{0,2000}\)\s*(?:\w[^;{}()]{0,200};\s*){0,20}\{/m;

export const looksLikeC = (text: string): boolean =>
  /^[ \t]*#[ \t]*include[ \t]*[<"]|\bmain\s*\([^)]*\)\s*\{/m.test(text) ||
  DEFINITION.test(withoutComments(text));

const SIGNS_OF_CPP = [
  /^[ \t]*(#[ \t]*include[ \t]*<\w+>|template\s*<|(using )?namespace \w|class \w+\s*[:{])|\bstd::/m,
  // A parameter that is a reference.
  /^\w+ \w+\((.*, ?)?(const )?\w+ ?& ?\w+[,)]/m,
  // A C header has this too, but behind a test for __cplusplus.
  /^(?<!__cplusplus\)?\s*)extern "C"/m,
];

export function looksLikeCpp(text: string): boolean {
  const code = withoutComments(text);
  return SIGNS_OF_CPP.some((sign) => sign.test(code));
}

export const withoutComments = (text: string): string => text.replace(/\/\*[^]*?(\*\/|$)|\/\/.*/g, ' ');

/** The C and C++ files; where there are none, the plain text files that read like C. */
export function cSourcesAmong(files: readonly SourceFile[]): SourceFile[] {
  if (files.some(isCSource)) return files.filter(isCSource);
  return files.filter(
    (file) => ['', 'txt'].includes(extensionOf(file.name)) && looksLikeC(textOf(file) ?? ''),
  );
}

function searchPaths(
  from: string,
  quoted: string | undefined,
  angled: string,
  directories: readonly string[],
): string[] {
  const target = quoted ?? angled;
  const roots = target.startsWith('/')
    ? ['']
    : [...(quoted ? [directoryName(from)] : []), ...directories.map((path) => `${path}/`)];
  return roots.map((root) => normalisePath(root + target));
}

/** For each `#include` of a file, the paths at which the compiler would look for it, in order. */
export function includeCandidates(file: SourceFile, directories: readonly string[]): string[][] {
  return [...(textOf(file) ?? '').matchAll(INCLUDE)].map(([, , quoted, angled]) =>
    searchPaths(file.name, quoted, angled, directories),
  );
}

/** The user's files as Clang's in-memory file system sees them. */
export interface Project {
  /** Text by virtual path. */
  files: Map<string, string>;
  /** The virtual paths to compile. */
  units: string[];
  includeDirectories: string[];
  /** The headers that a unit includes, directly or not, and that are not among the user's files. */
  systemHeadersOf(unit: string): string[];
  /** The user's name for a virtual path. */
  displayName(path: string): string;
}

/** That file system has no parent folder to climb to, and Clang's own files are in /usr and /tmp. */
function virtualPath(name: string): string {
  const path = normalisePath(name);
  return /^(\/|\.\.(\/|$)|usr\/|tmp\/|-)/.test(path)
    ? normalisePath(`outside/${path.replaceAll('../', 'up/').replace(/\.\.$/, 'up')}`)
    : path;
}

export function openProject({ files, build }: Sources): Project {
  const texts = new Map<string, SourceFile>();
  for (const file of files) {
    const content = textOf(file);
    if (content !== null) texts.set(normalisePath(file.name), { name: file.name, content });
    else if (isCSource(file)) throw new InputError('this is binary data, not C source', { file: file.name });
  }
  const resolve = (
    from: string,
    quoted: string | undefined,
    angled: string,
  ): { path?: string; isGuess: boolean } => {
    const path = searchPaths(from, quoted, angled, build.includeDirectories).find((other) =>
      texts.has(other),
    );
    if (path !== undefined || (!quoted && STANDARD_HEADER.test(angled))) return { path, isGuess: false };
    // Files that were dropped in come without -I, so a header is also found by a name that only it has.
    const namesakes = [...texts.keys()].filter(
      (other) => baseName(other) === baseName(normalisePath(quoted ?? angled)),
    );
    return { path: namesakes.length === 1 ? namesakes[0] : undefined, isGuess: true };
  };
  const includesOf = ({ name, content }: SourceFile): SourceFile[] =>
    [...String(content).matchAll(INCLUDE)].flatMap(
      ([, , quoted, angled]) => texts.get(resolve(name, quoted, angled).path ?? '') ?? [],
    );
  const sources = cSourcesAmong([...texts.values()]);
  // A .c file that another includes is a part of that one.
  const included = reachable(sources.flatMap(includesOf), includesOf);
  const units = sources.filter((file) => !included.has(file));
  if (units.length === 0) throw new InputError('there is no .c or .cpp file to compile');

  // The file system ignores "..", so such includes are pointed straight at their file.
  const withDirectIncludes = ({ name, content }: SourceFile): string =>
    String(content).replace(
      INCLUDE,
      (whole, directive: string, quoted: string | undefined, angled: string) => {
        const { path, isGuess } = resolve(name, quoted, angled);
        return path && (isGuess || /\.\.|\\|^\//.test(quoted ?? angled))
          ? `${directive}"/${virtualPath(path)}"`
          : whole;
      },
    );
  const names = new Map([...texts.values()].map(({ name }) => [virtualPath(name), name]));
  return {
    files: new Map([...texts.values()].map((file) => [virtualPath(file.name), withDirectIncludes(file)])),
    units: units.map(({ name }) => virtualPath(name)),
    includeDirectories: build.includeDirectories.map((path) => virtualPath(path) || '.'),
    systemHeadersOf: (unit) =>
      [
        ...reachable(
          units.filter(({ name }) => virtualPath(name) === unit),
          includesOf,
        ),
      ].flatMap(({ name, content }) =>
        [...String(content).matchAll(INCLUDE)].flatMap(([, , quoted, angled]) =>
          resolve(name, quoted, angled).path ? [] : (quoted ?? angled),
        ),
      ),
    displayName: (path) => names.get(normalisePath(path).replace(/^\//, '')) ?? path,
  };
}
