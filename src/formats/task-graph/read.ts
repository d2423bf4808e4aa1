import { type Diagnostic, InputError, warning } from '../../model/input-error';
import type { SourceFile } from '../../model/source-file';
import type { TaskGraph } from '../../model/task-graph';
import { encodingWarnings, requireText } from '../decode';
import { parseDot } from '../dot';
import { parseStructured } from '../structured';
import { parseXml } from '../xml';
import { type TaskGraphFormat, taskGraphFormatOf } from './detect';
import { completeTaskGraph, type Draft } from './draft';
import { draftOfDot, draftOfOwn } from './own';
import { draftOfSdf3 } from './sdf3';
import { draftOfStg } from './stg';
import { draftOfTgff } from './tgff';

const READERS: Record<TaskGraphFormat, (file: string, text: string) => Draft> = {
  own: (file, text) => draftOfOwn(parseStructured(file, text)),
  dot: (file, text) => draftOfDot(file, parseDot(file, text)),
  sdf3: (file, text) => draftOfSdf3(file, parseXml(file, text)),
  stg: draftOfStg,
  tgff: draftOfTgff,
};

/** Finds the one task graph among the files, in whatever format, and reads it. */
export function readTaskGraph(files: readonly SourceFile[]): { graph: TaskGraph; warnings: Diagnostic[] } {
  const [file, second] = files.filter(taskGraphFormatOf);
  const format = file && taskGraphFormatOf(file);
  if (!format)
    throw new InputError(
      'this is not a task graph; expected DOT, TGFF, STG, SDF3 XML, or YAML with tasks and edges',
      { file: files[0]?.name },
    );
  if (second)
    throw new InputError(`${file.name} holds a task graph too; give only one`, { file: second.name });
  const { graph, warnings } = completeTaskGraph(READERS[format](file.name, requireText(file)), file.name);
  const unused = files
    .filter((other) => other !== file)
    .map(({ name }) => warning('this file is not used', { file: name }));
  return { graph, warnings: [...warnings, ...encodingWarnings(file), ...unused] };
}
