import { type ReactElement, type ReactNode, useRef } from 'react';
import { baseName } from '../../../model/source-file';
import { type Offered, pickedFiles, transferredFiles } from '../../../ui/files/gather';
import { openOffered } from '../../../ui/files/open';

interface NewGraphTargetProps {
  onAdded(): void;
  /** Is given the button that picks a file, to put where it fits. */
  children(button: ReactNode): ReactNode;
}

/** A file that is dropped here, or picked, joins the input under a name that marks its graphs as new. */
export function NewGraphTarget({ onAdded, children }: NewGraphTargetProps): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  const add = (offered: Promise<Offered[]>): void => {
    openOffered(
      offered.then((files) => files.map(({ path, file }) => ({ path: `new-${baseName(path)}`, file }))),
      'add',
    );
    onAdded();
  };
  return (
    <div
      className="new-graph-target"
      onDrop={(event) => {
        if (event.dataTransfer.files.length === 0) return;
        event.preventDefault();
        add(transferredFiles(event.dataTransfer));
      }}
    >
      {children(
        <button
          type="button"
          className="quiet"
          title="Or drop its file on the array"
          onClick={() => picker.current?.click()}
        >
          Try a new graph…
        </button>,
      )}
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        aria-label="New graph to try"
        onChange={({ target }) => {
          if (target.files?.length) add(Promise.resolve(pickedFiles(target.files)));
          target.value = '';
        }}
      />
    </div>
  );
}
