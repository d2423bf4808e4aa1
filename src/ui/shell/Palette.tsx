import { type KeyboardEvent, type ReactElement, useEffect, useState } from 'react';
import { closeDialog } from '../store/dialogs';
import { Dialog } from '../widgets/Dialog';
import type { MenuItem } from '../widgets/Menu';
import { allActions } from './actions';

export function Palette(): ReactElement {
  const [actions] = useState(allActions);
  const [query, setQuery] = useState('');
  const [cursor, setCursor] = useState(0);
  const words = query.toLowerCase().split(/\s+/);
  const matches = actions.filter(({ label, hint = '' }) =>
    words.every((word) => `${label} ${hint}`.toLowerCase().includes(word)),
  );
  useEffect(
    () => void document.getElementById(`action-${cursor}`)?.scrollIntoView({ block: 'nearest' }),
    [cursor],
  );

  const run = (action: MenuItem): void => {
    closeDialog();
    // After the dialog has handed the focus back.
    setTimeout(action.run);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined || matches.length === 0) return;
    event.preventDefault();
    if (step === 0) run(matches[cursor]);
    else setCursor((cursor + step + matches.length) % matches.length);
  };
  return (
    <Dialog title="Command palette" onClose={closeDialog}>
      <input
        className="palette-query"
        role="combobox"
        aria-label="Command"
        aria-expanded
        aria-controls="actions"
        aria-activedescendant={matches.length > 0 ? `action-${cursor}` : undefined}
        placeholder="Type a command, a study or an example"
        data-autofocus
        value={query}
        onChange={({ target }) => {
          setQuery(target.value);
          setCursor(0);
        }}
        onKeyDown={onKeyDown}
      />
      <ul id="actions" className="palette-list" role="listbox" aria-label="Commands">
        {matches.map((action, index) => (
          <li
            key={index}
            id={`action-${index}`}
            role="option"
            aria-selected={index === cursor}
            onClick={() => run(action)}
          >
            {action.label}
          </li>
        ))}
      </ul>
      {matches.length === 0 && <p className="placeholder">No command matches.</p>}
    </Dialog>
  );
}
