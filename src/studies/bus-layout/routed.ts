import { buildChannelGraph } from '../../hardware/floorplan/channel-graph';
import { NM_PER_MM, type Rect } from '../../hardware/floorplan/geometry';
import { type Route, Router } from '../../hardware/floorplan/router';
import { type Bus, rateBus, type RatedBus } from './bus-model';
import type { Chip } from './chip';
import type { Routing } from './design';

/** A design by index, in cells. */
export interface Layout<AnyBus extends Bus = Bus> {
  cells: readonly Rect[];
  buses: readonly AnyBus[];
  routing: Routing;
}

export const routerFor = (cells: readonly Rect[]): Router => new Router(buildChannelGraph(cells));

/** Section 3 routes a bus's lightest link first, since its cores were placed furthest apart. */
function lightestLinksFirst({ links }: Chip, bus: Bus): [number, number][] {
  return bus.links
    .toSorted((first, second) => links[first].mbps - links[second].mbps || first - second)
    .map((link) => [links[link].a, links[link].b]);
}

export function routeBus(chip: Chip, router: Router, bus: Bus, routing: Routing): Route {
  return router.route(bus.cores, routing === 'lightest-first' ? lightestLinksFirst(chip, bus) : []);
}

/** Section 3: the wires between the cores, and a whole perimeter for the wiring on each macro. */
export const busLengthMm = ({ channelNm, macroNm }: Route): number => (channelNm + macroNm) / NM_PER_MM;

export function routeAndRate(chip: Chip, router: Router, bus: Bus, routing: Routing): RatedBus {
  return rateBus(chip, bus, busLengthMm(routeBus(chip, router, bus, routing)));
}
