import { memo, type ReactElement } from 'react';
import type { Core } from '../../../model/core-graph';
import { formatNumber, formatQuantity } from '../../../model/quantity';
import { corePart, linkPart } from '../../../studies/core-graph-input';
import { hoverProps, useIsHovered } from '../../store/highlight';
import { arrowBetween, outlineOf } from './geometry';
import { type Box, LABEL_HEIGHT, labelOf } from './layout';

// These only draw. The canvas handles their events, and tells them apart by their data attributes.

const flag = (isSet: boolean): '' | undefined => (isSet ? '' : undefined);
export const sizeOf = ({ widthUm, heightUm }: Core): string =>
  `${formatNumber(widthUm)} × ${formatNumber(heightUm)} µm`;

interface CoreShapeProps {
  core: Core;
  index: number;
  box: Box;
  isSelected: boolean;
  isTabStop: boolean;
}

export const CoreShape = memo(function CoreShape({
  core,
  index,
  box,
  isSelected,
  isTabStop,
}: CoreShapeProps): ReactElement {
  const isHovered = useIsHovered(corePart(core.name));
  const description = `${core.name}, ${core.role}, ${sizeOf(core)}`;
  const [across, down] = [Math.max(24, box.width), Math.max(16, box.height)];
  return (
    <g
      className="graph-core"
      role="button"
      tabIndex={isTabStop ? 0 : -1}
      aria-label={description}
      aria-pressed={isSelected}
      aria-describedby="graph-keys"
      data-draggable
      data-core-index={index}
      data-hovered={flag(isHovered)}
      transform={`translate(${box.x},${box.y})`}
      {...hoverProps(corePart(core.name))}
    >
      <title>{description}</title>
      <rect
        className="core-reach"
        x={-across / 2 - 3}
        y={-down / 2 - 3}
        width={across + 6}
        height={down + LABEL_HEIGHT + 5}
        rx={4}
      />
      <path className="core-outline" data-role={core.role} d={outlineOf(core.role, box.width, box.height)} />
      <text y={box.height / 2 + LABEL_HEIGHT - 3}>{labelOf(core.name)}</text>
    </g>
  );
});

interface LinkShapeProps {
  source: string;
  target: string;
  mbps: number;
  index: number;
  from: Box;
  to: Box;
  thickness: number;
  /** `near` is a link of the selected core. */
  emphasis?: 'selected' | 'near';
  isLabelled: boolean;
}

export const LinkShape = memo(function LinkShape(props: LinkShapeProps): ReactElement {
  const { source, target, mbps, index, from, to, thickness, emphasis, isLabelled } = props;
  const isHovered = useIsHovered(linkPart(source, target));
  const { shaft, head, middle } = arrowBetween(from, to, thickness);
  const description = `${source} to ${target}, ${formatQuantity(mbps, 'Mbps')}`;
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
      {...hoverProps(linkPart(source, target))}
    >
      <title>{description}</title>
      <path className="link-reach" d={shaft} />
      <path className="link-shaft" d={shaft} strokeWidth={thickness} />
      <path className="link-head" d={head} />
      {(isLabelled || emphasis || isHovered) && (
        <text x={middle.x} y={middle.y + 3}>
          {formatNumber(mbps)}
        </text>
      )}
    </g>
  );
});

/** For pointers only: the keys and the inspector do the same. */
export function Handles({ box: { x, y, width, height }, index }: { box: Box; index: number }): ReactElement {
  return (
    <g className="core-handles" aria-hidden="true" data-draggable data-core-index={index}>
      <g data-handle="link" transform={`translate(${x + width / 2 + 11},${y - height / 2 - 3})`}>
        <title>Drag to another core to link them</title>
        <circle className="handle-reach" r={11} />
        <circle r={7} />
        <path d="M-3.5,0H3.5M0.5,-3L3.5,0L0.5,3" />
      </g>
      <g data-handle="resize" transform={`translate(${x + width / 2 + 2},${y + height / 2 + 2})`}>
        <title>Drag to resize</title>
        <circle className="handle-reach" cx={3} cy={3} r={9} />
        <rect x={-3.5} y={-3.5} width={7} height={7} />
      </g>
    </g>
  );
}
