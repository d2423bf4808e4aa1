import { extensionOf, type SourceFile } from '../../model/source-file';
import { textOf, withoutWrapping } from '../decode';
import { declaresFormat, isDesignFile } from '../own-formats';

export const TASK_GRAPH_FORMAT = 'paretoscope-task-graph';

export type TaskGraphFormat = 'own' | 'dot' | 'tgff' | 'stg' | 'sdf3';

const SIGNS: [RegExp, TaskGraphFormat][] = [
  [/<sdf3\b/, 'sdf3'],
  [/^[ \t]*TASK[ \t]+\S+[ \t]+TYPE\b/im, 'tgff'],
  [/^[ \t]*(strict\s+)?(di)?graph\b[^\n{]*\s*\{/im, 'dot'],
  [/(^|[{,])[ \t]*["']?tasks["']?[ \t]*:/m, 'own'],
  // A count on its own, then the entry task: number 0, no time, no predecessor.
  [/^[ \t]*\d+[ \t]*\n\s*0[ \t]+0[ \t]+0[ \t]*$/m, 'stg'],
];

const BY_EXTENSION = new Map<string, TaskGraphFormat>([
  ['tgff', 'tgff'],
  ['stg', 'stg'],
  ['dot', 'dot'],
  ['gv', 'dot'],
  ['xml', 'sdf3'],
  ['yaml', 'own'],
  ['yml', 'own'],
  ['json', 'own'],
]);

function formatByContent(file: SourceFile): TaskGraphFormat | undefined {
  if (/^(c|h|cc|cpp)$/.test(extensionOf(file.name)) || isDesignFile(file)) return undefined;
  if (declaresFormat(file, TASK_GRAPH_FORMAT)) return 'own';
  const text = withoutWrapping(textOf(file) ?? '');
  return SIGNS.find(([sign]) => sign.test(text))?.[1];
}

export const taskGraphFormatOf = (file: SourceFile): TaskGraphFormat | undefined =>
  formatByContent(file) ?? BY_EXTENSION.get(extensionOf(file.name));

/** DOT holds many kinds of graph, and is offered as tasks only where its nodes have times. */
export function recognisesTaskGraph(files: readonly SourceFile[]): boolean {
  return files.some((file) => {
    const format = formatByContent(file);
    return format === 'dot'
      ? /\btime"?\s*=/i.test(textOf(file) ?? '')
      : format !== undefined || ['stg', 'tgff'].includes(extensionOf(file.name));
  });
}
