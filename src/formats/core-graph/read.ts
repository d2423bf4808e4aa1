import type { CoreGraph } from '../../model/core-graph';
import { type Diagnostic, InputError, warning } from '../../model/input-error';
import type { MemorySystem } from '../../model/memory-system';
import { baseName, extensionOf, type SourceFile } from '../../model/source-file';
import { cached } from '../../search/collections';
import { encodingWarnings, requireText, textOf } from '../decode';
import { parseDot } from '../dot';
import { readMemorySystem } from '../memory-system';
import { isDesignFile } from '../own-formats';
import { parseStructured } from '../structured';
import { draftOfApp } from './app';
import { filesListedBy } from './aux-file';
import { type Part, partsOf } from './detect';
import { draftOfDot } from './dot-graph';
import { completeGraph, type Draft } from './draft';
import { draftOfNetlist, type NamedText } from './netlist';
import { draftOfOwn } from './own';

export interface CoreGraphFile {
  graph: CoreGraph;
  warnings: Diagnostic[];
  /** The `system` section of our own format. */
  system?: MemorySystem;
}

/** An edit reads the file before and after itself, and the page then reads it again. */
const ownReadings = new WeakMap<SourceFile, CoreGraphFile>();

function readOwn(file: SourceFile): CoreGraphFile {
  const parsed = parseStructured(file.name, requireText(file));
  const { system, ...draft } = draftOfOwn(file.name, parsed);
  const completed = completeGraph(draft);
  return system === undefined || system === null
    ? completed
    : { ...completed, system: readMemorySystem(parsed, completed.graph) };
}

const FORMATS =
  'an edge list such as source,target,weight, an adjacency matrix, .app, .block with .nets, Bookshelf, DOT, or YAML with cores and links';

const isCode = ({ name }: SourceFile): boolean => /^(c|h|cc|cpp|cxx|hpp)$/.test(extensionOf(name));

/** The parts of all the files, and for each file that has none, why. */
function survey(files: readonly SourceFile[]): { parts: Part[]; faults: InputError[] } {
  const faults: InputError[] = [];
  const parts = files.flatMap((file) => {
    try {
      if (textOf(file)?.trim() === '') throw new InputError('the file is empty', { file: file.name });
      const found = isCode(file) ? [] : partsOf(file);
      if (found.length > 0) return found;
      throw new InputError(`this is not a core graph; expected ${FORMATS}`, {
        file: file.name,
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  });
  return { parts, faults };
}

/** A table beside C code is that program's data. */
export const recognisesCoreGraph = (files: readonly SourceFile[]): boolean =>
  !files.some((file) => isCode(file) || isDesignFile(file)) &&
  survey(files).parts.some(({ isPlain }) => isPlain);

/** The one part in any of these formats. One that is plainly so goes before one that only might be. */
function single<Format extends Part['format']>(
  parts: Part[],
  ...formats: Format[]
): (Part & { format: Format }) | undefined {
  const all = parts.filter((part): part is Part & { format: Format } =>
    formats.includes(part.format as Format),
  );
  const [first, second] = all.some(({ isPlain }) => isPlain) ? all.filter(({ isPlain }) => isPlain) : all;
  if (second)
    throw new InputError(`${first.name} holds a core graph too; give only one`, { file: second.name });
  return first;
}

const namedText = (file: SourceFile): NamedText => ({ name: file.name, text: requireText(file) });

/** With a Bookshelf .aux, the files that it lists and no others. */
function listedFiles(files: readonly SourceFile[]): readonly SourceFile[] {
  const [aux, second] = files.filter((file) => filesListedBy(file).length > 0);
  if (second)
    throw new InputError(`${aux.name} lists a core graph too; give only one`, { file: second.name });
  if (!aux) return files;
  return filesListedBy(aux).flatMap((name) => {
    const listed = files.find((file) => baseName(file.name).toLowerCase() === name.toLowerCase());
    if (listed || extensionOf(name) === 'pl') return listed ?? [];
    throw new InputError(`it lists ${name}, which is not among the files`, { file: aux.name });
  });
}

function draftOf(main: Part, nets: Part | undefined): Draft {
  if ('draft' in main) return main.draft();
  if (!('file' in main)) return { file: main.name, cores: [], links: [], warnings: [] };
  const { name, text } = namedText(main.file);
  if (main.format === 'dot') return draftOfDot(name, parseDot(name, text));
  if (main.format === 'app') return draftOfApp(name, text);
  if (main.format === 'nets')
    throw new InputError('these are only the nets; give the .block, .blocks or .nodes file with them', {
      file: name,
    });
  if (!nets || !('file' in nets))
    throw new InputError('these are only the blocks; give the .nets file with them', { file: name });
  return draftOfNetlist({ name, text }, namedText(nets.file));
}

/** A table of cores gives the names, sizes and roles for the links of another file or sheet. */
function withCoreTable(draft: Draft, table: Part & { format: 'cores' }): Draft {
  const earlier = new Map(draft.cores?.map((core) => [core.name, core]));
  const warnings = [...draft.warnings];
  const cores = table.cores(warnings).map((core) => {
    const { role, widthUm, heightUm } = earlier.get(core.name) ?? {};
    return {
      ...core,
      role: core.role ?? role,
      widthUm: core.widthUm ?? widthUm,
      heightUm: core.heightUm ?? heightUm,
    };
  });
  return { ...draft, cores, warnings };
}

/** Finds the one core graph among the files, in whatever format, and reads it. */
export function readCoreGraph(files: readonly SourceFile[]): CoreGraphFile & { file: string } {
  const { parts, faults } = survey(listedFiles(files));
  const [nets, coreTable] = [single(parts, 'nets'), single(parts, 'cores')];
  const main = single(parts, 'own', 'dot', 'app', 'blocks', 'links') ?? nets ?? coreTable;
  if (!main)
    throw (
      faults[0] ?? new InputError(`there is no core graph; expected ${FORMATS}`, { file: files[0]?.name })
    );

  const used: (Part | undefined)[] = [
    main,
    main.format === 'blocks' ? nets : undefined,
    main.format === 'own' ? undefined : coreTable,
  ];
  const passedOver = [
    ...parts
      .filter((part) => !used.includes(part))
      .map(({ name, format }) =>
        warning(
          format === 'placement'
            ? 'positions and weights in this file are not used'
            : 'this file is not used',
          { file: name },
        ),
      ),
    ...faults.flatMap(({ diagnostics }) =>
      diagnostics.map(({ message, ...place }) => ({ ...place, ...warning(`left out: ${message}`, {}) })),
    ),
  ];
  const draft = (): Draft =>
    coreTable ? withCoreTable(draftOf(main, nets), coreTable) : draftOf(main, nets);
  const read =
    main.format === 'own' && 'file' in main
      ? cached(ownReadings, main.file, () => readOwn(main.file))
      : completeGraph(draft());
  return {
    ...read,
    file: main.name,
    warnings: [...read.warnings, ...files.flatMap(encodingWarnings), ...passedOver],
  };
}
