import {
  type Document,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  type Scalar,
  visit,
  type YAMLMap,
  YAMLSeq,
} from 'yaml';
import { type Diagnostic, InputError } from '../model/input-error';
import { baseName, type SourceFile } from '../model/source-file';
import { requireText } from './decode';
import { withYamlComments } from './structured';

// Changes to a YAML document that keep its comments and its layout.

/** The name that a value spells: `007`, and not 7. */
export function nameIn(node: unknown): string | undefined {
  if (!isScalar(node)) return undefined;
  return typeof node.value === 'string' ? node.value.trim() : (node.source ?? String(node.value));
}

export const nameAt = (record: unknown, key: string): string | undefined =>
  isMap(record) ? nameIn(record.get(key, true)) : undefined;

export const recordsOf = (list: unknown): YAMLMap[] => (isSeq(list) ? list.items.filter(isMap) : []);

/** The list under a top-level key, made if it is missing. */
export function listAt(document: Document, key: string): YAMLSeq {
  const found = document.get(key, true);
  if (isSeq(found)) return found;
  const list = new YAMLSeq();
  document.set(key, list);
  return list;
}

export function append(document: Document, list: YAMLSeq, record: object): void {
  if (list.items.length === 0) list.flow = false;
  const last = list.items.at(-1);
  list.add(document.createNode(record, { flow: !isMap(last) || last.flow === true }));
}

/** A comment above a removed item may head those after it too, so it moves down. Returns what was removed. */
export function removeWhere(list: unknown, isRemoved: (item: Node) => boolean): Node[] {
  if (!isSeq(list)) return [];
  const removed: Node[] = [];
  let carried: string[] = [];
  list.items = list.items.filter((item) => {
    if (!isNode(item)) return true;
    if (item.commentBefore) carried.push(item.commentBefore);
    if (isRemoved(item)) return !removed.push(item);
    item.commentBefore = carried.join('\n') || undefined;
    carried = [];
    return true;
  });
  return removed;
}

/** Writes out the aliases that reach outside `system`, since changing or removing one user would affect the others. */
function expandAliases(document: Document): void {
  const system = document.get('system', true);
  const within = new Set<unknown>();
  if (isNode(system)) visit(system, { Value: (_, node) => void within.add(node) });
  visit(document, {
    Alias(_, alias) {
      const target = alias.resolve(document);
      if (!target || within.has(target)) return undefined;
      const copy = target.clone() as Scalar | YAMLMap | YAMLSeq;
      return Object.assign(copy, {
        anchor: undefined,
        comment: alias.comment,
        commentBefore: alias.commentBefore,
      });
    },
  });
}

/** One line for each core, link or other plain record, and no quotation marks that are not needed. */
export function applyHouseStyle(document: Document): void {
  visit(document, {
    Scalar: (_, node) => void (node.type = undefined),
    Collection(_, node) {
      const isFlat = node.items.every((item) => isScalar(isPair(item) ? item.value : item));
      node.flow = isFlat && node !== document.contents;
    },
  });
}

export const printDocument = (document: Document): string => document.toString({ lineWidth: 0 });

export interface EditedFiles {
  files: SourceFile[];
  /** Whole sentences on what changed beyond the edit itself. */
  remarks: string[];
}

interface YamlEdit {
  /** The name of the file that holds the graph, and that file if it is in our own format. */
  from: string;
  own?: SourceFile;
  warnings: Diagnostic[];
  /** Writes the graph in our own format, under these comments. */
  write(remarks: string[]): string;
  read(files: SourceFile[]): unknown;
  /** The values that name a node. */
  mentionsOf(document: Document): Scalar[];
  /** Returns its remarks. */
  change(document: Document): string[];
}

/**
 * Our own YAML keeps its comments; any other format is converted to it. Throws an InputError, and so changes
 * nothing, if the result would not read.
 */
export function editYaml(
  files: readonly SourceFile[],
  { from, own, warnings, write, read, mentionsOf, change }: YamlEdit,
): EditedFiles {
  const origin = [`Converted from ${baseName(from)}.`, ...warnings.map(({ message }) => `Note: ${message}.`)];
  const document: Document = parseDocument(own ? withYamlComments(requireText(own)) : write(origin), {
    merge: true,
    uniqueKeys: false,
  });
  const isJson = isMap(document.contents) && document.contents.flow === true;
  if (isJson) applyHouseStyle(document);
  expandAliases(document);
  // Printing would turn the name 007 into 7.
  for (const mention of mentionsOf(document))
    if (mention.value !== null && nameIn(mention) !== String(mention.value)) mention.value = nameIn(mention);
  const remarks = change(document);

  const isConverted = !own || isJson;
  const name = isConverted ? `${baseName(from).replace(/\.[^.]*$/, '')}.yaml` : from;
  const edited = { name, content: printDocument(document) };
  try {
    read([edited]);
  } catch (error) {
    // Its place is in a text that the user never sees.
    throw error instanceof InputError
      ? new InputError(`that change was not made: ${error.diagnostics[0].message}`)
      : error;
  }
  if (isConverted)
    remarks.unshift(`${baseName(from)} was converted to ${name} for editing. Undo brings it back.`);
  return { files: own ? files.map((file) => (file === own ? edited : file)) : [edited], remarks };
}
