import type { ReactElement } from 'react';
import { formatNumber } from '../../../model/quantity';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import { corePart } from '../../core-graph-input';
import { busName, cellOf, type PlacedCore } from '../design';
import { busColour, busStroke, emphasisOf } from './bus-style';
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

const FONT = { most: 15, least: 6, widthPerLetter: 0.62 };
const MOST_BUS_NUMBERS = 5;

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
  const [roomAcross, roomDown] = [cell.width - margin, cell.height - margin];
  const fitting = (room: number): number => room / (FONT.widthPerLetter * core.length);
  const isUpright = fitting(roomAcross) < FONT.most - 4 && roomDown > 1.3 * roomAcross;
  const [along, across] = isUpright ? [roomDown, roomAcross] : [roomAcross, roomDown];
  const fontSize = Math.max(FONT.least, Math.min(FONT.most, fitting(along), across));
  const letters = Math.max(2, Math.floor(along / (FONT.widthPerLetter * fontSize) + 0.5));
  const hasNumbers =
    across > fontSize + 11 && buses.length > 0 && buses.length <= Math.min(MOST_BUS_NUMBERS, along / 11);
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
      <g transform={isUpright ? 'rotate(-90)' : undefined}>
        <text y={hasNumbers ? -5 : 0} fontSize={fontSize}>
          {core.length > letters ? `${core.slice(0, letters - 1)}…` : core}
        </text>
        {hasNumbers && (
          <text y={fontSize / 2 + 1} fontSize={11}>
            {buses.map((bus, lane) => (
              <tspan key={bus} dx={lane > 0 ? 4 : 0} style={{ fill: busColour(bus) }}>
                {bus + 1}
              </tspan>
            ))}
          </text>
        )}
      </g>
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
