import { groupBy } from '../../search/collections';
import type { Bus, Device } from './bus';
import { accessPointsOf, type Cluster, type Design } from './design';
import { ascending, type Platform } from './platform';

function devicesOf(
  platform: Platform,
  point: Cluster,
  coreOf: (name: string) => number,
  faults: string[],
): Device[] {
  const isBlock = (name: string): boolean => Boolean(platform.slaves[coreOf(name)].block);
  const stored = point.memories.flatMap(({ blocks }) => blocks);
  for (const name of new Set([...stored, ...point.slaves.filter(isBlock)])) {
    const count = stored.filter((other) => other === name).length;
    if (!point.slaves.includes(name) || !isBlock(name))
      faults.push(`${name} is in a memory, but is no data block of that memory's bus.`);
    else if (count !== 1) faults.push(`The data block ${name} is in ${count} memories, not in one.`);
  }
  for (const { slave } of point.buffers) {
    if (!point.slaves.includes(slave) || isBlock(slave))
      faults.push(`${slave} has a buffer of its own, but is no plain slave of that buffer's bus.`);
  }
  const memories = point.memories.map(({ blocks, module: name, bufferDepth }): Device => {
    const module = platform.library.find((other) => other.name === name) ?? null;
    if (!module) faults.push(`The library has no memory ${name}.`);
    return { slaves: blocks.map(coreOf), module, bufferDepth };
  });
  const others = point.slaves
    .filter((name) => !isBlock(name))
    .map((name) => ({
      slaves: [coreOf(name)],
      module: null,
      bufferDepth: point.buffers.find(({ slave }) => slave === name)?.bufferDepth ?? 0,
    }));
  return [...memories, ...others];
}

/** Looks a design's names up. With any fault it is not a whole matrix for this input, and cannot be measured. */
export function resolveDesign(platform: Platform, design: Design): { buses: Bus[]; faults: string[] } {
  const { names, slaves, masters } = platform;
  const cores = new Map(names.map((name, core) => [name, core]));
  const coreOf = (name: string): number => cores.get(name) ?? -1;
  const points = accessPointsOf(design);
  const homes = groupBy(
    points.flatMap((point) => point.slaves),
    (name) => name,
  );
  const faults = [
    ...[...homes.keys()].flatMap((name) => (coreOf(name) in slaves ? [] : `There is no slave ${name}.`)),
    ...[...new Set(points.flatMap((point) => point.masters))].flatMap((name) =>
      masters.includes(coreOf(name)) ? [] : `There is no master ${name}.`,
    ),
    ...Object.values(slaves).flatMap(({ core }) => {
      const count = homes.get(names[core])?.length ?? 0;
      return count === 1 ? [] : `${names[core]} is on ${count} buses, not on one.`;
    }),
  ];
  if (faults.length > 0) return { buses: [], faults };

  const buses = points.map((point): Bus => {
    const reaching = ascending(point.masters.map(coreOf));
    for (const name of point.slaves) {
      for (const master of slaves[coreOf(name)].masters)
        if (!reaching.includes(master))
          faults.push(`No bus carries the link from ${names[master]} to ${name}.`);
    }
    const { clockMhz, arbitration } = point;
    return { masters: reaching, devices: devicesOf(platform, point, coreOf, faults), clockMhz, arbitration };
  });
  return { buses, faults };
}
