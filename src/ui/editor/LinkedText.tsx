import { EditorView } from '@codemirror/view';
import { type ReactElement, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Mark } from '../../model/input-error';
import { groupBy } from '../../search/collections';
import { lineClassField, showLineClasses } from '../inputs/program/annotations';
import { hover, useHighlight } from '../store/highlight';
import type { EditorProps } from '../view-contract';
import { FilesEditor, useCurrentFile } from './FilesEditor';
import { showPlace } from './place';

interface LinkedTextProps extends Omit<EditorProps<unknown>, 'loaded'> {
  /** Absent while the text is not the one that was read, since line numbers then mean nothing. */
  marks?: readonly Mark[];
}

/** Files as text, with the lines of the chosen and the hovered parts lit. A line's first mark is what it lights. */
export function LinkedText({ sources, diagnostics, chosen, marks }: LinkedTextProps): ReactElement {
  const [view, setView] = useState<EditorView | null>(null);
  const { hovered, focused } = useHighlight();
  const name = useCurrentFile(sources)?.name;
  const byPart = useMemo(() => groupBy(marks ?? [], ({ part }) => part), [marks]);
  const pointable = useRef({ marks, name });
  useLayoutEffect(() => {
    pointable.current = { marks, name };
  });

  useLayoutEffect(() => {
    const lit = (parts: readonly string[], className: string): [number, string][] =>
      parts
        .flatMap((part) => byPart.get(part) ?? [])
        .filter(({ place }) => place.file === name)
        .map(({ place }) => [place.line ?? 0, className]);
    const classes = [...lit(chosen, 'line-chosen'), ...lit(hovered, 'line-hovered')];
    if (marks) view?.dispatch({ effects: showLineClasses.of(classes) });
  }, [view, marks, name, byPart, chosen, hovered]);
  useEffect(() => {
    const mark = byPart.get(focused?.part ?? '')?.[0];
    if (mark) showPlace(mark.place);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a new reading must not move the editor
  }, [focused]);

  const pointing = EditorView.domEventHandlers({
    mousemove(event, editor) {
      const { from } = editor.lineBlockAtHeight(event.clientY - editor.documentTop);
      const { number } = editor.state.doc.lineAt(from);
      const { marks: known, name: shown } = pointable.current;
      const mark = known?.find(({ place }) => place.line === number && place.file === shown);
      hover(mark && [mark.part]);
    },
    mouseleave: () => hover(),
  });
  return (
    <FilesEditor
      sources={sources}
      diagnostics={diagnostics}
      extensionsFor={() => [lineClassField, pointing]}
      onReady={setView}
    />
  );
}
