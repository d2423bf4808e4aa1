import type { Example } from './contract';

/** The first revision of an example that is one file, in a folder of the same name. */
export function fileExample(id: string, extension: string, title: string, summary: string): Example {
  return { id, revision: 1, title, summary, folder: id, files: [`${id}.${extension}`] };
}
