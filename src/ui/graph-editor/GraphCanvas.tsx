import { max, min } from 'd3';
import { type ReactElement, useMemo, useState } from 'react';
import { ZoomPane } from '../diagram/ZoomPane';
import { useGraphEditor } from './actions';
import { type Box, boxOf, LABEL_HEIGHT, type Layout, reachOf } from './layout';
import { NodeShape, Handles, LinkShape } from './shapes';
import { nodeUnder, movedBy, resizedBy, useGestures } from './use-gestures';
import { type EditableGraph, indexOfLink } from './editable-graph';

export const MOST_DRAWN_LINKS = 400;
const MOST_LABELLED_LINKS = 16;
const MOST_BOLD_LINKS = 150;
const LEAST_SPAN = 220;
const PADDING = 14;
/** The backdrop reaches far past the drawing, so that a click anywhere lands on it. */
const FAR = 1e5;

function frameOf({ nodes }: EditableGraph, boxes: Box[]): Box {
  const span = (low: number | undefined = 0, high: number | undefined = 0): [number, number] => {
    const length = Math.max(LEAST_SPAN, high - low + 2 * PADDING);
    return [(low + high - length) / 2, length];
  };
  const reach = (index: number): number => reachOf(nodes[index].name, boxes[index].width);
  const [x, width] = span(
    min(boxes, (box, index) => box.x - reach(index)),
    max(boxes, (box, index) => box.x + reach(index)),
  );
  const [y, height] = span(
    min(boxes, (box) => box.y - box.height / 2),
    max(boxes, (box) => box.y + box.height / 2 + LABEL_HEIGHT),
  );
  return { x, y, width, height };
}

/** The frame only grows while one layout is edited, so that the drawing stays where it is. */
function useFrame(needed: Box, resetOn: unknown): Box {
  const [kept, keep] = useState({ frame: needed, resetOn });
  const { frame } = kept;
  const [x, y] = [Math.min(frame.x, needed.x), Math.min(frame.y, needed.y)];
  const width = Math.max(frame.x + frame.width, needed.x + needed.width) - x;
  const height = Math.max(frame.y + frame.height, needed.y + needed.height) - y;
  if (kept.resetOn !== resetOn) keep({ frame: needed, resetOn });
  else if (width + height > frame.width + frame.height + PADDING)
    keep({ frame: { x, y, width, height }, resetOn });
  return frame;
}

interface GraphCanvasProps {
  graph: EditableGraph;
  layout: Layout;
}

export function GraphCanvas({ graph, layout }: GraphCanvasProps): ReactElement {
  const { nodes, links } = graph;
  const { spots, typicalSide, arrangement } = layout;
  const selection = useGraphEditor((state) => state.selection);
  const linkingFrom = useGraphEditor((state) => state.linkingFrom);
  const boxes = useMemo(
    () => nodes.map((node) => boxOf(node, spots.get(node.name) ?? { x: 0, y: 0 }, typicalSide)),
    [nodes, spots, typicalSide],
  );
  const frame = useFrame(
    useMemo(() => frameOf(graph, boxes), [graph, boxes]),
    arrangement,
  );
  const scene = { graph, boxes, typicalSide, origin: frame };
  const { drag, handlers } = useGestures(scene);
  const [focused, setFocused] = useState(-1);
  const reveal = useMemo(() => {
    const box = boxes[focused];
    return box && { ...box, x: box.x - box.width / 2 - frame.x, y: box.y - box.height / 2 - frame.y };
  }, [boxes, focused, frame]);

  const selected =
    selection && 'node' in selection ? nodes.findIndex(({ name }) => name === selection.node) : -1;
  const selectedLink = selection && 'source' in selection ? indexOfLink(graph, selection) : -1;
  const [heaviest, drawn] = useMemo(() => {
    const order = links.map((_, index) => index).sort((a, b) => links[b].weight - links[a].weight);
    return [links[order[0]]?.weight || 1, new Set(order.slice(0, MOST_DRAWN_LINKS))] as const;
  }, [links]);

  const resized = drag?.kind === 'resize' ? { ...nodes[drag.index], ...resizedBy(scene, drag) } : null;
  const carried =
    drag && (resized ? boxOf(resized, boxes[drag.index], typicalSide) : movedBy(boxes[drag.index], drag));
  const boxAt = (index: number): Box =>
    carried && drag.kind !== 'link' && index === drag.index ? carried : boxes[index];
  const aimedAt = drag?.kind === 'link' ? nodeUnder(boxes, drag.to) : -1;
  const tabStop = nodes[focused] ? focused : Math.max(0, selected);

  return (
    <ZoomPane
      label={graph.title}
      width={frame.width}
      height={frame.height}
      resetOn={arrangement}
      reveal={reveal}
    >
      <g
        className="graph-canvas"
        data-linking={linkingFrom === null ? undefined : ''}
        data-has-selection={selected >= 0 ? '' : undefined}
        transform={`translate(${-frame.x},${-frame.y})`}
        onFocus={({ target }) =>
          setFocused(target.matches(':focus-visible') ? Number(target.dataset.nodeIndex ?? -1) : -1)
        }
        onBlur={() => setFocused(-1)}
        {...handlers}
      >
        <rect className="graph-backdrop" x={-FAR} y={-FAR} width={2 * FAR} height={2 * FAR} />
        {links.map((link, index) => {
          const { source, target, weight } = link;
          const isSelected = index === selectedLink;
          const emphasis = isSelected
            ? 'selected'
            : source === selected || target === selected
              ? 'near'
              : undefined;
          return (
            (emphasis || drawn.has(index)) && (
              <LinkShape
                key={`${source} ${target} ${link.repeat}`}
                link={link}
                index={index}
                from={boxAt(source)}
                to={boxAt(target)}
                thickness={
                  0.75 + (links.length > MOST_BOLD_LINKS ? 1.75 : 3.75) * Math.sqrt(weight / heaviest)
                }
                emphasis={emphasis}
                isLabelled={links.length <= MOST_LABELLED_LINKS}
              />
            )
          );
        })}
        {nodes.map((node, index) => (
          <NodeShape
            key={index}
            node={node}
            index={index}
            box={boxAt(index)}
            isSelected={index === selected || index === aimedAt}
            isTabStop={index === tabStop}
          />
        ))}
        {drag?.kind === 'link' && (
          <line
            className="link-draft"
            x1={boxes[drag.index].x}
            y1={boxes[drag.index].y}
            x2={drag.to.x}
            y2={drag.to.y}
          />
        )}
        {selected >= 0 && linkingFrom === null && (
          <Handles box={boxAt(selected)} index={selected} canResize={graph.resizing !== undefined} />
        )}
        {resized && carried && (
          <text className="size-draft" x={carried.x} y={carried.y - carried.height / 2 - 14}>
            {graph.resizing?.describe(resized)}
          </text>
        )}
      </g>
    </ZoomPane>
  );
}
