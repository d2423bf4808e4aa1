// The constants of section 3, from our own schedulers.
import { latencyOf, type Logic, scheduleOnFpga } from '../../hardware/fpga-operators';
import { loopGraph } from '../../hardware/kernel/loop-graph';
import { analyse, type LoopShape } from '../../model/kernel/analysis';
import { isReal } from '../../model/kernel/arithmetic';
import { meanTrips } from '../../model/kernel/counts';
import { carriedBy } from '../../model/kernel/dependences';
import type { Kernel } from '../../model/kernel/kernel';
import { carriedScalars, isReduction } from '../../model/kernel/scalars';
import { jumpsOut, variableNamed } from '../../model/kernel/walk';
import { largest } from '../../search/collections';

export interface LoopConstants {
  shape: LoopShape;
  name: string;
  /** Indices. A top-level loop's parent is -1. */
  parent: number;
  children: number[];
  /** TC: the mean, where it varies. */
  trips: number;
  mostUnroll: number;
  /** C_r: the cycles of an iteration, less those of its inner loops. */
  depth: number;
  /** What passes between iterations: nothing; sums whose order is free; sums whose order is not; or anything else. */
  carries: 'nothing' | 'free sums' | 'sums' | 'values';
  /** The cycles of one step of a sum; in an innermost loop, of whatever it carries. */
  recurrence: number;
  /** R_r, with operators shared or in a pipeline. */
  sequential: Logic;
  pipelined: Logic;
}

export interface Constants {
  loops: LoopConstants[];
  /** Of the statements outside every loop. */
  depth: number;
  logic: Logic;
}

function carriedOf(
  kernel: Kernel,
  { loop }: LoopShape,
  unsafeMath: boolean,
): Pick<LoopConstants, 'carries' | 'recurrence'> {
  const names = new Set(carriedScalars(kernel, loop));
  const isOpen = (): boolean =>
    loop.kind === 'while' ||
    jumpsOut(loop.body, ['break']) ||
    [...names].some((name) => !isReduction(loop, name));
  let isIndexed = false;
  for (const { to } of isOpen() ? [] : carriedBy(kernel, loop)) {
    isIndexed ||= !to.address;
    if (!names.has(to.array.name) && names.add(to.array.name) && isOpen()) break;
  }
  if (isOpen() || isIndexed) return { carries: 'values', recurrence: 1 };
  const reals = [...names].map((name) => variableNamed(kernel, name).type).filter(isReal);
  const recurrence = largest(reals, (type) => latencyOf(type === 'float' ? 'floatAdd32' : 'floatAdd64'), 1);
  return names.size === 0
    ? { carries: 'nothing', recurrence: 0 }
    : { carries: unsafeMath || reals.length === 0 ? 'free sums' : 'sums', recurrence };
}

export function scheduleConstants(kernel: Kernel, unsafeMath: boolean): Constants {
  const shapes = analyse(kernel).loops;
  const parents = shapes.map(({ around }) => shapes.findIndex((shape) => shape === around.at(-1)));
  const loops = shapes.map((shape, index): LoopConstants => {
    const { loop } = shape;
    const graph = loopGraph(kernel, loop, { reordersReals: unsafeMath });
    const [sequential, pipelined] = [scheduleOnFpga(graph, false), scheduleOnFpga(graph, true)];
    const children = parents.flatMap((parent, child) => (parent === index ? child : []));
    const carried = carriedOf(kernel, shape, unsafeMath);
    const isInnermost = children.length === 0;
    return {
      shape,
      name: loop.name,
      parent: parents[index],
      children,
      trips: meanTrips(shape),
      mostUnroll: Math.max(1, loop.kind === 'for' ? (shape.trips ?? loop.observed?.most ?? 1) : 1),
      depth: Math.max(Number(isInnermost), sequential.depth),
      ...carried,
      ...(isInnermost && carried.carries !== 'nothing' && { recurrence: Math.max(1, pipelined.recurrence) }),
      sequential: sequential.logic,
      pipelined: pipelined.logic,
    };
  });
  const { depth, logic } = scheduleOnFpga(loopGraph(kernel, null), false);
  return { loops, depth, logic };
}
