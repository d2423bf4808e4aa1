import { InputError } from '../model/input-error';
import { formatCount } from '../model/quantity';
import { directoryName, extensionOf, normalisePath, type SourceFile } from '../model/source-file';
import { sum } from '../search/collections';
import { sourceFileOf } from './decode';
import { formatMebibytes, MOST_ARCHIVE_BYTES, MOST_ARCHIVE_FILES, MOST_ARCHIVE_NESTING } from './limits';
import { isZip, zipEntries } from './zip';

export { MOST_FILE_BYTES } from './limits';

/** Documents that are zips inside, known by their names or by an entry that each such package has. */
const PACKAGE_EXTENSIONS = ['xlsx', 'xlsm', 'slx', 'ods'];
const PACKAGE_ENTRIES = ['[Content_Types].xml', 'xl/workbook.xml', 'mimetype'];

/** Inside the archive, wherever the entry's own name points. */
const safePath = (name: string): string => normalisePath(name).replace(/^(\/|\.\.\/)+/, '');

const isClutter = (path: string): boolean =>
  path.split('/').some((part) => part === '' || /^(\.|__MACOSX$|Thumbs\.db$|desktop\.ini$)/.test(part));

/** Replaces each zip by its files, under their paths inside it. Other files stay as they are. */
export async function expandArchives(files: SourceFile[]): Promise<SourceFile[]> {
  const taken = new Set(files.map(({ name }) => name));
  const left = { bytes: MOST_ARCHIVE_BYTES, files: MOST_ARCHIVE_FILES };

  const expand = (file: SourceFile, depth: number): SourceFile[] => {
    const extension = extensionOf(file.name);
    const isBrokenZip = extension === 'zip' && typeof file.content !== 'string';
    if (PACKAGE_EXTENSIONS.includes(extension) || !(isZip(file) || isBrokenZip)) return [file];
    const all = zipEntries(file);
    if (all.some(({ name }) => PACKAGE_ENTRIES.includes(name))) return [file];
    const entries = all.filter(({ name }) => !/[\\/]$/.test(name) && !isClutter(safePath(name)));

    const refuse = (cause: string): never => {
      throw new InputError(cause, { file: file.name });
    };
    if (entries.length === 0 && depth === 0) refuse('the zip holds no files');
    if (depth >= MOST_ARCHIVE_NESTING)
      refuse(`zips are nested deeper than the limit of ${MOST_ARCHIVE_NESTING}`);
    if ((left.bytes -= sum(entries, ({ size }) => size)) < 0)
      refuse(`the zip unpacks to more than the limit of ${formatMebibytes(MOST_ARCHIVE_BYTES)}`);
    if ((left.files -= entries.length) < 0)
      refuse(`the zips hold more files than the limit of ${formatCount(MOST_ARCHIVE_FILES)}`);

    const beside = depth === 0 ? '' : directoryName(file.name);
    const clashes = entries.some(({ name }) => taken.has(beside + safePath(name)));
    const folder = clashes ? `${file.name}/` : beside;
    // Of two entries with one name the later is the update, as for unzip.
    const named = new Map(entries.map((entry) => [folder + safePath(entry.name), entry]));
    for (const name of named.keys()) taken.add(name);
    return [...named].flatMap(([name, entry]) => expand(sourceFileOf(name, entry.read()), depth + 1));
  };
  return files.flatMap((file) => expand(file, 0));
}
