// Section 3.1: equations 4 to 7.
import { bitsOfType } from '../../model/kernel/arithmetic';
import { elementsOf } from '../../model/kernel/walk';
import { portCycles } from './banks';
import { isFlat, type Model, type Setting } from './model';
import { rowsIn } from './template';

/** One pass of a loop with a body of straight code, in which its copies work side by side as far as they can. */
interface Pass {
  latency: number;
  /** The cycles that a pass must wait for the one before. */
  wait: number;
}

function passOf(model: Model, setting: Setting, index: number): Pass {
  const { depth, children, carries, recurrence } = model.loops[index];
  let [iteration, innerWait] = [depth, 0];
  for (const child of children) {
    const { latency, wait } = passOf(model, setting, child);
    iteration += latency;
    innerWait += wait;
  }
  const copies = setting.unroll[index];
  if (carries === 'nothing') return { latency: iteration, wait: 0 };
  if (carries === 'free sums')
    return { latency: iteration + Math.ceil(Math.log2(copies)) * recurrence, wait: 0 };
  const step =
    children.length === 0 ? recurrence : carries === 'sums' ? Math.max(recurrence, innerWait) : iteration;
  return { latency: iteration + (copies - 1) * step, wait: copies * step };
}

export interface LoopTime {
  cycles: number;
  /** For a pipelined loop, with what sets it. */
  initiationInterval?: number;
  busiestBuffer?: number;
}

/** Equations 6 and 7, for one entry that makes `trips` iterations. */
export function loopTime(
  model: Model,
  setting: Setting,
  index: number,
  trips = model.loops[index].trips,
): LoopTime {
  const { depth, children, shape } = model.loops[index];
  const copies = setting.unroll[index];
  // Where the count varies, the last pass is half full on average.
  const passes =
    shape.trips === null
      ? Math.max(Math.min(1, trips), (trips + (copies - 1) / 2) / copies)
      : Math.ceil(trips / copies);
  if (!isFlat(model, setting.unroll, index)) {
    let iteration = depth + 1;
    for (const child of children) iteration += loopTime(model, setting, child).cycles;
    return { cycles: passes * iteration };
  }
  const { latency, wait } = passOf(model, setting, index);
  let [ports, busiestBuffer] = [1, -1];
  for (const demand of model.demands[index]) {
    const cycles = portCycles(demand, setting.unroll, setting.partitions[demand.buffer]);
    if (cycles > ports) [ports, busiestBuffer] = [cycles, demand.buffer];
  }
  const first = latency + ports - 1;
  if (!setting.pipeline[index] || passes < 1) return { cycles: passes * first };
  const initiationInterval = Math.max(wait, ports);
  return {
    cycles: first + initiationInterval * (passes - 1),
    initiationInterval,
    busiestBuffer: ports > wait ? busiestBuffer : -1,
  };
}

export const burstCycles = (model: Model, setting: Setting, buffer: number, elements: number): number =>
  model.memoryLatency +
  Math.ceil((elements * bitsOfType(model.buffers[buffer].array.type)) / setting.widths[buffer]);

/** The cycles of each stage on one block of a nest. */
export interface Stages {
  load: number;
  compute: number;
  store: number;
}

function stagesOf(model: Model, setting: Setting, nest: number, iterations: number): Stages {
  const stages = { load: 0, compute: loopTime(model, setting, nest, iterations).cycles, store: 0 };
  model.buffers.forEach(({ array, slices }, buffer) => {
    for (const slice of slices) {
      if (slice.nest !== model.loops[nest].shape) continue;
      const cycles = burstCycles(
        model,
        setting,
        buffer,
        (rowsIn(slice, iterations) * elementsOf(array)) / array.dimensions[0],
      );
      if (slice.isLoaded) stages.load += cycles;
      if (slice.isStored) stages.store += cycles;
    }
  });
  return stages;
}

/** Equation 4 for each block, with the first load and the last store, which nothing hides. */
export function overlapped(blocks: number, { load, compute, store }: Stages, last: Stages): number {
  if (blocks === 1) return last.load + last.compute + last.store;
  const middle =
    blocks === 2
      ? Math.max(last.load, compute)
      : Math.max(load, compute) +
        (blocks - 3) * Math.max(load + store, compute) +
        Math.max(last.load + store, compute);
  return load + middle + Math.max(store, last.compute) + last.store;
}

export interface Time {
  cycles: number;
  /** As if each ran alone. */
  computing: number;
  transferring: number;
}

/** Equation 5, over the top-level loops and the arrays that stay on the chip. */
export function timeOf(model: Model, setting: Setting): Time {
  const time = { cycles: model.depth, computing: model.depth, transferring: 0 };
  model.buffers.forEach(({ array, slices, isLoaded, isStored }, buffer) => {
    if (slices.length === 0 && (isLoaded || isStored))
      time.transferring +=
        (Number(isLoaded) + Number(isStored)) * burstCycles(model, setting, buffer, elementsOf(array));
  });
  time.cycles += time.transferring;
  model.loops.forEach(({ parent, trips }, nest) => {
    if (parent >= 0) return;
    const blocks = model.isBlocked[nest] ? Math.ceil(trips / setting.block) : 1;
    const rest = trips - (blocks - 1) * setting.block;
    const last = stagesOf(model, setting, nest, rest);
    const usual = blocks > 1 && rest < setting.block ? stagesOf(model, setting, nest, setting.block) : last;
    time.cycles += overlapped(blocks, usual, last);
    time.computing += (blocks - 1) * usual.compute + last.compute;
    time.transferring += (blocks - 1) * (usual.load + usual.store) + last.load + last.store;
  });
  return time;
}
