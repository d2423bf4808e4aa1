import { bytesOf, type Sources } from './source-file';

/** A 32-bit FNV-1a hash. It catches accidents, and is no defence against forgery. */
export function checksum(bytes: Uint8Array, seed = 0x811c9dc5): number {
  let hash = seed;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  return hash >>> 0;
}

/** Names a set of files and options by their content. */
export function digestOf({ files, build, withKernels }: Sources): string {
  const { includeDirectories, defines, arguments: programArguments, stdin } = build;
  const contents = files.map(bytesOf);
  const outline = [
    includeDirectories,
    defines,
    programArguments,
    stdin,
    files.map(({ name }, index) => [name, contents[index].length]),
    ...(withKernels ? ['kernels'] : []),
  ];
  const parts = [new TextEncoder().encode(JSON.stringify(outline)), ...contents];
  const hashes = [parts, parts.map((part) => part.toReversed())].map((list) =>
    list.reduce((hash, part) => checksum(part, hash), 0x811c9dc5),
  );
  return hashes.map((hash) => hash.toString(16).padStart(8, '0')).join('');
}
