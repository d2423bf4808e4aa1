import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';

const folder = process.env.PARETOSCOPE_CORPUS;
const present = folder !== undefined && existsSync(folder);

export const corpusPath = (...parts: string[]) => join(folder ?? '', ...parts);

/** The data files under a folder of the corpus, without licences. */
export function corpusFiles(subfolder: string) {
  const entries = readdirSync(corpusPath(subfolder), { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile() && !/^LICEN[SC]E/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** A test that needs the public data. Without it, the test is skipped and says so. */
export function itWithCorpus(name: string, test: () => void | Promise<void>) {
  it(name, ({ skip }) => {
    if (!present) console.warn(`Skipped, since PARETOSCOPE_CORPUS does not name a folder: ${name}`);
    skip(!present, 'needs PARETOSCOPE_CORPUS');
    return test();
  });
}
