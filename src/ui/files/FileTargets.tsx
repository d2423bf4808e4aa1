import { type ReactElement, useEffect, useState } from 'react';
import { pickedFiles, transferredFiles } from './gather';
import { openOffered, openPasted } from './open';

const PICKERS = [
  { id: 'files', label: 'Files to open', mode: 'open' },
  { id: 'folder', label: 'Folder to open', mode: 'open' },
  { id: 'more', label: 'Files to add', mode: 'add' },
] as const;

export function pick(id: (typeof PICKERS)[number]['id']): void {
  document.getElementById(`pick-${id}`)?.click();
}

export const isTextEntry = (target: EventTarget | null): boolean =>
  target instanceof Element &&
  target.closest('textarea, select, [contenteditable=true], input:not([type=range], [type=checkbox])') !==
    null;

/** Takes files that are dropped or pasted anywhere on the page, and holds the file pickers. */
export function FileTargets(): ReactElement {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const listen = <Type extends keyof WindowEventMap>(
      type: Type,
      listener: (event: WindowEventMap[Type]) => void,
    ): void => addEventListener(type, listener, { signal: controller.signal });
    listen('dragover', (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(true);
    });
    listen('dragleave', ({ relatedTarget }) => relatedTarget === null && setOver(false));
    listen('drop', (event) => {
      setOver(false);
      // A part of the page may have a use of its own for a file.
      if (!event.dataTransfer?.files.length || event.defaultPrevented) return;
      event.preventDefault();
      openOffered(transferredFiles(event.dataTransfer));
    });
    listen('paste', (event) => {
      const { clipboardData, target, defaultPrevented } = event;
      if (!clipboardData || defaultPrevented || isTextEntry(target)) return;
      // A spreadsheet offers copied cells as text, and as a picture too.
      const text = clipboardData.getData('text/plain');
      const hasFiles = [...clipboardData.files].some(({ type }) => !type.startsWith('image/'));
      if (hasFiles) openOffered(transferredFiles(clipboardData));
      else if (text.trim()) openPasted(text);
    });
    return () => controller.abort();
  }, []);

  return (
    <>
      {isOver && <div className="drop-hint">Drop files, a folder or a zip to open them</div>}
      {PICKERS.map(({ id, label, mode }) => (
        <input
          key={id}
          id={`pick-${id}`}
          type="file"
          multiple
          hidden
          aria-label={label}
          {...(id === 'folder' ? { webkitdirectory: '' } : {})}
          onChange={({ target }) => {
            const files = pickedFiles(target.files);
            if (files.length > 0) openOffered(files, mode);
            target.value = '';
          }}
        />
      ))}
    </>
  );
}
