import { type Diagnostic, InputError, warning } from '../model/input-error';
import { extensionOf, type SourceFile } from '../model/source-file';
import { groupBy } from '../search/collections';
import { stronglyConnectedComponents } from '../search/graph';
import { encodingWarnings, requireText, textOf } from './decode';
import { type DotGraph, type DotNode, parseDot } from './dot';

const isDot = (file: SourceFile): boolean =>
  ['dot', 'gv'].includes(extensionOf(file.name)) || /^\s*(strict\s+)?(di)?graph\b/im.test(textOf(file) ?? '');

/** DOT holds many kinds of graph, which are told apart by their attributes. */
export const isDotWith = (file: SourceFile, attribute: string): boolean =>
  isDot(file) && new RegExp(`\\b(${attribute})"?\\s*=`, 'i').test(textOf(file) ?? '');

/** Reads the one directed graph among the files. `expected` completes "give …". */
export function readDigraph(
  files: readonly SourceFile[],
  expected: string,
  most: { nodes: number; edges: number },
): { dot: DotGraph; file: string; warnings: Diagnostic[] } {
  const [file, second] = files.filter(isDot);
  if (!file) throw new InputError(`there is no graph here; give ${expected}`, { file: files[0]?.name });
  if (second) throw new InputError(`${file.name} holds a graph too; give only one`, { file: second.name });
  const place = { file: file.name };
  const dot = parseDot(file.name, requireText(file));
  if (!dot.directed) throw new InputError('this graph needs directions: write digraph and ->', place);
  if (dot.nodes.length === 0) throw new InputError('the graph has no nodes', place);
  if (dot.nodes.length > most.nodes || dot.edges.length > most.edges)
    throw new InputError(`the graph is past the limit of ${most.nodes} nodes and ${most.edges} edges`, place);
  const unused = files
    .filter((other) => other !== file)
    .map(({ name }) => warning('this file is not used', { file: name }));
  return { dot, file: file.name, warnings: [...encodingWarnings(file), ...unused] };
}

/** Sources before their targets. `complain` words the error for the nodes of a cycle. */
export function inFlowOrder({ nodes, edges }: DotGraph, complain: (names: string) => string): DotNode[] {
  const indexOf = new Map(nodes.map(({ id }, index) => [id, index]));
  const outgoing = groupBy(edges, ({ source }) => source);
  const components = stronglyConnectedComponents(
    nodes.map(({ id }) => (outgoing.get(id) ?? []).map(({ target }) => indexOf.get(target) ?? 0)),
  ).map((members) => members.sort((a, b) => a - b).map((index) => nodes[index]));
  for (const members of components) {
    const names = members.map(({ id }) => id);
    const closing = edges.findLast(({ source, target }) => names.includes(source) && names.includes(target));
    if (closing) throw new InputError(complain(names.join(', ')), closing.place);
  }
  return components.flat();
}
