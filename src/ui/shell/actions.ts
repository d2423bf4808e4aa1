import { currentExamples, exampleDocument } from '../../studies/examples';
import { CATALOGUE } from '../../studies/lazy-registry';
import { axisItems, tabsFor } from '../explore/FrontTabs';
import { exportItems, saveDesignFile } from '../export/exports';
import { isTextEntry, pick } from '../files/FileTargets';
import { toggleOverlay } from '../plot/Legend';
import { currentDerived } from '../store/derived';
import { type OpenDialog, showDialog, useDialog } from '../store/dialogs';
import { openDocument, redo, setView, undo } from '../store/document';
import { pinShown } from '../store/pins';
import { overlaysFor } from '../store/solving';
import { toggleTheme } from '../store/theme';
import type { MenuItem } from '../widgets/Menu';
import { switchStudy } from './StudyList';

export interface Shortcut extends MenuItem {
  /** "Mod" is Ctrl, or ⌘ on a Mac. */
  keys: string[];
  /** It also works while the user is typing. */
  isGlobal?: true;
}

export const dialogAction = (kind: Exclude<OpenDialog['kind'], 'choose-study' | 'sweep'>) => (): void =>
  showDialog({ kind });

export const SHORTCUTS: Shortcut[] = [
  { label: 'Command palette', keys: ['Mod+K'], isGlobal: true, run: dialogAction('palette') },
  { label: 'Help and shortcuts', keys: ['?'], run: dialogAction('help') },
  { label: 'Go to the constraint', keys: ['B'], run: () => document.getElementById('constraint')?.focus() },
  { label: 'Pin the selected design', keys: ['P'], run: pinShown },
  { label: 'Edit the design by hand', keys: ['E'], run: dialogAction('edit') },
  { label: 'Share a link', keys: ['S'], run: dialogAction('share') },
  { label: 'Undo', keys: ['Mod+Z'], run: undo },
  { label: 'Redo', keys: ['Mod+Shift+Z', 'Mod+Y'], run: redo },
  { label: 'Open files', keys: ['Mod+O'], isGlobal: true, run: () => pick('files') },
  { label: 'Save the design file', keys: ['Mod+S'], isGlobal: true, run: saveDesignFile },
];

export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.altKey || useDialog.getState().dialog || !event.key) return;
  const modifier = event.ctrlKey || event.metaKey ? `Mod+${event.shiftKey ? 'Shift+' : ''}` : '';
  const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(modifier + event.key.toUpperCase()));
  if (!shortcut || (!shortcut.isGlobal && isTextEntry(event.target))) return;
  event.preventDefault();
  shortcut.run();
}

export function exampleItems(): MenuItem[] {
  const { study } = currentDerived();
  return currentExamples(study).map((example) => ({
    label: example.title,
    hint: example.summary,
    run: () => openDocument(exampleDocument(study, example)),
  }));
}

export function openItems(): MenuItem[] {
  return [
    {
      label: 'Files or a zip…',
      hint: 'An input, a design file or a lesson. You can also drop or paste them',
      run: () => pick('files'),
    },
    { label: 'A folder…', run: () => pick('folder') },
    {
      label: 'Add files to this input…',
      hint: 'More C, headers, data, or a technology file',
      run: () => pick('more'),
    },
    { label: 'Recent designs…', run: dialogAction('recent') },
  ];
}

/** Everything that the palette offers. */
export function allActions(): MenuItem[] {
  const { knobInfo, knobs, objectives } = currentDerived();
  const under = (prefix: string, items: MenuItem[]): MenuItem[] =>
    items.map((item) => ({ ...item, label: `${prefix}: ${item.label}` }));
  return [
    ...SHORTCUTS.slice(1),
    { label: 'Lessons', hint: 'guided, learn, tutorial', run: dialogAction('lessons') },
    { label: 'Write or edit a lesson', hint: 'teach', run: dialogAction('write-lesson') },
    { label: 'Switch between light and dark', run: toggleTheme },
    ...under(
      'Study',
      CATALOGUE.map((study) => ({
        label: study.question,
        hint: `${study.id}, after ${study.paper.name}`,
        run: () => switchStudy(study.id),
      })),
    ),
    ...under('Example', exampleItems()),
    ...under('Open', openItems()),
    ...under(
      'Show',
      tabsFor(objectives.length).map(({ id, label }) => ({ label, run: () => setView({ tab: id }) })),
    ),
    ...under(
      'Overlay',
      overlaysFor(knobInfo, knobs).map(({ label, value }) => ({ label, run: () => toggleOverlay(value) })),
    ),
    ...under('Axes', axisItems()),
    ...under('Export', exportItems()),
  ];
}
