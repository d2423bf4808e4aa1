import { ADDRESS_CYCLES } from '../../../hardware/bus/simulator';
import { groupBy, largest, range, sum } from '../../../search/collections';
import { ascending, type Platform, unionOf, withSlack } from '../platform';
import { contentsOf, type Trials, type Unit } from './trials';

export interface Item {
  masters: number[];
  load: number;
}

/** Partition the items so that each cluster's load fits, with the least sum over clusters of their masters. */
export interface Clustering {
  items: Item[];
  capacity: number;
  /** A further rule for members whose load fits. What it refuses, it refuses with more members too. */
  allows?: (members: readonly number[]) => boolean;
}

export const mastersIn = (items: readonly Pick<Item, 'masters'>[], members: readonly number[]): number[] =>
  unionOf(members, (member) => items[member].masters);

const loadOf = ({ items }: Clustering, members: readonly number[]): number =>
  sum(members, (member) => items[member].load);

export const costOfGroups = ({ items }: Clustering, groups: readonly number[][]): number =>
  sum(groups, (members) => mastersIn(items, members).length);

/** The cycles that a slave must hold the bus for, as a rate: its words, its addresses and, in order, its latency. */
function leastOccupancy({ slaves }: Platform, core: number, clockMhz: number): number {
  const { flows, block, bufferDepth, latencyNs } = slaves[core];
  const waits = block || bufferDepth > 0 ? 0 : (latencyNs * clockMhz) / 1000;
  return sum(flows, ({ mbps, burstWords }) => mbps * (1 + (ADDRESS_CYCLES + waits) / burstWords));
}

/** Every cluster that is valid fits this problem, so its optimum is a lower bound. Without simulation it is exact. */
export function relaxedClustering(trials: Trials, units: readonly Unit[]): Clustering {
  const { platform } = trials;
  const slaves = units.flatMap((unit) => unit.slaves.map((core) => platform.slaves[core]));
  const clockMhz = largest(slaves, ({ clocksMhz }) => clocksMhz.at(-1) ?? 0);
  // Units under the commonest constraint set can share a bus whenever their load fits, which is quick to tell.
  const setOf = (core: number): string =>
    `${platform.slaves[core].clocksMhz.join()} ${platform.slaves[core].arbitration.join()}`;
  const fastest = slaves.filter(({ clocksMhz }) => clocksMhz.includes(clockMhz));
  const [usual] =
    [...groupBy(fastest, ({ core }) => setOf(core))].sort((a, b) => b[1].length - a[1].length).at(0) ?? [];
  const isOrdinary = units.map((unit) =>
    unit.slaves.every(
      (core) => setOf(core) === usual && !platform.forbidden.some(([first]) => first === core),
    ),
  );
  return {
    items: units.map((unit) => ({
      masters: unit.masters,
      load: sum(unit.slaves, (core) =>
        platform.simulate ? leastOccupancy(platform, core, clockMhz) : platform.slaves[core].mbps,
      ),
    })),
    capacity: withSlack(platform.widthBits * clockMhz),
    allows: isOrdinary.every(Boolean)
      ? undefined
      : (members) =>
          members.every((member) => isOrdinary[member]) || trials.canShare(contentsOf(units, members).slaves),
  };
}

/** A master needs as many buses as it takes to carry all the load of the items that it reaches. */
export function countingBound({ items, capacity }: Clustering): number {
  const loads = new Map<number, number>();
  for (const { masters, load } of items)
    for (const master of masters) loads.set(master, (loads.get(master) ?? 0) + load);
  return sum(loads.values(), (load) => busesFor(load, capacity));
}

export const busesFor = (load: number, capacity: number): number =>
  Math.max(1, Math.ceil(load / capacity - 1e-9));

/** Adds the items that are in no group, widest first, each where it saves the most buses. */
export function completeGreedily(problem: Clustering, start: readonly number[][] = []): number[][] {
  const { items, capacity, allows } = problem;
  const groups = start.map((members) => ({
    members,
    masters: new Set(mastersIn(items, members)),
    load: loadOf(problem, members),
  }));
  const placed = new Set(start.flat());
  const order = range(items.length)
    .filter((item) => !placed.has(item))
    .sort((a, b) => items[b].masters.length - items[a].masters.length || items[b].load - items[a].load);
  for (const item of order) {
    const { masters, load } = items[item];
    const host = groups
      .filter((group) => group.load + load <= capacity)
      .map((group) => ({ group, saved: masters.filter((master) => group.masters.has(master)).length }))
      .filter(({ saved }) => saved > 0)
      .sort((a, b) => b.saved - a.saved || a.group.masters.size - b.group.masters.size)
      .find(({ group }) => allows?.(ascending([...group.members, item])) ?? true)?.group;
    if (!host) groups.push({ members: [item], masters: new Set(masters), load });
    else {
      host.members = ascending([...host.members, item]);
      host.load += load;
      for (const master of masters) host.masters.add(master);
    }
  }
  return groups.map(({ members }) => members);
}
