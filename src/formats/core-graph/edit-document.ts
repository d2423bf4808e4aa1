import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Scalar,
  visit,
  type YAMLMap,
  YAMLSeq,
} from 'yaml';

// Changes to a YAML document that keep its comments and its layout.

/** The name that a value spells: `007`, and not 7. */
export function nameIn(node: unknown): string | undefined {
  if (!isScalar(node)) return undefined;
  return typeof node.value === 'string' ? node.value.trim() : (node.source ?? String(node.value));
}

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
export function expandAliases(document: Document): void {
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
