import { create } from 'zustand';
import { editCoreGraph, type GraphEdit } from '../../../formats/core-graph/edit';
import { writeCoreGraph } from '../../../formats/core-graph/write';
import { type Core, type CoreGraph, DEFAULT_MBPS, DEFAULT_SIDE_UM } from '../../../model/core-graph';
import { newDocument } from '../../../model/design-document';
import { InputError } from '../../../model/input-error';
import { currentDocument, openDocument } from '../../store/document';
import { hover } from '../../store/highlight';
import { notify, notifyError } from '../../store/notices';
import { editSources } from '../../store/reading';
import { useSession } from '../../store/session';
import type { Layout, Spot } from './layout';

export type LinkEnds = { source: string; target: string };
export type Selection = { core: string } | LinkEnds | null;

interface EditorState {
  selection: Selection;
  /** The core from which the next core that is chosen gets a link. */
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

export function placeCore(name: string, spot: Spot | undefined): void {
  const { layout } = useGraphEditor.getState();
  if (layout && spot)
    useGraphEditor.setState({
      layout: { ...layout, isMovedByHand: true, spots: new Map(layout.spots).set(name, spot) },
    });
}

/** One undo step. Throws an InputError if the graph would no longer read. */
function commit(edit: GraphEdit): void {
  const { sources } = useSession.getState();
  if (!sources) return;
  const { files, remarks } = editCoreGraph(sources.files, edit);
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

export function addCore({ cores }: CoreGraph, spot?: Spot): void {
  const names = new Set(cores.map((core) => core.name));
  let number = cores.length + 1;
  while (names.has(`core${number}`)) number++;
  const name = `core${number}`;
  const side = Number((useGraphEditor.getState().layout?.typicalUm ?? DEFAULT_SIDE_UM).toPrecision(2));
  commit({ kind: 'addCore', core: { name, role: 'both', widthUm: side, heightUm: side } });
  placeCore(name, spot);
  select({ core: name });
}

export function changeCore(name: string, changes: Partial<Core>): void {
  commit({ kind: 'changeCore', name, changes });
  if (changes.name === undefined) return;
  placeCore(changes.name, useGraphEditor.getState().layout?.spots.get(name));
  select({ core: changes.name });
}

export function setLoad(ends: LinkEnds, mbps: number): void {
  if (!(mbps > 0)) throw new InputError('a load must be above 0');
  commit({ kind: 'setLink', ...ends, mbps });
}

/** Adds the link unless it is there, and selects it. */
export function connect({ cores, links }: CoreGraph, ends: LinkEnds): void {
  if (ends.source === ends.target) return select({ core: ends.source });
  const exists = links.some(
    ({ source, target }) => cores[source].name === ends.source && cores[target].name === ends.target,
  );
  if (!exists) setLoad(ends, DEFAULT_MBPS);
  select(ends);
}

export function remove(part: NonNullable<Selection>): void {
  commit('core' in part ? { kind: 'removeCore', name: part.core } : { kind: 'removeLink', ...part });
  select(null);
  // What is gone gets no event when the pointer leaves it.
  hover();
}

/** Opens a new design, so the one before stays among the recent ones and within reach of undo. */
export function startNewGraph(): void {
  const size = { widthUm: DEFAULT_SIDE_UM, heightUm: DEFAULT_SIDE_UM };
  const text = writeCoreGraph({
    cores: [
      { name: 'CPU', role: 'master', ...size },
      { name: 'RAM', role: 'memory', ...size },
    ],
    links: [{ source: 0, target: 1, mbps: DEFAULT_MBPS }],
  });
  openDocument(
    newDocument(currentDocument().study, { title: 'New graph', files: [{ name: 'graph.yaml', text }] }),
  );
  select(null);
}
