import { extensionOf, type SourceFile } from '../../model/source-file';
import { textOf } from '../decode';

/** The files that a Bookshelf .aux names, as in `BlockPlacement : a.blocks a.nets a.pl`; none for any other file. */
export function filesListedBy(file: SourceFile): string[] {
  if (extensionOf(file.name) !== 'aux') return [];
  const [, names = ''] = /^[ \t]*\w+[ \t]*:(.*)/m.exec(textOf(file) ?? '') ?? [];
  return names.split(/\s+/).filter((name) => /^[^/\\]+\.(blocks?|nodes|nets|pl)$/i.test(name));
}
