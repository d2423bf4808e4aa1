import {
  ConsoleStdout,
  Directory,
  File,
  type Inode,
  OpenFile,
  PreopenDirectory,
  WASI,
} from '@bjorn3/browser_wasi_shim';
import { InputError } from '../model/input-error';
import { baseName, bytesOf, normalisePath, type Sources } from '../model/source-file';
import { seededRandom } from '../search/random';

export class LimitReached extends Error {
  constructor(readonly limit: 'steps' | 'output' | 'memory') {
    super(`${limit} limit`);
  }
}

/** The whole world of a profiled program: copies of the user's files, a still clock, and no network. */
export interface System {
  wasi: WASI;
  stdout(): string;
  stderr(): string;
}

function mountFiles({ files }: Sources): Map<string, Inode> {
  const root = new Map<string, Inode>();
  // A file is also found by its bare name, as if the program ran in that file's folder.
  const mounts = [
    ...files.map((file) => ({ file, path: baseName(file.name) })),
    ...files.map((file) => ({ file, path: normalisePath(file.name).replace(/^\//, '') })),
  ];
  for (const { file, path } of mounts.filter((mount) => !mount.path.startsWith('..'))) {
    let folder = root;
    for (const name of path.split('/').slice(0, -1)) {
      const existing = folder.get(name);
      const next = existing instanceof Directory ? existing : new Directory([]);
      folder.set(name, next);
      folder = next.contents;
    }
    folder.set(baseName(path), new File(bytesOf(file).slice()));
  }
  return root;
}

function standardInput({ files, build }: Sources): Uint8Array {
  if (build.stdin === undefined) return new Uint8Array();
  const file = files.find(({ name }) => name === build.stdin);
  if (!file) throw new InputError(`standard input is set to ${build.stdin}, which is not among the files`);
  return bytesOf(file);
}

function capture(): { descriptor: ConsoleStdout; text: () => string } {
  const decoder = new TextDecoder();
  const parts: string[] = [];
  const descriptor = new ConsoleStdout((bytes) => parts.push(decoder.decode(bytes, { stream: true })));
  return { descriptor, text: () => parts.join('') };
}

export function createSystem(sources: Sources, mostOutputBytes: number): System {
  const [stdout, stderr] = [capture(), capture()];
  const stdin = new OpenFile(new File(standardInput(sources)));
  const descriptors = [
    stdin,
    stdout.descriptor,
    stderr.descriptor,
    new PreopenDirectory('.', mountFiles(sources)),
  ];
  const wasi = new WASI(['program', ...sources.build.arguments], [], descriptors, { debug: false });
  const memory = (): DataView => new DataView(wasi.inst.exports.memory.buffer);
  const original = { ...wasi.wasiImport };
  const random = seededRandom(1);
  let written = 0;
  let nanoseconds = 0n;

  const limited =
    (name: string) =>
    (descriptor: number, vectors: number, count: number, ...rest: unknown[]): unknown => {
      for (let index = 0; index < count; index++)
        written += memory().getUint32(vectors + 8 * index + 4, true);
      if (written > mostOutputBytes) throw new LimitReached('output');
      return original[name](descriptor, vectors, count, ...rest);
    };
  Object.assign(wasi.wasiImport, {
    fd_write: limited('fd_write'),
    fd_pwrite: limited('fd_pwrite'),
    // The shim counts characters where it should count UTF-8 bytes.
    args_sizes_get(countAt: number, bytesAt: number): number {
      memory().setUint32(countAt, wasi.args.length, true);
      memory().setUint32(bytesAt, new TextEncoder().encode(wasi.args.join(' ')).length + 1, true);
      return 0;
    },
    // Time and randomness are the same in every run, so that the profile is too.
    clock_time_get(_clock: number, _precision: bigint, at: number): number {
      memory().setBigUint64(at, (nanoseconds += 1_000_000n), true);
      return 0;
    },
    random_get(at: number, length: number): number {
      for (let index = 0; index < length; index++) memory().setUint8(at + index, random.below(256));
      return 0;
    },
    poll_oneoff: (): number => 0,
  });
  return { wasi, stdout: stdout.text, stderr: stderr.text };
}
