import type { CoreGraph } from '../model/core-graph';
import type { StudyInput } from './contract';

export interface CoreGraphInput extends StudyInput {
  graph: CoreGraph;
}

/** The panes of a core graph light each other by core and by link. */
export const corePart = (name: string): string => `core:${name}`;
export const linkPart = (source: string, target: string): string =>
  `link:${JSON.stringify([source, target])}`;
