import type { Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { type ReactElement, type ReactNode, useEffect, useMemo, useState } from 'react';
import { textOf } from '../../formats/decode';
import type { Diagnostic } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import type { SourceFile, Sources } from '../../model/source-file';
import { editSources, TYPING } from '../store/reading';
import { CodeEditor, revealLine } from './CodeEditor';
import { FileTabs } from './FileTabs';
import { showPlace, usePlace } from './place';

interface FilesEditorProps {
  sources: Sources;
  diagnostics: readonly Diagnostic[];
  extensionsFor?(file: SourceFile): Extension;
  onReady?(view: EditorView | null): void;
  /** Further buttons for the bar of tabs. */
  children?: ReactNode;
}

export function useCurrentFile({ files }: Sources): SourceFile | undefined {
  const name = usePlace((state) => state.place.file);
  return files.find((file) => file.name === name) ?? files.at(0);
}

/** The input's files as text, one tab for each, with errors in place. */
export function FilesEditor({
  sources,
  diagnostics,
  extensionsFor,
  onReady,
  children,
}: FilesEditorProps): ReactElement | null {
  const place = usePlace((state) => state.place);
  const file = useCurrentFile(sources);
  const text = useMemo(() => (file ? textOf(file) : null), [file]);
  const name = file?.name;
  const own = useMemo(
    () => diagnostics.filter((diagnostic) => diagnostic.file === name),
    [diagnostics, name],
  );
  const [view, setView] = useState<EditorView | null>(null);
  useEffect(() => {
    if (view && place.line) revealLine(view, place.line);
  }, [view, place]);
  if (!file) return null;

  const replace = (content: string): void =>
    editSources(
      { ...sources, files: sources.files.map((other) => (other === file ? { ...file, content } : other)) },
      TYPING,
    );
  const remove = (removed: string): void => {
    const { stdin, ...build } = sources.build;
    editSources({
      files: sources.files.filter((other) => other.name !== removed),
      build: stdin === removed ? build : sources.build,
    });
  };
  return (
    <>
      <FileTabs
        files={sources.files}
        current={file.name}
        diagnostics={diagnostics}
        onPick={(picked) => showPlace({ file: picked })}
        onRemove={remove}
      >
        {children}
      </FileTabs>
      {text === null ? (
        <p className="placeholder">{formatCount(file.content.length, 'byte')} of binary data</p>
      ) : (
        <CodeEditor
          key={file.name}
          label={`Source of ${file.name}`}
          text={text}
          onChange={replace}
          diagnostics={own}
          extensions={extensionsFor?.(file)}
          onReady={(ready) => {
            setView(ready);
            onReady?.(ready);
          }}
        />
      )}
    </>
  );
}
