import { DEFAULT_WIRE, reachableClockMhz } from '../../hardware/wire';
import type { CoreGraph } from '../../model/core-graph';
import { largest, sum } from '../../search/collections';
import { networkOf } from './network';

export interface Defaults {
  channelUm: number;
  minClockMhz: number;
  widthBits: number;
  busyPercent: number;
}

export const DEFAULT_MAX_CLOCK_MHZ = 400;
const USUAL: Defaults = { channelUm: 150, minClockMhz: 100, widthBits: 32, busyPercent: 50 };
const CHANNEL_PER_SIDE = 0.15;
/** A shared bus counts as busy once it carries this many average links. */
const BUSY_LINKS = 2.5;

function oneDigitBelow(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value));
  return Number((Math.floor(value / unit) * unit).toPrecision(1));
}

/** Values at which a bus for each link is feasible, even between opposite corners of a loosely packed die. */
export function defaultsFor(graph?: CoreGraph): Defaults {
  if (!graph || graph.links.length === 0) return USUAL;
  const { cores } = graph;
  const { links } = networkOf(graph);
  const meanSideUm = sum(cores, ({ widthUm, heightUm }) => Math.sqrt(widthUm * heightUm)) / cores.length;
  const channelUm = Math.max(0.01, Number((CHANNEL_PER_SIDE * meanSideUm).toPrecision(2)));
  const ringsUm = cores.map(({ widthUm, heightUm }) => 2 * (widthUm + heightUm) + 4 * channelUm);
  const areaUm2 = sum(cores, ({ widthUm, heightUm }) => (widthUm + channelUm) * (heightUm + channelUm));
  const acrossUm = 4 * Math.sqrt(areaUm2) + largest(ringsUm, (ring) => ring);
  const clocksMhz = links.map(({ a, b }) =>
    Math.min(
      DEFAULT_MAX_CLOCK_MHZ,
      reachableClockMhz(DEFAULT_WIRE, (ringsUm[a] + ringsUm[b] + acrossUm) / 1e3, 2),
    ),
  );
  const neededBits = largest(links.keys(), (link) => links[link].mbps / clocksMhz[link]);
  const widthBits = Math.max(USUAL.widthBits, 2 ** Math.ceil(Math.log2(neededBits)));
  const slowestMhz = clocksMhz.reduce((least, clock) => Math.min(least, clock), USUAL.minClockMhz);
  const meanMbps = sum(links, ({ mbps }) => mbps) / links.length;
  const busyPercent = (100 * BUSY_LINKS * meanMbps) / (widthBits * DEFAULT_MAX_CLOCK_MHZ);
  return {
    channelUm,
    minClockMhz: oneDigitBelow(slowestMhz),
    widthBits,
    busyPercent: Math.min(USUAL.busyPercent, Number(busyPercent.toPrecision(2))),
  };
}
