import { sum } from '../../search/collections';
import { honourChoices } from './packing';
import { stagesWithoutWaiting } from './pipeline';
import { loadOf, type System } from './system';

export const MOST_EXACT_TASKS = 16;
const MOST_NODES = 60_000;
const NODES_PER_PAUSE = 500;

/** No design at this period has fewer processors: by the work to be done, and by the tasks that cannot share. */
export function lowerBound(system: System, period: number, probability: number): number {
  const least = system.tasks.map(({ time }) => time[probability >= 1 ? time.length - 1 : 0][0]);
  const byWork = Math.ceil(sum(least, Number) / period - 1e-9) || 0;
  return Math.max(1, byWork, least.filter((time) => time > period / 2).length);
}

/**
 * Branch and bound for a grouping onto fewer than `known` processors, largest task first. `isProved` if it ran
 * to its end, or down to `floor`.
 */
export function* fewestProcessors(
  system: System,
  period: number,
  known: number,
  floor: number,
): Generator<null, { groups: number[][] | null; isProved: boolean }> {
  const timeOf = (group: number[]): number => system.periodFor(loadOf(system, group, () => false));
  const items = honourChoices(
    system,
    system.order.map((task) => [task]),
  ).sort((a, b) => timeOf(b) - timeOf(a));
  const processorOf = new Int32Array(system.tasks.length).fill(-1);
  const bins: number[][] = [];
  const sends = system.edges.some((edge) => system.transferTime(edge) > 0);
  // Only transfers to placed tasks count, so a load can only rise further down.
  const fits = (bin: number): boolean =>
    system.periodFor(
      loadOf(system, bins[bin], (task) => processorOf[task] >= 0 && processorOf[task] !== bin),
    ) <= period;
  let groups: number[][] | null = null;
  let [limit, nodes] = [known, 0];

  function* place(position: number): Generator<null, void> {
    if (position === items.length) {
      if (stagesWithoutWaiting(system, processorOf))
        [groups, limit] = [bins.map((bin) => [...bin]), bins.length];
      return;
    }
    const item = items[position];
    for (
      let bin = 0;
      bin <= bins.length && Math.max(bins.length, bin + 1) < limit && limit > floor && nodes < MOST_NODES;
      bin++
    ) {
      if (++nodes % NODES_PER_PAUSE === 0) yield null;
      (bins[bin] ??= []).push(...item);
      for (const task of item) processorOf[task] = bin;
      const isAllowed = !system.apart.some(([a, b]) => processorOf[a] === bin && processorOf[b] === bin);
      if (isAllowed && (sends ? bins.every((_, other) => fits(other)) : fits(bin)))
        yield* place(position + 1);
      for (const task of item) processorOf[task] = -1;
      bins[bin].length -= item.length;
      if (bins[bin].length === 0) bins.pop();
    }
  }
  yield* place(0);
  return { groups, isProved: nodes < MOST_NODES };
}
