import type { LoopGraph, LoopVersion } from '../../../model/loop-graph';
import { groupBy, largest, range, sum } from '../../../search/collections';
import { reachable, reversed } from '../../../search/graph';
import { nonDominated } from '../../../search/pareto';
import { type Design, graphOf, intervalKey, type StreamProblem } from '../design';

/** The loops on the paths along one edge's array, in the order of the flow, each with its predecessors among them. */
export type Span = { loop: number; after: number[] }[];

export interface Instance {
  graph: LoopGraph;
  /** By loop, the allowed versions that no other beats: slower ones are cheaper. */
  options: LoopVersion[][];
  arrays: { cost: number; spans: Span[] }[];
  /** By loop, the arrays whose lifetimes it is part of. */
  arraysOver: number[][];
  sharing: boolean;
  sharedCost: number;
}

/** By loop, its option and a label for its accelerator. */
export interface Plan {
  picks: number[];
  groups: number[];
}

export function instanceOf(problem: StreamProblem): Instance {
  const { knobs, choices } = problem;
  const graph = graphOf(problem);
  const options = graph.loops.map(({ name, versions }) => {
    const isIn = (keys: string[], { interval }: LoopVersion): boolean =>
      keys.includes(intervalKey(name, interval));
    const allowed = versions.filter(
      (version) =>
        !isIn(choices.forbidden, version) &&
        versions.every((other) => other === version || !isIn(choices.forced, other)),
    );
    return nonDominated(allowed, ({ cycles, cost }) => [cycles, cost]);
  });
  const edges = graph.arrays.flatMap((array) => array.edges);
  const successors = graph.loops.map((_, loop) => [
    ...new Set(edges.filter(({ from }) => from === loop).map(({ to }) => to)),
  ]);
  const predecessors = reversed(successors);
  const spanOf = ({ from, to }: (typeof edges)[number]): Span => {
    const [later, earlier] = [
      reachable([from], (loop) => successors[loop]),
      reachable([to], (loop) => predecessors[loop]),
    ];
    const loops = [...later].filter((loop) => earlier.has(loop)).sort((a, b) => a - b);
    return loops.map((loop) => ({ loop, after: predecessors[loop].filter((other) => later.has(other)) }));
  };
  const arrays = graph.arrays.map(({ cost, edges: own }) => ({ cost, spans: own.map(spanOf) }));
  const arraysOver = graph.loops.map((_, loop) =>
    range(arrays.length).filter((array) =>
      arrays[array].spans.some((span) => span.some((step) => step.loop === loop)),
    ),
  );
  return { graph, options, arrays, arraysOver, sharing: knobs.sharing, sharedCost: knobs.sharedCost };
}

const ends: number[] = [];

/** The left side of equation 4, for the longest path. */
function lifetimeOf({ options, arrays }: Instance, array: number, picks: ArrayLike<number>): number {
  let longest = 0;
  for (const span of arrays[array].spans) {
    for (const { loop, after } of span) {
      let start = 0;
      for (const other of after) start = Math.max(start, ends[other]);
      longest = Math.max(longest, (ends[loop] = start + options[loop][picks[loop]].cycles));
    }
  }
  return longest;
}

export const buffersFor = (
  instance: Instance,
  array: number,
  picks: ArrayLike<number>,
  period: number,
): number => Math.ceil(lifetimeOf(instance, array, picks) / period);

/** Each loop on its own accelerator, at its fastest. It meets every period that can be met. */
export const fastestPlan = ({ options }: Instance): Plan => ({
  picks: options.map(() => 0),
  groups: range(options.length),
});

export interface Solution {
  design: Design;
  cost: number;
  /** The least that it meets. */
  period: number;
}

/** Gives a plan the fewest buffers for a period. */
export function completed(instance: Instance, { picks, groups }: Plan, period: number): Solution {
  const { graph, options, arrays, sharedCost } = instance;
  const members = [...groupBy(picks.keys(), (loop) => groups[loop]).values()];
  const versionOf = (loop: number): LoopVersion => options[loop][picks[loop]];
  const counts = arrays.map((_, array) => buffersFor(instance, array, picks, period));
  const costOf = (loop: number): number => versionOf(loop).cost;
  return {
    design: {
      accelerators: members.map((loops) =>
        loops.map((loop) => ({ loop: graph.loops[loop].name, interval: versionOf(loop).interval })),
      ),
      buffers: counts.map((count, array) => ({ array: graph.arrays[array].name, count })),
    },
    cost:
      sum(members, (loops) => sharedCost * sum(loops, costOf) + (1 - sharedCost) * largest(loops, costOf)) +
      sum(counts.keys(), (array) => counts[array] * arrays[array].cost),
    period: Math.max(
      largest(members, (loops) => sum(loops, (loop) => versionOf(loop).cycles)),
      largest(counts.keys(), (array) => Math.ceil(lifetimeOf(instance, array, picks) / counts[array])),
    ),
  };
}

/** An accelerator's dearest loop costs at least the mean of its loops' costs, weighted by their shares of the period. */
export function lowerBound(instance: Instance, period: number): number {
  const { options, arrays, sharing, sharedCost } = instance;
  const { picks } = fastestPlan(instance);
  const least =
    (priceOf: (version: LoopVersion) => number) =>
    (own: LoopVersion[]): number =>
      Math.min(...own.filter(({ cycles }) => cycles <= period).map(priceOf));
  const cheapest = least(({ cost }) => cost);
  const spread = least(({ cost, cycles }) => cost * (sharedCost + ((1 - sharedCost) * cycles) / period));
  const loops = sharing
    ? Math.max(
        sum(options, spread),
        sharedCost * sum(options, cheapest) + (1 - sharedCost) * largest(options, cheapest),
      )
    : sum(options, cheapest);
  return (
    loops + sum(arrays.keys(), (array) => arrays[array].cost * buffersFor(instance, array, picks, period))
  );
}
