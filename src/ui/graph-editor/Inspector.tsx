import { type ReactElement, useEffect, useRef } from 'react';
import { remove, reporting, select, useGraphEditor } from './actions';
import { type EditableGraph, indexOfLink } from './editable-graph';

/** The fields of what is selected. Its height is fixed, so that selecting never moves the drawing. */
export function Inspector({ graph, remark }: { graph: EditableGraph; remark?: string }): ReactElement {
  const selection = useGraphEditor((state) => state.selection);
  const linkingFrom = useGraphEditor((state) => state.linkingFrom);
  const wantsFocus = useGraphEditor((state) => state.wantsFocus);
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const field = wantsFocus ? root.current?.querySelector('input') : null;
    if (!field) return;
    field.focus();
    useGraphEditor.setState({ wantsFocus: false });
  });
  const { nodes, nouns } = graph;
  const contents = (): ReactElement => {
    if (linkingFrom !== null)
      return (
        <div className="inspector-row">
          <span className="spacer" role="status">
            Choose the {nouns.node} that {linkingFrom} sends to.
          </span>
          <button type="button" onClick={() => select({ node: linkingFrom })}>
            Cancel
          </button>
        </div>
      );
    const node =
      selection && 'node' in selection ? nodes.findIndex(({ name }) => name === selection.node) : -1;
    const link = selection && 'source' in selection ? indexOfLink(graph, selection) : -1;
    if (!selection || (node < 0 && link < 0))
      return (
        <>
          <div className="inspector-row graph-key">{graph.legend}</div>
          <p className="muted">
            {remark ??
              `Select any ${nouns.node} or ${nouns.link} to edit it. Double-click to add a ${nouns.node}.`}
          </p>
        </>
      );
    const [first, second] =
      'node' in selection
        ? graph.nodeFields(node)
        : [
            <strong key="ends" className="spacer">
              {selection.source} → {selection.target}
            </strong>,
            graph.linkFields(link),
          ];
    return (
      <>
        <div className="inspector-row">
          {first}
          <button type="button" onClick={() => reporting(() => remove(graph, selection))}>
            Delete
          </button>
        </div>
        <div className="inspector-row">
          {second}
          {'node' in selection && (
            <button type="button" onClick={() => useGraphEditor.setState({ linkingFrom: selection.node })}>
              Link to…
            </button>
          )}
        </div>
      </>
    );
  };
  return (
    <div
      className="graph-inspector"
      role="group"
      aria-label={`Selected ${nouns.node} or ${nouns.link}`}
      ref={root}
    >
      {contents()}
    </div>
  );
}
