import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** Colours come from the page's tokens, so the editor follows light and dark. */
export const editorTheme: Extension = [
  EditorView.theme({
    '&': {
      height: '100%',
      fontSize: 'var(--text-code)',
      color: 'var(--ink)',
      backgroundColor: 'var(--surface)',
    },
    '&.cm-focused': { outline: '2px solid var(--accent)', outlineOffset: '-2px' },
    '.cm-scroller': { fontFamily: 'var(--font-code)', lineHeight: '1.5' },
    '.cm-content': { caretColor: 'var(--ink)' },
    '.cm-gutters': { backgroundColor: 'var(--surface)', color: 'var(--ink-soft)', border: 'none' },
    '.cm-tooltip': { backgroundColor: 'var(--surface)', borderColor: 'var(--rule)' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.meta], color: 'var(--code-keyword)' },
      { tag: [tags.typeName, tags.standard(tags.typeName)], color: 'var(--code-type)' },
      { tag: [tags.string, tags.character, tags.number], color: 'var(--code-literal)' },
      { tag: tags.comment, color: 'var(--ink-soft)', fontStyle: 'italic' },
      { tag: tags.definition(tags.variableName), fontWeight: '700' },
    ]),
  ),
];
