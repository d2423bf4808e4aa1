import { create } from 'zustand';
import { newDocument } from '../../model/design-document';
import type { SourceFile } from '../../model/source-file';
import { currentDocument, openDocument } from '../store/document';
import { hover } from '../store/highlight';
import { notify, notifyError } from '../store/notices';
import { editSources } from '../store/reading';
import { useSession } from '../store/session';
import type { Layout, Spot } from './layout';
import { type EditableGraph, indexOfLink, type LinkEnds, type Part } from './editable-graph';

export type Selection = Part | null;

interface EditorState {
  selection: Selection;
  /** The node from which the next node that is chosen gets a link. */
  linkingFrom: string | null;
  /** The inspector takes the focus as soon as it has fields, which for a new link is after the next reading. */
  wantsFocus: boolean;
  /** With the design that it belongs to. It outlives the tabs and the edits. */
  layout: (Layout & { designId: string; isWide: boolean; isMovedByHand: boolean }) | null;
}

export const useGraphEditor = create<EditorState>(() => ({
  selection: null,
  linkingFrom: null,
  wantsFocus: false,
  layout: null,
}));

export function select(selection: Selection): void {
  useGraphEditor.setState({ selection, linkingFrom: null, wantsFocus: false });
}

export const focusFields = (): void => useGraphEditor.setState({ wantsFocus: true });

export function placeNode(name: string, spot: Spot | undefined): void {
  const { layout } = useGraphEditor.getState();
  if (layout && spot)
    useGraphEditor.setState({
      layout: { ...layout, isMovedByHand: true, spots: new Map(layout.spots).set(name, spot) },
    });
}

/** One undo step. `edit` throws an InputError if the graph would no longer read. Its remarks are shown. */
export function commit(edit: (files: SourceFile[]) => { files: SourceFile[]; remarks: string[] }): void {
  const { sources } = useSession.getState();
  if (!sources) return;
  const { files, remarks } = edit(sources.files);
  editSources({ ...sources, files });
  if (remarks.length > 0) notify('warning', remarks.join('\n'));
}

/** For gestures, which have no field in which to show a refusal. */
export function reporting(action: () => void): void {
  try {
    action();
  } catch (error) {
    notifyError(error);
  }
}

export function addNode(graph: EditableGraph, spot?: Spot): void {
  const names = new Set(graph.nodes.map((node) => node.name));
  let number = names.size + 1;
  while (names.has(graph.nouns.node + number)) number++;
  const name = graph.nouns.node + number;
  graph.add(name, useGraphEditor.getState().layout?.typicalSide);
  placeNode(name, spot);
  select({ node: name });
}

/** Keeps a node in its place, and selected, under a new name. */
export function followRename(name: string, next: string | undefined): void {
  if (next === undefined) return;
  placeNode(next, useGraphEditor.getState().layout?.spots.get(name));
  select({ node: next });
}

/** Adds the link unless it is there, and selects it. */
export function connect(graph: EditableGraph, ends: LinkEnds): void {
  if (ends.source === ends.target) return select({ node: ends.source });
  if (indexOfLink(graph, ends) < 0) graph.connect(ends);
  select(ends);
}

export function remove(graph: EditableGraph, part: Part): void {
  graph.remove(part);
  select(null);
  // What is gone gets no event when the pointer leaves it.
  hover();
}

/** Opens a new design, so the one before stays among the recent ones and within reach of undo. */
export function startNewGraph(text: string): void {
  openDocument(
    newDocument(currentDocument().study, { title: 'New graph', files: [{ name: 'graph.yaml', text }] }),
  );
  select(null);
}
