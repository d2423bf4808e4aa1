import { type ReactElement, useRef, useState } from 'react';
import { diagnosticsOf } from '../../model/input-error';
import { pickedFiles, readOffered } from '../files/gather';
import { capitalised } from '../store/notices';
import { openLessonFile } from './navigate';

/** Takes any Markdown as a lesson. A fault is told here, since a dialog covers the page's notices. */
export function LessonFileButton({ onOpened }: { onOpened?(): void }): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  const [fault, setFault] = useState('');
  const open = async (files: FileList | null): Promise<void> => {
    const [file] = await readOffered(pickedFiles(files));
    if (!file) return;
    setFault('');
    await openLessonFile(file, onOpened);
  };
  return (
    <>
      {fault && (
        <span className="tick" data-right="false" role="alert">
          {fault}
        </span>
      )}
      <button type="button" onClick={() => picker.current?.click()}>
        Open a .md file
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        accept=".md,.markdown,.txt,text/*"
        aria-label="Lesson file"
        onChange={({ target }) => {
          open(target.files).catch((error: unknown) =>
            setFault(`${capitalised(diagnosticsOf(error)[0].message)}.`),
          );
          target.value = '';
        }}
      />
    </>
  );
}
