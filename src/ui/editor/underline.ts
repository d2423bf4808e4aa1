import { type Diagnostic as Mark, setDiagnostics } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { Diagnostic } from '../../model/input-error';

function markOf(doc: Text, { line, column, severity, message }: Diagnostic): Mark[] {
  if (!line) return [];
  const { from, to, text } = doc.line(Math.min(line, doc.lines));
  const start = column ? Math.min(column - 1, Math.max(0, text.length - 1)) : text.search(/\S|$/);
  const length = column ? (/^(\w+|.)/.exec(text.slice(start))?.[0].length ?? 0) : to - from - start;
  return [{ from: from + start, to: from + start + length, severity, message }];
}

export function underline(view: EditorView, diagnostics: readonly Diagnostic[]): void {
  const marks = diagnostics.flatMap((diagnostic) => markOf(view.state.doc, diagnostic));
  view.dispatch(setDiagnostics(view.state, marks));
}
