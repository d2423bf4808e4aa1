import { type ReactElement, useEffect, useLayoutEffect, useRef } from 'react';
import { formatCount } from '../../model/quantity';
import { useDocument } from '../store/document';
import { useHighlight } from '../store/highlight';
import { useSize } from '../widgets/use-size';
import { select, useGraphEditor } from './actions';
import { GraphCanvas, MOST_DRAWN_LINKS } from './GraphCanvas';
import { Inspector } from './Inspector';
import { arrange, extend } from './layout';
import type { EditableGraph } from './editable-graph';

/** In pixels. An enlarged pane gets a layout of its own shape. */
const WIDE_PANE = 600;

export function GraphTab({ graph }: { graph: EditableGraph }): ReactElement {
  const room = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(room);
  const layout = useGraphEditor((state) => state.layout);
  const isLaidOut = layout !== null;
  const [hasRoom, isWide] = [height > 0, width > WIDE_PANE];

  useLayoutEffect(() => {
    if (!hasRoom) return;
    const [{ layout: known }, designId] = [useGraphEditor.getState(), useDocument.getState().id];
    const isOwn = known?.designId === designId;
    const kept = isOwn && (known.isMovedByHand || known.isWide === isWide) ? extend(known, graph) : null;
    if (!isOwn && known) select(null);
    const aspect = Math.min(1.8, Math.max(0.6, width / height));
    useGraphEditor.setState({
      layout: kept ?? { ...arrange(graph, aspect), designId, isWide, isMovedByHand: false },
    });
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a note that comes or goes must not move the nodes
  }, [graph, hasRoom, isWide, isLaidOut]);

  const focused = useHighlight((state) => state.focused);
  useEffect(() => {
    const node = graph.nodes.find(({ part }) => part === focused?.part);
    if (node) select({ node: node.name });
    // eslint-disable-next-line react-hooks/exhaustive-deps -- an edit must not bring an old selection back
  }, [focused]);

  const remark =
    graph.links.length > MOST_DRAWN_LINKS
      ? `The ${formatCount(MOST_DRAWN_LINKS)} heaviest ${graph.nouns.link}s are drawn. Select a ${graph.nouns.node} to see all of its own.`
      : undefined;
  return (
    <>
      <div className="pane-fill" ref={room}>
        {layout && <GraphCanvas graph={graph} layout={layout} />}
      </div>
      <p id="graph-keys" hidden>
        Arrows go from one {graph.nouns.node} to the next{graph.resizing && ', and with Shift resize it'}.
        Space selects, Enter edits, L connects, and Delete deletes.
      </p>
      <Inspector graph={graph} remark={remark} />
    </>
  );
}
