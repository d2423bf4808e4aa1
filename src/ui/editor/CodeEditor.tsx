import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { Annotation, EditorState, type Extension, Transaction } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { type ReactElement, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { Diagnostic } from '../../model/input-error';
import { editorTheme } from './theme';
import './editor.css';

interface CodeEditorProps {
  label: string;
  text: string;
  onChange(text: string): void;
  /** Those without a line are left out. */
  diagnostics?: readonly Diagnostic[];
  /** Read once; give the editor a new `key` to change them. */
  extensions?: Extension;
  onReady?(view: EditorView | null): void;
}

const fromOutside = Annotation.define<true>();

/** Tab is left to move the focus, so the editor is no keyboard trap. */
export function CodeEditor({
  label,
  text,
  onChange,
  diagnostics,
  extensions = [],
  onReady,
}: CodeEditorProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView | null>(null);
  const latest = useRef({ label, text, onChange, extensions, onReady });
  useLayoutEffect(() => {
    latest.current = { label, text, onChange, extensions, onReady };
  });

  useLayoutEffect(() => {
    const first = latest.current;
    const state = EditorState.create({
      doc: first.text,
      extensions: [
        first.extensions,
        [
          lineNumbers(),
          history(),
          indentOnInput(),
          bracketMatching(),
          keymap.of([...defaultKeymap, ...historyKeymap]),
          editorTheme,
        ],
        EditorView.contentAttributes.of({ 'aria-label': first.label, tabindex: '0' }),
        // A dropped file is for the page to open, not to be pasted in.
        EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
        EditorView.updateListener.of((update) => {
          const isTyped =
            update.docChanged &&
            !update.transactions.some((transaction) => transaction.annotation(fromOutside));
          if (isTyped) latest.current.onChange(update.state.doc.toString());
        }),
      ],
    });
    const created = new EditorView({ state, parent: host.current ?? undefined });
    setView(created);
    first.onReady?.(created);
    return () => {
      first.onReady?.(null);
      created.destroy();
    };
  }, []);

  useLayoutEffect(() => {
    if (!view || view.state.doc.toString() === text) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      annotations: [fromOutside.of(true), Transaction.addToHistory.of(false)],
    });
  }, [view, text]);

  // The code that underlines is fetched when there is first something to underline.
  const hasUnderlined = useRef(false);
  useEffect(() => {
    hasUnderlined.current ||= Boolean(diagnostics?.length);
    if (!view || !hasUnderlined.current) return;
    let isWanted = true;
    import('./underline').then(
      ({ underline }) => isWanted && underline(view, diagnostics ?? []),
      // The messages are listed below the editor in any case.
      () => undefined,
    );
    return () => void (isWanted = false);
  }, [view, diagnostics]);

  return <div className="code-editor" ref={host} />;
}

export function revealLine(view: EditorView, line: number, where: 'center' | 'start' = 'center'): void {
  const { from } = view.state.doc.line(Math.max(1, Math.min(line, view.state.doc.lines)));
  // Only the editor scrolls; on a phone, scrolling into view would move the whole page.
  const margin = where === 'center' ? view.scrollDOM.clientHeight / 3 : 0;
  view.requestMeasure({
    read: () => view.lineBlockAt(from).top,
    write: (top) => view.scrollDOM.scrollTo({ top: top - margin }),
  });
}
