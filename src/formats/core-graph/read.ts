import type { CoreGraph } from '../../model/core-graph';
import { type Diagnostic, InputError } from '../../model/input-error';
import type { SourceFile } from '../../model/source-file';
import { textOf } from '../decode';
import { parseStructured } from '../structured';
import { completeGraph } from './draft';
import { draftOfOwn } from './own';

export interface CoreGraphFile {
  graph: CoreGraph;
  warnings: Diagnostic[];
  /** The `system` section of our own format, untouched. */
  system?: unknown;
}

function readOwn(file: SourceFile): CoreGraphFile {
  const parsed = parseStructured(file.name, textOf(file) ?? '');
  const { system, ...draft } = draftOfOwn(file.name, parsed);
  const completed = completeGraph(draft);
  return system === undefined ? completed : { ...completed, system };
}

export const recognisesCoreGraph = (files: readonly SourceFile[]): boolean =>
  files.some((file) => /(^|[{,])\s*["']?(cores|links)["']?\s*:/m.test(textOf(file) ?? ''));

export function readCoreGraph(files: readonly SourceFile[]): CoreGraphFile {
  if (files.length === 0) throw new InputError('there is no file to read');
  return readOwn(files[0]);
}
