/** One of the user's files. `content` is a string where it is plain UTF-8; `textOf` decodes any other text. */
export interface SourceFile {
  name: string;
  content: string | Uint8Array;
}

/** How a C program is built and started. */
export interface BuildOptions {
  includeDirectories: string[];
  /** `NAME` or `NAME=VALUE`. */
  defines: string[];
  arguments: string[];
  /** The name of the file to feed to standard input. */
  stdin?: string;
}

export const NO_BUILD_OPTIONS: BuildOptions = { includeDirectories: [], defines: [], arguments: [] };

/** Everything that a study's input is read from. */
export interface Sources {
  files: SourceFile[];
  build: BuildOptions;
  /** Asks the compiler for the program's `kernels` too, which takes two more passes over each file. */
  withKernels?: true;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function directoryName(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** Lower case and without the dot. */
export function extensionOf(path: string): string {
  return /\.([^./]+)$/.exec(path)?.[1].toLowerCase() ?? '';
}

/** Removes `.`, doubled slashes and every `..` that has a folder to cancel. */
export function normalisePath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return (path.startsWith('/') ? '/' : '') + parts.join('/');
}

export function bytesOf(file: SourceFile): Uint8Array {
  return typeof file.content === 'string' ? new TextEncoder().encode(file.content) : file.content;
}

/** Files that go into one folder, and what their reader should know of anything that was left out. */
export interface FileSet {
  files: SourceFile[];
  warnings: string[];
}
