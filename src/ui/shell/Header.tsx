import type { ReactElement } from 'react';
import { currentExamples, exampleDocument } from '../../studies/examples';
import { useStudy } from '../store/derived';
import { openDocument, redo, undo, useDocument } from '../store/document';
import { titleOf } from '../store/reading';
import { IconButton } from '../widgets/Icon';
import { Menu } from '../widgets/Menu';

export function Header(): ReactElement {
  const study = useStudy();
  const title = useDocument((state) => titleOf(state.document));
  const canUndo = useDocument((state) => state.past.length > 0);
  const canRedo = useDocument((state) => state.future.length > 0);
  return (
    <header className="top-bar">
      <h1>
        <img src="./icon.svg" alt="" width={22} height={22} />
        Paretoscope
      </h1>
      <span className="design-title">{title}</span>
      <Menu
        label="Examples"
        items={() =>
          currentExamples(study).map((example) => ({
            label: example.title,
            hint: example.summary,
            run: () => openDocument(exampleDocument(study, example)),
          }))
        }
      />
      <span className="spacer" />
      <IconButton name="undo" label="Undo" onClick={undo} disabled={!canUndo} />
      <IconButton name="redo" label="Redo" onClick={redo} disabled={!canRedo} />
    </header>
  );
}
