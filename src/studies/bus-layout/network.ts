import type { CoreGraph } from '../../model/core-graph';
import { cached } from '../../search/collections';

/** All the traffic between two cores. As in Section 2, its direction plays no part. */
export interface Connection {
  a: number;
  b: number;
  mbps: number;
}

export interface Network {
  names: string[];
  links: Connection[];
  /** For each core, its links. */
  traffic: { link: number; other: number; load: number }[][];
  coreNamed(name: string): number | undefined;
  linkNamed(ends: readonly [string, string]): number | undefined;
}

export function trafficOf(coreCount: number, links: readonly Connection[]): Network['traffic'] {
  const traffic = Array.from({ length: coreCount }, (): Network['traffic'][number] => []);
  links.forEach(({ a, b, mbps }, link) => {
    traffic[a].push({ link, other: b, load: mbps });
    traffic[b].push({ link, other: a, load: mbps });
  });
  return traffic;
}

const networks = new WeakMap<CoreGraph, Network>();

export function networkOf(graph: CoreGraph): Network {
  return cached(networks, graph, () => {
    const names = graph.cores.map(({ name }) => name);
    const cores = new Map(names.map((name, core) => [name, core]));
    const keyOf = (a = -1, b = -1): string => `${Math.min(a, b)} ${Math.max(a, b)}`;
    const [links, indices] = [[] as Connection[], new Map<string, number>()];
    for (const { source: a, target: b, mbps } of graph.links)
      links[cached(indices, keyOf(a, b), () => links.push({ a, b, mbps: 0 }) - 1)].mbps += mbps;
    return {
      names,
      links,
      traffic: trafficOf(names.length, links),
      coreNamed: (name) => cores.get(name),
      linkNamed: ([a, b]) => indices.get(keyOf(cores.get(a), cores.get(b))),
    };
  });
}

export const ascending = (a: number, b: number): number => a - b;

/** A step of an insertion sort, since the searches spend much of their time here and the lists are short. */
function insertOnce(sorted: number[], core: number): void {
  let at = sorted.length;
  while (at > 0 && sorted[at - 1] > core) at--;
  if (at > 0 && sorted[at - 1] === core) return;
  for (let last = sorted.length; last > at; last--) sorted[last] = sorted[last - 1];
  sorted[at] = core;
}

/** The cores at the ends of these links, in order. */
export function coresOf({ links }: Network, carried: readonly number[]): number[] {
  const cores: number[] = [];
  for (const link of carried) {
    insertOnce(cores, links[link].a);
    insertOnce(cores, links[link].b);
  }
  return cores;
}

export function endsOf({ names, links }: Network, link: number): [string, string] {
  return [names[links[link].a], names[links[link].b]];
}

export const linkName = (network: Network, link: number): string => endsOf(network, link).join('–');
