import { memo, type ReactElement } from 'react';
import { hoverProps, useIsHovered } from '../store/highlight';
import { arrowBetween } from './geometry';
import { type Box, LABEL_HEIGHT, labelOf } from './layout';
import type { EditableLink, EditableNode } from './editable-graph';

// These only draw. The canvas handles their events, and tells them apart by their data attributes.

const flag = (isSet: boolean): '' | undefined => (isSet ? '' : undefined);

interface NodeShapeProps {
  node: EditableNode;
  index: number;
  box: Box;
  isSelected: boolean;
  isTabStop: boolean;
}

export const NodeShape = memo(function NodeShape({
  node,
  index,
  box,
  isSelected,
  isTabStop,
}: NodeShapeProps): ReactElement {
  const isHovered = useIsHovered(node.part);
  const { description } = node;
  const [across, down] = [Math.max(24, box.width), Math.max(16, box.height)];
  return (
    <g
      className="graph-node"
      role="button"
      tabIndex={isTabStop ? 0 : -1}
      aria-label={description}
      aria-pressed={isSelected}
      aria-describedby="graph-keys"
      data-draggable
      data-node-index={index}
      data-hovered={flag(isHovered)}
      transform={`translate(${box.x},${box.y})`}
      {...hoverProps(node.part)}
    >
      <title>{description}</title>
      <rect
        className="node-reach"
        x={-across / 2 - 3}
        y={-down / 2 - 3}
        width={across + 6}
        height={down + LABEL_HEIGHT + 5}
        rx={4}
      />
      <path className="node-outline" data-role={node.role} d={node.outline(box.width, box.height)} />
      {node.badge && (
        <text className="node-badge" y={3}>
          {node.badge}
        </text>
      )}
      <text y={box.height / 2 + LABEL_HEIGHT - 3}>{labelOf(node.name)}</text>
    </g>
  );
});

interface LinkShapeProps {
  link: EditableLink;
  index: number;
  from: Box;
  to: Box;
  thickness: number;
  /** `near` is a link of the selected node. */
  emphasis?: 'selected' | 'near';
  isLabelled: boolean;
}

export const LinkShape = memo(function LinkShape(props: LinkShapeProps): ReactElement {
  const { link, index, from, to, thickness, emphasis, isLabelled } = props;
  const isHovered = useIsHovered(link.part);
  const { shaft, head, middle } = arrowBetween(from, to, thickness, link.repeat);
  const { description } = link;
  return (
    <g
      className="graph-link"
      role="button"
      tabIndex={emphasis ? 0 : -1}
      aria-label={description}
      aria-pressed={emphasis === 'selected'}
      data-link-index={index}
      data-emphasis={emphasis}
      data-hovered={flag(isHovered)}
      {...hoverProps(link.part)}
    >
      <title>{description}</title>
      <path className="link-reach" d={shaft} />
      <path
        className="link-shaft"
        d={shaft}
        strokeWidth={thickness}
        strokeDasharray={link.isDashed ? '4 3' : undefined}
      />
      <path className="link-head" d={head} />
      {(isLabelled || emphasis || isHovered) && (
        <text x={middle.x} y={middle.y + 3}>
          {link.label}
        </text>
      )}
    </g>
  );
});

/** For pointers only: the keys and the inspector do the same. */
export function Handles({
  box: { x, y, width, height },
  index,
  canResize,
}: {
  box: Box;
  index: number;
  canResize: boolean;
}): ReactElement {
  return (
    <g className="node-handles" aria-hidden="true" data-draggable data-node-index={index}>
      <g data-handle="link" transform={`translate(${x + width / 2 + 11},${y - height / 2 - 3})`}>
        <title>Drag to connect</title>
        <circle className="handle-reach" r={11} />
        <circle r={7} />
        <path d="M-3.5,0H3.5M0.5,-3L3.5,0L0.5,3" />
      </g>
      {canResize && (
        <g data-handle="resize" transform={`translate(${x + width / 2 + 2},${y + height / 2 + 2})`}>
          <title>Drag to resize</title>
          <circle className="handle-reach" cx={3} cy={3} r={9} />
          <rect x={-3.5} y={-3.5} width={7} height={7} />
        </g>
      )}
    </g>
  );
}
