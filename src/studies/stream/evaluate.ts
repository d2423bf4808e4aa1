import { denoised } from '../../model/distribution';
import type { LoopGraph, LoopVersion } from '../../model/loop-graph';
import { largest, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { type Design, graphOf, intervalKey, type StreamProblem } from './design';

/** A design in the graph's own order, with its figures. */
export interface Pipeline {
  loops: (LoopVersion & { accelerator: number })[];
  accelerators: { cycles: number; cost: number }[];
  /** `lifetime` is how long a packet holds one buffer. */
  arrays: { count: number; lifetime: number; cost: number }[];
  period: number;
  cost: number;
}

function faultsOfNames(listed: string[], known: string[], noun: string): string[] {
  return [
    ...listed.filter((name) => !known.includes(name)).map((name) => `There is no ${noun} ${name}.`),
    ...listed.filter((name, index) => listed.indexOf(name) < index).map((name) => `${name} is listed twice.`),
    ...known.filter((name) => !listed.includes(name)).map((name) => `The ${noun} ${name} is missing.`),
  ];
}

export function predecessorsOf({ loops, arrays }: LoopGraph): number[][] {
  const predecessors = loops.map((): number[] => []);
  for (const { from, to } of arrays.flatMap(({ edges }) => edges)) predecessors[to].push(from);
  return predecessors;
}

export function measure(
  graph: LoopGraph,
  design: Design,
  sharedCost: number,
): Pipeline | { violations: string[] } {
  const slots = design.accelerators.flatMap((own, accelerator) =>
    own.map((slot) => ({ ...slot, accelerator })),
  );
  const violations = [
    ...faultsOfNames(
      slots.map(({ loop }) => loop),
      graph.loops.map(({ name }) => name),
      'loop',
    ),
    ...faultsOfNames(
      design.buffers.map(({ array }) => array),
      graph.arrays.map(({ name }) => name),
      'array',
    ),
  ];
  const loops = graph.loops.flatMap(({ name, versions }) => {
    const slot = slots.find(({ loop }) => loop === name);
    const version = versions.find(({ interval }) => interval === slot?.interval);
    if (slot && !version) violations.push(`${name} has no cost for interval ${slot.interval}.`);
    return slot && version ? { ...version, accelerator: slot.accelerator } : [];
  });
  if (violations.length > 0) return { violations };

  // Equations 6 and 11 to 13.
  const accelerators = design.accelerators.map((_, index) => {
    const own = loops.filter(({ accelerator }) => accelerator === index);
    const dearest = largest(own, ({ cost }) => cost);
    return {
      cycles: sum(own, ({ cycles }) => cycles),
      cost: dearest + sharedCost * (sum(own, ({ cost }) => cost) - dearest),
    };
  });
  // Equations 4 and 14.
  const predecessors = predecessorsOf(graph);
  const longestPath = ({ from, to }: { from: number; to: number }): number => {
    const end = new Map([[from, loops[from].cycles]]);
    for (let loop = from + 1; loop <= to; loop++)
      end.set(
        loop,
        loops[loop].cycles + largest(predecessors[loop], (other) => end.get(other) ?? -Infinity, -Infinity),
      );
    return end.get(to) ?? 0;
  };
  const arrays = graph.arrays.map(({ name, edges, cost }) => {
    const count = design.buffers.find(({ array }) => array === name)?.count ?? 1;
    return { count, lifetime: largest(edges, longestPath), cost: count * cost };
  });
  return {
    loops,
    accelerators,
    arrays,
    period: largest(
      arrays,
      ({ lifetime, count }) => Math.ceil(lifetime / count),
      largest(accelerators, ({ cycles }) => cycles),
    ),
    cost: denoised(sum([...accelerators, ...arrays], ({ cost }) => cost)),
  };
}

export function evaluate(problem: StreamProblem, design: Design): Evaluation {
  const { knobs, choices } = problem;
  const graph = graphOf(problem);
  const pipeline = measure(graph, design, knobs.sharedCost);
  if ('violations' in pipeline) return pipeline;
  const violations = graph.loops.flatMap(({ name, versions }, loop) =>
    versions.flatMap(({ interval }) => {
      const isTaken = pipeline.loops[loop].interval === interval;
      return (isTaken ? choices.forbidden : choices.forced).includes(intervalKey(name, interval))
        ? `${name} is ${isTaken ? 'forbidden' : 'forced'} to have interval ${interval}.`
        : [];
    }),
  );
  if (!knobs.sharing && design.accelerators.some((own) => own.length > 1))
    violations.push('Loops share an accelerator, but sharing is off.');
  const metrics = { period: pipeline.period, cost: pipeline.cost };
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
