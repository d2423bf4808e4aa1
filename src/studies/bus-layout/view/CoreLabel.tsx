import type { ReactElement } from 'react';
import type { Size } from '../../../hardware/floorplan/geometry';
import { busName } from '../design';
import { busColour } from './bus-style';
import { clipped } from '../../../ui/diagram/clipped';

const FONT = { least: 6, comfortable: 11, usual: 15, most: 22 };
const LETTER_WIDTH = 0.62;

/** A core's name, and under it its buses, as fully as the room inside its rings allows. */
export function CoreLabel({
  name,
  buses,
  width,
  height,
}: Size & { name: string; buses: readonly number[] }): ReactElement {
  const fitting = (text: string, room: number): number => room / (LETTER_WIDTH * text.length);
  const isUpright = fitting(name, width) < FONT.comfortable && height > 1.3 * width;
  const [along, across] = isUpright ? [height, width] : [width, height];
  const wanted = Math.min(FONT.most, Math.max(FONT.usual, across / 5));
  const nameSize = Math.max(FONT.least, Math.min(wanted, fitting(name, along), across));
  const letters = Math.max(2, Math.round(along / (LETTER_WIDTH * nameSize)));
  const busSize = 0.75 * wanted;
  const [tags = []] = [buses.map(busName), buses.map((bus) => String(bus + 1))].filter(
    (texts) => across > nameSize + busSize && fitting(texts.join(' '), along) >= busSize,
  );
  return (
    <g transform={isUpright ? 'rotate(-90)' : undefined}>
      <text y={tags.length > 0 ? -busSize / 2 : 0} fontSize={nameSize}>
        {clipped(name, letters)}
      </text>
      <text y={nameSize / 2 + 1} fontSize={busSize}>
        {tags.map((tag, lane) => (
          <tspan key={tag} dx={lane > 0 ? busSize / 3 : 0} style={{ fill: busColour(buses[lane]) }}>
            {tag}
          </tspan>
        ))}
      </text>
    </g>
  );
}
