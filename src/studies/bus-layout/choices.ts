import * as z from 'zod';
import type { Choices } from '../contract';
import { coordinateUm, linkEnds } from './design';
import { ascending, coresOf, linkName, type Network } from './network';

/** A core's lower-left corner in µm, and whether its width and height are exchanged. */
export interface Pin {
  core: number;
  x: number;
  y: number;
  isTurned: boolean;
}

/** The choices that mean something for this input. */
export interface Decisions {
  pins: Pin[];
  /** The links of each bus that must be there. */
  forcedBuses: number[][];
  /** The cores of each bus that must not. */
  forbiddenBuses: (readonly number[])[];
}

const pinSchema = z.tuple([z.string(), coordinateUm, coordinateUm, z.boolean()]);
const busSchema = z.array(linkEnds).min(1);

export const pinKey = (core: string, x: number, y: number, isTurned: boolean): string =>
  `pin:${JSON.stringify([core, x, y, isTurned])}`;

export const busKey = (links: readonly (readonly [string, string])[]): string =>
  `bus:[${links
    .map((ends) => JSON.stringify(ends.toSorted()))
    .sort()
    .join()}]`;

function payloadOf<Value>(key: string, prefix: string, schema: z.ZodType<Value>): Value | undefined {
  try {
    return key.startsWith(prefix) ? schema.safeParse(JSON.parse(key.slice(prefix.length))).data : undefined;
  } catch {
    return undefined;
  }
}

export function readPin(network: Network, key: string): Pin | null {
  const payload = payloadOf(key, 'pin:', pinSchema);
  const core = payload && network.coreNamed(payload[0]);
  return payload && core !== undefined ? { core, x: payload[1], y: payload[2], isTurned: payload[3] } : null;
}

function readBus(network: Network, key: string): number[] | null {
  const links = payloadOf(key, 'bus:', busSchema)?.map(network.linkNamed);
  return links?.every((link) => link !== undefined) ? [...new Set(links)].sort(ascending) : null;
}

export function decisionsOf(network: Network, { forced, forbidden }: Choices): Decisions {
  const busesIn = (keys: string[]): number[][] =>
    keys.map((key) => readBus(network, key)).filter((links) => links !== null);
  const pins = forced.flatMap((key) => readPin(network, key) ?? []);
  return {
    pins: [...new Map(pins.map((pin) => [pin.core, pin])).values()],
    forcedBuses: [...new Map(busesIn(forced).map((links) => [links.join(), links])).values()],
    forbiddenBuses: busesIn(forbidden).map((links) => coresOf(network, links)),
  };
}

export function describeChoice(network: Network, key: string): string | null {
  const pin = readPin(network, key);
  if (pin) return `${network.names[pin.core]} pinned at (${pin.x}, ${pin.y}) µm`;
  const links = readBus(network, key);
  return links && `the bus for ${links.map((link) => linkName(network, link)).join(', ')}`;
}
