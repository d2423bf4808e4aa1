import type { CoreGraph } from '../model/core-graph';
import type { MemorySystem } from '../model/memory-system';
import type { Example, InputKind, StudyInput } from './contract';

export interface CoreGraphInput extends StudyInput {
  graph: CoreGraph;
  /** The `system` section of our own format. */
  system?: MemorySystem;
}

export const coreGraphInput: InputKind<CoreGraphInput> = {
  id: 'core-graph',
  description:
    'a core graph: an edge list or a matrix (CSV or .xlsx), .app, .block with .nets, Bookshelf, DOT, YAML or JSON',
  recognises: async (files) => (await import('../formats/core-graph/read')).recognisesCoreGraph(files),
  read: async ({ files }) => (await import('../formats/core-graph/read')).readCoreGraph(files),
};

/** The first revision of an example that is one file in our own format. */
export function coreGraphExample(id: string, title: string, summary: string): Example {
  return { id, revision: 1, title, summary, folder: id, files: [`${id}.yaml`] };
}

/** The panes of a core graph light each other by core and by link. */
export const corePart = (name: string): string => `core:${name}`;
export const linkPart = (source: string, target: string): string =>
  `link:${JSON.stringify([source, target])}`;
