import type { ReactNode } from 'react';
import type { Size } from '../widgets/use-size';
import type { Spot } from './layout';

/** `repeat` counts the links before it that have the same ends. */
export type LinkEnds = { source: string; target: string; repeat?: number };
export type Part = { node: string } | LinkEnds;

/** Its size is in any unit: nodes are drawn in proportion to a typical one. */
export interface EditableNode extends Size {
  name: string;
  /** The key by which it lights in other panes. */
  part: string;
  description: string;
  /** Styles its outline, as `data-role`. */
  role: string;
  /** An SVG path about the origin, for the size at which it is drawn. */
  outline(width: number, height: number): string;
  /** Written inside it. */
  badge?: string;
}

export interface EditableLink {
  source: number;
  target: number;
  repeat?: number;
  part: string;
  description: string;
  label: string;
  /** Sets its thickness. */
  weight: number;
  isDashed?: boolean;
}

/** What the editor needs to know of one kind of graph. A change throws an InputError to be refused. */
export interface EditableGraph {
  title: string;
  nouns: { node: string; link: string };
  nodes: EditableNode[];
  links: EditableLink[];
  /** In place of a force layout. */
  spots?(): Spot[];

  add(name: string, typicalSide?: number): void;
  connect(ends: LinkEnds): void;
  remove(part: Part): void;
  /** Absent where nodes have no size of their own. */
  resizing?: { describe(size: Size): string; resize(name: string, size: Size): void };

  /** Shown while nothing is selected. */
  legend: ReactNode;
  /** The inspector's two rows for a node, and its one for a link. */
  nodeFields(node: number): [ReactNode, ReactNode];
  linkFields(link: number): ReactNode;
  nodeColumns: Record<string, (node: number) => ReactNode>;
  linkColumns: Record<string, (link: number) => ReactNode>;
}

export function endsOf({ nodes, links }: EditableGraph, link: number): LinkEnds {
  const { source, target, repeat } = links[link];
  return { source: nodes[source].name, target: nodes[target].name, ...(repeat ? { repeat } : {}) };
}

export const indexOfLink = ({ nodes, links }: EditableGraph, ends: LinkEnds): number =>
  links.findIndex(
    ({ source, target, repeat = 0 }) =>
      nodes[source].name === ends.source &&
      nodes[target].name === ends.target &&
      repeat === (ends.repeat ?? 0),
  );
