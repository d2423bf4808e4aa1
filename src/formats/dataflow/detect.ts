import { extensionOf, type SourceFile } from '../../model/source-file';
import { textOf } from '../decode';
import { declaresFormat } from '../own-formats';
import { isZip, zipEntries } from '../zip';

export type DataflowFormat = 'dot' | 'formulas' | 'sbml' | 'simulink';

const SIGNS: [RegExp, DataflowFormat][] = [
  [/<(\w+:)?sbml\b/, 'sbml'],
  [/^(Model|Library)[ \t]*\{|^__MWOPC_PACKAGE_BEGIN__/m, 'simulink'],
  [/^[ \t]*((strict\s+)?(di)?graph\b[^\n{]*\s*\{)/im, 'dot'],
  [/^[ \t]*[\p{L}_][\p{L}\p{N}_]*[ \t]*(\([^()\n]*\)|\[\w+\])?[ \t]*:?=[^\n={]*[-+*/^(×·]/mu, 'formulas'],
];
const BY_EXTENSION = new Map<string, DataflowFormat>([
  ['dot', 'dot'],
  ['gv', 'dot'],
  ['sbml', 'sbml'],
  ['xml', 'sbml'],
  ['slx', 'simulink'],
  ['mdl', 'simulink'],
  ['formulas', 'formulas'],
  ['txt', 'formulas'],
]);
const OPERATION_LABEL = /\b(label|op|opcode|operation)"?\s*=\s*"?((add|sub|mul|mult|div)(?![a-z])|[-+*/]")/i;

function formatByContent(file: SourceFile): DataflowFormat | undefined {
  if (isZip(file))
    return zipEntries(file).some(({ name }) => name.startsWith('simulink/')) ? 'simulink' : undefined;
  if (/^(c|h|cc|cpp|md|ya?ml|json|csv)$/.test(extensionOf(file.name)) || declaresFormat(file, 'paretoscope'))
    return undefined;
  const text = textOf(file) ?? '';
  return SIGNS.find(([sign]) => sign.test(text))?.[1];
}

export const dataflowFormatOf = (file: SourceFile): DataflowFormat | undefined =>
  formatByContent(file) ?? BY_EXTENSION.get(extensionOf(file.name));

/** DOT holds many kinds of graph, and is taken for dataflow unasked only where its nodes are operations. */
function looksLikeDataflow(file: SourceFile): boolean {
  const format = formatByContent(file);
  return format === 'dot'
    ? OPERATION_LABEL.test(textOf(file) ?? '')
    : format !== undefined || ['slx', 'mdl', 'sbml', 'formulas'].includes(extensionOf(file.name));
}

export const recognisesDataflow = (files: readonly SourceFile[]): boolean => files.some(looksLikeDataflow);

/** Beside a program, much text has the look of formulas, so there they need their extension. */
export const holdsDataflow = (file: SourceFile): boolean =>
  looksLikeDataflow(file) && (dataflowFormatOf(file) !== 'formulas' || extensionOf(file.name) === 'formulas');
