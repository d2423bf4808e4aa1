import { type Datapath, isSameFeed, type Route, selectBits } from './datapath';

export interface Multiplexer {
  unit: number;
  port: number;
  /** Its place in the configuration word, lowest bit first. */
  firstBit: number;
  bitCount: number;
}

export function multiplexersOf({ units }: Datapath): Multiplexer[] {
  const multiplexers: Multiplexer[] = [];
  let firstBit = 0;
  units.forEach(({ ports }, unit) =>
    ports.forEach(({ feeds }, port) => {
      const bitCount = selectBits(feeds.length);
      if (bitCount > 0) multiplexers.push({ unit, port, firstBit, bitCount });
      firstBit += bitCount;
    }),
  );
  return multiplexers;
}

/** For each unit on a route, the feed that each of its ports must take. */
export function feedsTakenBy({ units }: Datapath, { binding, unitOf }: Route): Map<number, number[]> {
  return new Map(
    binding.units.map(({ ports }, own) => [
      unitOf[own],
      ports.map(({ feeds: [feed] }, port) =>
        units[unitOf[own]].ports[port].feeds.findIndex((other) => isSameFeed(feed, unitOf, other)),
      ),
    ]),
  );
}

/** The bits that set a datapath to one route. Those of multiplexers off the route are 0. */
export function configurationWord(datapath: Datapath, route: Route): boolean[] {
  const taken = feedsTakenBy(datapath, route);
  return multiplexersOf(datapath).flatMap(({ unit, port, bitCount }) =>
    Array.from({ length: bitCount }, (_, bit) => (((taken.get(unit)?.at(port) ?? 0) >> bit) & 1) === 1),
  );
}
