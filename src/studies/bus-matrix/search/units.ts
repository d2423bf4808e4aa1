import { cached, groupBy, sum } from '../../../search/collections';
import { DisjointSets, reachable } from '../../../search/graph';
import type { DataBlock } from '../../../model/memory-system';
import { areaOf, type Bus, slavesOn } from '../bus';
import { ascending, mastersOf, type Platform } from '../platform';
import type { Mapper, Trials, Unit } from './trials';

/**
 * Phase 1 (section V-D): blocks with the same masters, whose accesses the dependence graph puts in order,
 * become one virtual memory. We add that one memory on one bus must be able to serve them.
 */
export function mergeDataBlocks(trials: Trials, blocks: readonly DataBlock[]): number[][] {
  const { slaves, forced, forbidden } = trials.platform;
  const predecessors = new Map(blocks.map(({ core, after }) => [core, after]));
  const ancestors = new Map<number, Set<number>>();
  const follows = (late: number, early: number): boolean =>
    cached(ancestors, late, () => reachable([late], (core) => predecessors.get(core) ?? [])).has(early);
  // A user's choice that names one block must not bind another.
  const likeness = (core: number): string =>
    `${slaves[core].masters.join()} ${[...forced, ...forbidden].map((group) => group.includes(core)).join()}`;
  const memories: number[][] = [];
  for (const { core } of blocks.filter((block) => block.core in slaves)) {
    const host = memories.find(
      (members) =>
        likeness(members[0]) === likeness(core) &&
        members.every((other) => follows(core, other) || follows(other, core)) &&
        trials.strongestBus({ slaves: [...members, core], memories: [[...members, core]] }),
    );
    if (host) host.push(core);
    else memories.push([core]);
  }
  return memories;
}

/**
 * Phase 2: only the buses that carry traffic are kept, so a unit has just its own masters. The units with
 * several come first; those with one are for local buses.
 */
export function pruneMatrix(platform: Platform, memories: readonly number[][]): Unit[] {
  const sets = new DisjointSets(platform.names.length);
  for (const group of [...memories, ...platform.forced]) for (const core of group) sets.join(group[0], core);
  const cores = Object.values(platform.slaves).map(({ core }) => core);
  const units = [...groupBy(cores, (core) => sets.find(core)).values()].map((slaves) => ({
    slaves,
    memories: memories.filter(([first]) => slaves.includes(first)),
    masters: mastersOf(platform, slaves),
  }));
  return [...units.filter(isShared), ...units.filter((unit) => !isShared(unit))];
}

export const isShared = ({ masters }: Pick<Unit, 'masters'>): boolean => masters.length > 1;

export function memoised(map: Mapper): Mapper {
  const known = new Map<string, Bus | null>();
  return (members) => cached(known, members.join(), () => map(members));
}

/**
 * Phase 2: maps every group, and gives each unit that is in none a local bus. A master's local buses are
 * joined wherever one can do the work of two in no more memory. Null if some group cannot be mapped.
 */
export function withLocalBuses(
  units: readonly Unit[],
  groups: readonly number[][],
  map: Mapper,
): Bus[] | null {
  const placed = new Set(groups.flat());
  const rest = [...units.keys()].filter((unit) => !placed.has(unit)).map((unit) => [unit]);
  const done: { members: number[]; bus: Bus }[] = [];
  for (const members of [...groups, ...rest]) {
    const bus = map(members);
    if (!bus) return null;
    const isJoined =
      !isShared(bus) &&
      done.some((host) => {
        if (isShared(host.bus) || host.bus.masters[0] !== bus.masters[0]) return false;
        const both = ascending([...host.members, ...members]);
        const joined = map(both);
        if (!joined || areaOf(joined.devices) > areaOf([...host.bus.devices, ...bus.devices]) + 1e-9)
          return false;
        [host.members, host.bus] = [both, joined];
        return true;
      });
    if (!isJoined) done.push({ members, bus });
  }
  // A fixed order keeps the picture steady from one design to the next.
  return done
    .map(({ bus }) => bus)
    .sort((a, b) => a.masters[0] - b.masters[0] || slavesOn(a)[0] - slavesOn(b)[0]);
}

export const countBuses = (buses: readonly Pick<Bus, 'masters'>[]): number =>
  sum(buses, (bus) => (isShared(bus) ? bus.masters.length : 0));
