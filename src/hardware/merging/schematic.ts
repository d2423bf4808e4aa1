import { cached, groupBy, largest, range, sum } from '../../search/collections';
import { reachable } from '../../search/graph';
import { feedsTakenBy } from './configuration';
import type { Datapath, DatapathUnit, UnitRole } from './datapath';

export interface Box {
  label: string;
  role: UnitRole | 'register';
  /** The units that it stands for. */
  count: number;
  /** More than one route uses it, or one of the units that it stands for. */
  isShared: boolean;
  /** For each port, its feeds; more than one make a multiplexer. In a summary, the most that any unit has. */
  ports: number[];
  routes: number[];
  /** What hovering it lights in the other panes. */
  parts?: string[];
}

export interface Wire {
  from: number;
  to: number;
  port: number;
  /** The multiplexer's input. In a summary, 0. */
  feed: number;
  routes: number[];
}

/** A datapath as plain data for a picture. Routes go by their place in the datapath. */
export interface Schematic {
  boxes: Box[];
  wires: Wire[];
}

/** With more kinds of memory port than this, a summary no longer names their arrays. */
const MOST_NAMED_PORTS = 8;

const isPlainWiring = ({ role, ports }: DatapathUnit): boolean =>
  role === 'wiring' && ports.every(({ feeds }) => feeds.length === 1);

/** Keeps one wire for each way, with all the routes that take it. */
export function bundle(wires: readonly Wire[]): Wire[] {
  const ways = groupBy(wires, ({ from, to, port, feed }) => `${from} ${to} ${port} ${feed}`);
  return [...ways.values()].map((same) => ({ ...same[0], routes: routesOf(same) }));
}

const routesOf = (parts: readonly { routes: number[] }[]): number[] => [
  ...new Set(parts.flatMap(({ routes }) => routes)),
];

/** A box for each unit. Casts and constant shifts are wires, and are drawn as such unless they have a multiplexer. */
export function schematicOf(datapath: Datapath): Schematic {
  const boxes: Box[] = [];
  const numbers = new Map<number, number>();
  const wires: Wire[] = [];
  datapath.routes.forEach((route, number) => {
    const { binding, unitOf } = route;
    const taken = feedsTakenBy(datapath, route);
    const isHidden = (own: number): boolean => isPlainWiring(datapath.units[unitOf[own]]);
    const boxOf = (own: number): number =>
      cached(numbers, unitOf[own], () => {
        const { label, role, ports, users } = datapath.units[unitOf[own]];
        return (
          boxes.push({
            label,
            role,
            count: 1,
            isShared: users > 1,
            ports: ports.map(({ feeds }) => feeds.length),
            routes: [],
          }) - 1
        );
      });
    const sourcesAt = (own: number, port: number): number[] =>
      binding.units[own].ports[port].feeds[0].map(({ unit }) => unit);
    const behind = (own: number): number[] =>
      isHidden(own)
        ? binding.units[own].ports
            .flatMap((_, port) => sourcesAt(own, port))
            .filter((source) => binding.units[source].role !== 'constant')
        : [];
    binding.units.forEach(({ role }, own) => {
      if (!isHidden(own) && role !== 'constant') boxOf(own);
      if (isHidden(own)) return;
      taken.get(unitOf[own])?.forEach((feed, port) => {
        for (const source of reachable(sourcesAt(own, port), behind))
          if (!isHidden(source))
            wires.push({ from: boxOf(source), to: boxOf(own), port, feed, routes: [number] });
      });
    });
    for (const unit of unitOf) if (numbers.has(unit)) boxes[numbers.get(unit) ?? 0].routes.push(number);
  });
  return { boxes, wires: bundle(wires) };
}

/** One box for all the units of a kind, and no constants. */
export function summariseSchematic({ boxes, wires }: Schematic): Schematic {
  const isMemory = ({ role }: Box): boolean => role === 'load' || role === 'store';
  const namesPorts = new Set(boxes.filter(isMemory).map(({ label }) => label)).size <= MOST_NAMED_PORTS;
  const labelOf = (box: Box): string =>
    box.role === 'operator' || (isMemory(box) && namesPorts) ? box.label : box.role;
  const groups = [
    ...groupBy(
      boxes.filter(({ role }) => role !== 'constant'),
      labelOf,
    ),
  ];
  const numbers = new Map(groups.flatMap(([, members], number) => members.map((box) => [box, number])));
  return {
    boxes: groups.map(([label, members]) => ({
      label,
      role: members[0].role,
      count: sum(members, ({ count }) => count),
      isShared: members.some(({ isShared }) => isShared),
      ports: range(largest(members, ({ ports }) => ports.length)).map((port) =>
        largest(members, ({ ports }) => ports.at(port) ?? 0),
      ),
      routes: routesOf(members),
      parts: members.flatMap(({ parts = [] }) => parts),
    })),
    wires: bundle(
      wires.flatMap((wire) => {
        const [from, to] = [numbers.get(boxes[wire.from]), numbers.get(boxes[wire.to])];
        return from === undefined || to === undefined ? [] : { ...wire, from, to, feed: 0 };
      }),
    ),
  };
}
