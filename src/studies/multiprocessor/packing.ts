import { convolve, type Distribution, fixed, meanOf } from '../../model/distribution';
import { groupBy, sum } from '../../search/collections';
import { DisjointSets } from '../../search/graph';
import { loadOf, type System } from './system';

/** Splits a group that holds a forbidden pair, and joins the groups of a forced one. */
export function honourChoices({ tasks, together, apart }: System, groups: readonly number[][]): number[][] {
  const sets = new DisjointSets(tasks.length);
  for (const group of groups) {
    if (!apart.some((pair) => pair.every((task) => group.includes(task))))
      for (const task of group) sets.join(group[0], task);
  }
  for (const [a, b] of together) sets.join(a, b);
  return [...groupBy(groups.flat(), (task) => sets.find(task)).values()];
}

interface Bin {
  tasks: number[];
  computing: Distribution;
  /** The period that `computing` alone needs. */
  needed: number;
  sending: number;
}

/** Puts each group, in the given order, on the first processor where it still fits. */
export function firstFit(system: System, groups: readonly number[][], period: number): number[][] {
  const bins: Bin[] = [];
  const binOf = new Array<Bin | undefined>(system.tasks.length);
  for (const group of honourChoices(system, groups)) {
    const members = new Set(group);
    const own = loadOf(system, group, () => false);
    const leaving = group.flatMap((task) => system.outgoing[task]).filter(({ to }) => !members.has(to));
    const arriving = group.flatMap((task) => system.incoming[task]).filter(({ from }) => !members.has(from));
    // A task that is not placed yet is taken to be elsewhere, so a load can only fall later.
    const saved = new Map<Bin | undefined, number>();
    for (const edge of [...leaving, ...arriving]) {
      const neighbour = binOf[members.has(edge.from) ? edge.to : edge.from];
      saved.set(neighbour, (saved.get(neighbour) ?? 0) + system.transferTime(edge));
    }
    const sent = sum(leaving, system.transferTime);
    const sendingWith = (bin: Bin): number => bin.sending + sent - (saved.get(bin) ?? 0);
    // Most bins are full even if the group takes its least time, which is quicker to see than the whole sum.
    const accepts = (bin: Bin): boolean =>
      bin.needed + own[0][0] <= period * (1 + 1e-9) &&
      system.periodFor(convolve(convolve(bin.computing, own), fixed(sendingWith(bin)))) <= period &&
      !system.apart.some((pair) => pair.every((task) => members.has(task) || binOf[task] === bin));

    const bin =
      bins.find(accepts) ?? bins[bins.push({ tasks: [], computing: fixed(0), needed: 0, sending: 0 }) - 1];
    [bin.computing, bin.sending] = [convolve(bin.computing, own), sendingWith(bin)];
    bin.needed = system.periodFor(bin.computing);
    for (const task of group) {
      bin.tasks.push(task);
      binOf[task] = bin;
    }
  }
  return bins.map(({ tasks }) => tasks);
}

/** Section 4.3. */
export function firstFitDecreasing(system: System, groups: readonly number[][], period: number): number[][] {
  const weighed = groups.map((group) => ({
    group,
    weight: sum(group, (task) => meanOf(system.tasks[task].time)),
  }));
  return firstFit(
    system,
    weighed.sort((a, b) => b.weight - a.weight).map(({ group }) => group),
    period,
  );
}
