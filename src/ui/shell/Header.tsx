import { type ReactElement, useEffect } from 'react';
import { exportItems } from '../export/exports';
import { IS_EMBEDDED, linkTo } from '../store/address';
import { currentDocument, redo, undo, useDocument } from '../store/document';
import { titleOf } from '../store/reading';
import { toggleTheme } from '../store/theme';
import { IconButton } from '../widgets/Icon';
import { Menu } from '../widgets/Menu';
import { dialogAction, exampleItems, openItems } from './actions';

/** The address is worked out when it is needed, since packing a large design is slow. */
function FullPageLink(): ReactElement {
  const refresh = ({ currentTarget }: { currentTarget: HTMLAnchorElement }): void =>
    void (currentTarget.href = linkTo(currentDocument()));
  return (
    <a
      className="full-page"
      href="./"
      target="_blank"
      rel="noopener"
      onPointerDown={refresh}
      onFocus={refresh}
      onClick={refresh}
    >
      Open in full ↗
    </a>
  );
}

export function Header(): ReactElement {
  const title = useDocument((state) => titleOf(state.document));
  const canUndo = useDocument((state) => state.past.length > 0);
  const canRedo = useDocument((state) => state.future.length > 0);
  useEffect(() => void (document.title = `${title} · Paretoscope`), [title]);
  return (
    <header className={IS_EMBEDDED ? 'top-bar embedded' : 'top-bar'}>
      <h1>
        <img src="./icon.svg" alt="" width={22} height={22} />
        Paretoscope
      </h1>
      <span className="design-title">{title}</span>
      {IS_EMBEDDED ? (
        <FullPageLink />
      ) : (
        <div className="top-menus">
          <Menu label="Examples" items={exampleItems} />
          <Menu label="Open" items={openItems} />
          <button type="button" className="quiet" onClick={dialogAction('share')}>
            Share
          </button>
          <Menu label="Export" items={exportItems} />
        </div>
      )}
      <IconButton name="undo" label="Undo" onClick={undo} disabled={!canUndo} />
      <IconButton name="redo" label="Redo" onClick={redo} disabled={!canRedo} />
      <IconButton name="theme" label="Switch between light and dark" onClick={toggleTheme} />
      {!IS_EMBEDDED && <IconButton name="help" label="Help" onClick={dialogAction('help')} />}
    </header>
  );
}
