import { EditorView } from '@codemirror/view';
import { type ReactElement, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { listedKey, listedPart, versionPart } from '../../../model/candidates';
import { groupBy } from '../../../search/collections';
import type { ListInput } from '../../../studies/candidates-input';
import { FilesEditor, useCurrentFile } from '../../editor/FilesEditor';
import { showPlace } from '../../editor/place';
import { hover, useHighlight } from '../../store/highlight';
import type { EditorProps } from '../../view-contract';
import { lineClassField, showLineClasses } from '../program/annotations';

/** A list as text, with the rows of the chosen versions and of the hovered region lit. */
export function ListEditor({ sources, loaded, diagnostics, chosen }: EditorProps<ListInput>): ReactElement {
  const [view, setView] = useState<EditorView | null>(null);
  const { hovered, focused } = useHighlight();
  const name = useCurrentFile(sources)?.name;
  // Line numbers mean something only while the text is the one that was read.
  const regions = loaded?.sources === sources ? loaded.input.regions : undefined;
  const { rows, byRegion, byVersion } = useMemo(() => {
    const all = (regions ?? []).flatMap((region) =>
      region.versions.map(({ place }, index) => ({ place, key: listedKey(region), version: index + 1 })),
    );
    return {
      rows: all.filter(({ place }) => place.file === name),
      byRegion: groupBy(all, ({ key }) => listedPart(key)),
      byVersion: groupBy(all, ({ key, version }) => versionPart(key, version)),
    };
  }, [regions, name]);
  const pointable = useRef(rows);
  useLayoutEffect(() => {
    pointable.current = rows;
  });

  useLayoutEffect(() => {
    const mark = (parts: readonly string[], index: typeof byRegion, className: string): [number, string][] =>
      parts
        .flatMap((part) => index.get(part) ?? [])
        .filter(({ place }) => place.file === name)
        .map(({ place }) => [place.line ?? 0, className]);
    const classes = [...mark(chosen, byVersion, 'line-chosen'), ...mark(hovered, byRegion, 'line-hovered')];
    if (regions) view?.dispatch({ effects: showLineClasses.of(classes) });
  }, [view, regions, name, byRegion, byVersion, chosen, hovered]);
  useEffect(() => {
    const row = byRegion.get(focused?.part ?? '')?.[0];
    if (row) showPlace(row.place);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a new reading must not move the editor
  }, [focused]);

  const pointing = EditorView.domEventHandlers({
    mousemove(event, editor) {
      const { from } = editor.lineBlockAtHeight(event.clientY - editor.documentTop);
      const { number } = editor.state.doc.lineAt(from);
      const row = pointable.current.find(({ place }) => place.line === number);
      hover(row && [listedPart(row.key)]);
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
