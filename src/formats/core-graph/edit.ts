import { type Document, isMap, isScalar, isSeq, type Scalar, visit, type YAMLMap } from 'yaml';
import type { Core, CoreGraph } from '../../model/core-graph';
import type { SourceFile } from '../../model/source-file';
import { textFormatOf } from './detect';
import {
  append,
  type EditedFiles,
  editYaml,
  listAt,
  nameAt,
  nameIn,
  recordsOf,
  removeWhere,
} from '../edit-document';
import { readCoreGraph } from './read';
import { writeCoreGraph, writtenCore } from './write';

export type GraphEdit =
  | { kind: 'addCore'; core: Core }
  | { kind: 'changeCore'; name: string; changes: Partial<Core> }
  | { kind: 'removeCore'; name: string }
  | { kind: 'setLink'; source: string; target: string; mbps: number }
  | { kind: 'removeLink'; source: string; target: string };

/** The keys whose values name cores, in the `system` section too. */
const CORE_KEYS = ['source', 'target', 'core', 'cores', 'after'];

function mentionsOfCores(document: Document): Scalar[] {
  const found: unknown[] = recordsOf(document.get('cores')).map((core) => core.get('name', true));
  visit(document, {
    Pair(_, { key, value }) {
      if (CORE_KEYS.includes(nameIn(key) ?? '')) found.push(...(isSeq(value) ? value.items : [value]));
    },
  });
  return found.filter(isScalar);
}

/** Writes down what the reader had assumed, or else resizing one core would change the size assumed for the rest. */
function stateAssumptions(document: Document, { cores }: CoreGraph): void {
  const list = listAt(document, 'cores');
  const records = recordsOf(list);
  cores.forEach((core, index) => {
    if (index >= records.length) return append(document, list, writtenCore(core));
    for (const [key, value] of Object.entries(writtenCore(core)))
      if ((records[index].get(key) ?? '') === '') records[index].set(key, value);
  });
}

/** Takes a core out of the `system` section. Returns the lists that changed. */
function forgetCore(system: YAMLMap, name: string): string[] {
  return system.items.flatMap(({ key, value: list }) => {
    const removed = removeWhere(list, (entry) => nameAt(entry, 'core') === name);
    for (const entry of recordsOf(list))
      for (const field of CORE_KEYS)
        removed.push(...removeWhere(entry.get(field), (item) => nameIn(item) === name));
    return removed.length > 0 ? String(nameIn(key)) : [];
  });
}

/** Removes the constraint sets that have no core left, and the paths that have no link left. */
function dropEmptied(document: Document, system: YAMLMap): string[] {
  const coresOf = (entry: unknown): (string | undefined)[] | undefined => {
    const list = isMap(entry) ? entry.get('cores') : undefined;
    return isSeq(list) ? list.items.map(nameIn) : undefined;
  };
  const links = recordsOf(document.get('links')).map((link) => [
    nameAt(link, 'source'),
    nameAt(link, 'target'),
  ]);
  const isUnlinked = (cores?: unknown[]): boolean =>
    cores !== undefined && !links.some((ends) => ends.every((end) => cores.includes(end)));
  return [
    ...removeWhere(system.get('local'), (set) => coresOf(set)?.length === 0).map(
      () => 'A local constraint set had no core left, and was removed.',
    ),
    ...removeWhere(system.get('paths'), (path) => isUnlinked(coresOf(path))).map(
      (path) => `The path ${nameAt(path, 'name')} had no link left, and was removed.`,
    ),
  ];
}

function applyEdit(document: Document, edit: GraphEdit): string[] {
  const [cores, system] = [listAt(document, 'cores'), document.get('system')];
  if (edit.kind === 'addCore') {
    append(document, cores, writtenCore(edit.core));
    return [];
  }
  if (edit.kind === 'changeCore') {
    const core = recordsOf(cores).find((record) => nameAt(record, 'name') === edit.name);
    const { name, ...others } = writtenCore(edit.changes);
    for (const [key, value] of Object.entries(others)) if (value !== undefined) core?.set(key, value);
    if (name !== undefined)
      for (const mention of mentionsOfCores(document))
        if (nameIn(mention) === edit.name) mention.value = name;
    return [];
  }
  const links = listAt(document, 'links');
  if (edit.kind === 'removeCore') {
    removeWhere(cores, (core) => nameAt(core, 'name') === edit.name);
    removeWhere(links, (link) => [nameAt(link, 'source'), nameAt(link, 'target')].includes(edit.name));
    if (!isMap(system)) return [];
    const changed = forgetCore(system, edit.name);
    const remarks =
      changed.length > 0
        ? [`${edit.name} was also removed from the system section (${changed.join(', ')}).`]
        : [];
    return [...remarks, ...dropEmptied(document, system)];
  }
  const { source, target } = edit;
  const isEdited = (link: unknown): boolean =>
    nameAt(link, 'source') === source && nameAt(link, 'target') === target;
  const kept = edit.kind === 'setLink' ? recordsOf(links).find(isEdited) : undefined;
  removeWhere(links, (link) => link !== kept && isEdited(link));
  if (edit.kind === 'removeLink') return isMap(system) ? dropEmptied(document, system) : [];
  if (kept) kept.set('mbps', edit.mbps);
  else append(document, links, { source, target, mbps: edit.mbps });
  return [];
}

/** Makes one edit to the files of a core graph, as `editYaml` describes. */
export function editCoreGraph(files: readonly SourceFile[], edit: GraphEdit): EditedFiles {
  const { graph, warnings, file: from } = readCoreGraph(files);
  return editYaml(files, {
    from,
    own: files.find((file) => file.name === from && textFormatOf(file) === 'own'),
    warnings,
    write: (remarks) => writeCoreGraph(graph, remarks),
    read: readCoreGraph,
    mentionsOf: mentionsOfCores,
    change(document) {
      stateAssumptions(document, graph);
      return applyEdit(document, edit);
    },
  });
}
