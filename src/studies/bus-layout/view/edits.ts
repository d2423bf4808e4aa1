import { nearestFreePlace } from '../../../hardware/floorplan/geometry';
import type { CoreGraph } from '../../../model/core-graph';
import { changeDocument, currentDocument } from '../../../ui/store/document';
import { type Pin, pinKey, readPin } from '../choices';
import { cellOf, cornerOf, type Design, type PlacedCore } from '../design';
import { networkOf } from '../network';

type Ends = [string, string];

export function pinsIn(graph: CoreGraph, forced: readonly string[] = []): Map<string, Pin> {
  const pins = forced.flatMap((key) => readPin(networkOf(graph), key) ?? []);
  return new Map(pins.map((pin) => [graph.cores[pin.core].name, pin]));
}

export function placeOfPin(graph: CoreGraph, { core, x, y, isTurned }: Pin): PlacedCore {
  const { name, widthUm, heightUm } = graph.cores[core];
  return { core: name, x, y, width: isTurned ? heightUm : widthUm, height: isTurned ? widthUm : heightUm };
}

function forcedWithout(graph: CoreGraph, cores: readonly string[]): string[] {
  const network = networkOf(graph);
  return (currentDocument().forced ?? []).filter((key) => {
    const pin = readPin(network, key);
    return !pin || !cores.includes(network.names[pin.core]);
  });
}

export function unpin(graph: CoreGraph, cores: readonly string[]): void {
  const forced = forcedWithout(graph, cores);
  changeDocument({ forced: forced.length > 0 ? forced : undefined, point: undefined });
}

/** Pins a core as near to `wanted` as the other pins allow. In a design edited by hand no other core gives way. */
export function pin(graph: CoreGraph, shown: Design, wanted: PlacedCore, channelUm: number): void {
  const { core } = wanted;
  const isEdited = currentDocument().edited !== undefined;
  const fixed = isEdited
    ? shown.placement
    : [...pinsIn(graph, currentDocument().forced).values()].map((other) => placeOfPin(graph, other));
  const obstacles = fixed.filter((other) => other.core !== core).map((other) => cellOf(other, channelUm));
  const place = { ...wanted, ...cornerOf(nearestFreePlace(cellOf(wanted, channelUm), obstacles), channelUm) };
  const isTurned = place.width !== graph.cores.find(({ name }) => name === core)?.widthUm;
  const placement = shown.placement.map((other) => (other.core === core ? place : other));
  changeDocument({
    forced: [...forcedWithout(graph, [core]), pinKey(core, place.x, place.y, isTurned)],
    point: undefined,
    ...(isEdited ? { edited: { ...shown, placement } } : {}),
  });
}

const isSameLink = (a: Ends, b: Ends): boolean => a.includes(b[0]) && a.includes(b[1]);

/** The design with a link on one bus alone. An index past the last makes a new bus; an emptied bus goes. */
export function withLinkOn(design: Design, link: Ends, target: number): Design {
  const order = design.placement.map(({ core }) => core);
  const buses = [...design.buses, { cores: [], links: [] }].flatMap((bus: Design['buses'][number], index) => {
    const kept = [...bus.links.keys()].filter((at) => !isSameLink(bus.links[at], link));
    const isTarget = index === target;
    const links = [...kept.map((at) => bus.links[at]), ...(isTarget ? [link] : [])];
    const { shares } = bus;
    const reshared = shares && { shares: [...kept.map((at) => shares[at]), ...(isTarget ? [1] : [])] };
    const ends = new Set(links.flat());
    return links.length > 0 ? { cores: order.filter((core) => ends.has(core)), links, ...reshared } : [];
  });
  return { ...design, buses };
}
