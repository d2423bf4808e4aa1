import { CORE_GRAPH_FORMAT } from '../../model/core-graph';
import type { Diagnostic } from '../../model/input-error';
import { extensionOf, type SourceFile } from '../../model/source-file';
import { looksLikeAccelSeeker } from '../candidates/accelseeker';
import { textOf, withoutWrapping } from '../decode';
import { wordLines } from '../lines';
import { declaresFormat } from '../own-formats';
import { readTables } from '../table/read-tables';
import type { Table } from '../table/table';
import type { Draft, DraftCore } from './draft';
import { draftOfMatrix } from './matrix';
import { matrixShape, splitTitles } from './matrix-shape';
import { coreHeader, coresOfTable, draftOfEdgeList, linkHeader, positionalHeader } from './tables';

export type TextFormat = 'own' | 'dot' | 'app' | 'blocks' | 'nets' | 'placement' | 'aux';

/** One thing that was found among the files. `isPlain` is false where only its name or rough shape suggests it. */
export type Part = { name: string; isPlain: boolean } & (
  | { format: TextFormat; file: SourceFile }
  | { format: 'links'; draft(): Draft }
  | { format: 'cores'; cores(warnings: Diagnostic[]): DraftCore[] }
);

const BY_EXTENSION = new Map<string, TextFormat>([
  ['yaml', 'own'],
  ['yml', 'own'],
  ['json', 'own'],
  ['dot', 'dot'],
  ['gv', 'dot'],
  ['app', 'app'],
  ['block', 'blocks'],
  ['blocks', 'blocks'],
  ['nodes', 'blocks'],
  ['nets', 'nets'],
]);

const SAMPLE_CHARACTERS = 2 ** 16;
const SIGNS: [RegExp, TextFormat][] = [
  [/^[ \t]*(NumNets|NetDegree)[ \t]*:|^UCLA nets/im, 'nets'],
  [/^[ \t]*Num(Blocks|Nodes|HardRectilinearBlocks)[ \t]*:|^UC(LA|SC) (blocks|nodes)/im, 'blocks'],
  [/^UC(LA|SC) (pl|wts|scl)\b/m, 'placement'],
  [/^[ \t]*\w*(Placement|Floorplan\w*)[ \t]*:.*\.nets\b/im, 'aux'],
  [/^[ \t]*(strict\s+)?(di)?graph\b\s*("[^"\n]*"\s*|[^\s{"]+\s*)?\{/im, 'dot'],
  [/(^|[{,])[ \t]*["']?(cores|links)["']?[ \t]*:[ \t]*($|[[#&])/m, 'own'],
];

export function textFormatOf(file: SourceFile): TextFormat | undefined {
  if (declaresFormat(file, CORE_GRAPH_FORMAT)) return 'own';
  const sample = withoutWrapping((textOf(file) ?? '').slice(0, SAMPLE_CHARACTERS))
    .replace(/[^\S\n]{2,}/g, ' ')
    .replace(/\s*\n\s*/g, '\n');
  const signed = SIGNS.find(([sign]) => sign.test(sample))?.[1];
  if (signed) return signed;
  const [first, ...lines] = wordLines(file.name, sample).slice(0, 20);
  const isTriple = ({ words }: { words: string[] }): boolean =>
    words.length === 3 && /^\d+ \d+ /.test(words.join(' '));
  return lines.length > 0 && /^\d+$/.test(first.words.join(' ')) && lines.every(isTriple) ? 'app' : undefined;
}

function tablePart(table: Table): Part | [] {
  const name = table.file;
  const named = linkHeader(table);
  const crossed = named && !named.columns.load ? matrixShape(table) : null;
  if (named && !(crossed?.isPlain && crossed.labelColumns))
    return { name, isPlain: true, format: 'links', draft: () => draftOfEdgeList(table, named) };
  const listed = coreHeader(table);
  if (listed)
    return {
      name,
      isPlain: false,
      format: 'cores',
      cores: (warnings) => coresOfTable(table, listed, warnings),
    };
  const shape = matrixShape(table);
  if (shape)
    return { name, isPlain: shape.isPlain, format: 'links', draft: () => draftOfMatrix(table, shape) };
  const { body } = splitTitles(table);
  const bare = positionalHeader(body);
  return bare
    ? {
        name,
        isPlain: !bare.row,
        format: 'links',
        draft: () => draftOfEdgeList({ ...table, rows: body }, bare),
      }
    : [];
}

/** What a file holds, by its content first and its name second. Throws if it is a table that cannot be decoded. */
export function partsOf(file: SourceFile): Part[] {
  const { name } = file;
  const format = textFormatOf(file);
  if (format) return [{ name, isPlain: true, format, file }];
  if (declaresFormat(file, 'paretoscope')) return [];
  const suggested = BY_EXTENSION.get(extensionOf(name));
  // A list of candidates can have the shape of a matrix with names at its side.
  if (!suggested) return looksLikeAccelSeeker(file) ? [] : readTables(file).flatMap(tablePart);
  return [{ name, isPlain: suggested !== 'own', format: suggested, file }];
}
