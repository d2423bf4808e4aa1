import { range } from '../../search/collections';
import { reachable } from '../../search/graph';
import type { Bus } from './bus-model';
import { coresOf, type Network } from './network';

/** A column of the synthesis table. Bit i of `rows` is set if it carries the link of row i. */
export interface Column extends Bus {
  rows: number;
}

/** Every bus that can be made of these links: 2^n − 1 of them. */
export function everyBus(network: Network, rowLinks: readonly number[]): Column[] {
  return range(2 ** rowLinks.length - 1).map((index) => {
    const rows = index + 1;
    const links = rowLinks.filter((_, row) => rows & (1 << row));
    return { rows, links, cores: coresOf(network, links) };
  });
}

/** Section 2: a valid primary bus structure is a connected set of cores, with every link among them. */
export function primaryBusStructures(network: Network, rowLinks: readonly number[]): Column[] {
  return everyBus(network, rowLinks).filter(({ cores, links }) => {
    const among = rowLinks.filter(
      (link) => cores.includes(network.links[link].a) && cores.includes(network.links[link].b),
    );
    const peersOf = (core: number): number[] =>
      network.traffic[core].filter(({ link }) => links.includes(link)).map(({ other }) => other);
    return among.length === links.length && reachable([cores[0]], peersOf).size === cores.length;
  });
}
