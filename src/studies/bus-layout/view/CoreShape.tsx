import type { ReactElement } from 'react';
import { formatNumber } from '../../../model/quantity';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import { corePart } from '../../core-graph-input';
import { busName, cellOf, type PlacedCore } from '../design';
import { busStroke, emphasisOf } from './bus-style';
import { CoreLabel } from './CoreLabel';
import { type Projection, ringInset } from './drawing';
import { useCoreDrag } from './use-core-drag';

interface CoreShapeProps {
  place: PlacedCore;
  channelUm: number;
  projection: Projection;
  /** The indices of the buses that reach it. */
  buses: readonly number[];
  lit: boolean[] | null;
  isPinned: boolean;
  onPin(place: PlacedCore): void;
  onUnpin(): void;
}

/** A core with the rings of its buses, drawn about its centre so that they glide together. */
export function CoreShape({
  place,
  channelUm,
  projection,
  buses,
  lit,
  ...pinning
}: CoreShapeProps): ReactElement {
  const { carried, handlers } = useCoreDrag({ place, unitsPerUm: projection.unitsPerUm, ...pinning });
  const { core, width, height } = carried ?? place;
  const isHovered = useIsHovered(corePart(core));
  const hovering = hoverProps(corePart(core));
  const cell = projection.box(cellOf(carried ?? place, channelUm));
  const centred = (across: number, down: number): Record<'x' | 'y' | 'width' | 'height', number> => ({
    x: -across / 2,
    y: -down / 2,
    width: across,
    height: down,
  });
  const margin = 2 * ringInset(cell, buses.length, Math.max(1, buses.length));
  const description = `${core}, ${formatNumber(width)} × ${formatNumber(height)} µm, on ${buses.map(busName).join(', ') || 'no bus'}`;
  return (
    <g
      className="placed-core"
      role="button"
      tabIndex={0}
      aria-label={description}
      aria-pressed={pinning.isPinned}
      aria-describedby="floorplan-keys"
      data-draggable
      data-core={core}
      data-carried={carried ? '' : undefined}
      data-hovered={isHovered ? '' : undefined}
      style={{ transform: `translate(${cell.x + cell.width / 2}px, ${cell.y + cell.height / 2}px)` }}
      {...hovering}
      {...handlers}
      onBlur={(event) => {
        hovering.onBlur();
        handlers.onBlur?.(event);
      }}
    >
      <title>{description}</title>
      <rect className="macro" {...centred(width * projection.unitsPerUm, height * projection.unitsPerUm)} />
      {buses.map((bus, lane) => {
        const inset = 2 * ringInset(cell, lane, buses.length);
        return (
          <rect
            key={bus}
            className="bus-wire"
            data-emphasis={emphasisOf(lit, bus)}
            style={busStroke(bus)}
            rx={2}
            {...centred(cell.width - inset, cell.height - inset)}
          />
        );
      })}
      <CoreLabel name={core} buses={buses} width={cell.width - margin} height={cell.height - margin} />
      {pinning.isPinned && (
        <path
          className="pin-mark"
          transform={`translate(${cell.width / 2 - 5} ${6 - cell.height / 2})`}
          d="M0 0C-3-5-6-8-6-11a6 6 0 0 1 12 0C6-8 3-5 0 0z"
        />
      )}
    </g>
  );
}
