import * as z from 'zod';
import { NM_PER_UM, type Rect } from '../../hardware/floorplan/geometry';

/** Far beyond any die, and small enough for nanometres to stay exact. */
export const coordinateUm = z.number().min(-1e11).max(1e11);
export const linkEnds = z.tuple([z.string(), z.string()]);

export const designSchema = z.object({
  /** In µm, by the lower-left corner. A core may be turned, so the sizes are as placed. */
  placement: z.array(
    z.object({
      core: z.string(),
      x: coordinateUm,
      y: coordinateUm,
      width: z.number().positive(),
      height: z.number().positive(),
    }),
  ),
  buses: z.array(
    z.object({
      cores: z.array(z.string()),
      links: z.array(linkEnds),
      /** The fraction of each link's load that this bus carries. Without it, a link's buses share equally. */
      shares: z.array(z.number().min(0).max(1)).optional(),
    }),
  ),
  /** The order in which the router joins a bus's cores. Without it, nearest first. */
  routing: z.enum(['lightest-first', 'nearest-first']).optional(),
});

export type Design = z.infer<typeof designSchema>;
export type PlacedCore = Design['placement'][number];
export type Routing = NonNullable<Design['routing']>;

export const busName = (index: number): string => `B${index + 1}`;

const toNm = (um: number): number => Math.round(um * NM_PER_UM);
const halfChannelNm = (channelUm: number): number => toNm(channelUm / 2);

/** A macro in µm, as the cell in nm that holds it and half a channel all round. */
export function cellOf({ x, y, width, height }: Rect, channelUm: number): Rect {
  const margin = halfChannelNm(channelUm);
  const side = (um: number): number => Math.max(1, toNm(um)) + 2 * margin;
  return { x: toNm(x) - margin, y: toNm(y) - margin, width: side(width), height: side(height) };
}

/** Where the macro in a cell has its lower-left corner, in µm. */
export function cornerOf(cell: Rect, channelUm: number): { x: number; y: number } {
  const margin = halfChannelNm(channelUm);
  return { x: (cell.x + margin) / NM_PER_UM, y: (cell.y + margin) / NM_PER_UM };
}
