import { FPGAS, type FpgaResources } from '../../model/fpga';
import { analyse } from '../../model/kernel/analysis';
import type { Kernel } from '../../model/kernel/kernel';
import { cached, largest } from '../../search/collections';
import type { Problem } from '../contract';
import type { OnKernel } from '../kernel-engine';
import { banksFor, copiesAlong, type Demand, demandOf, demandsUnder } from './banks';
import { type Constants, scheduleConstants } from './constants';
import type { PragmasInput } from './input';
import type { Knobs } from './knobs';
import { isReportOn, reportedConstants } from './report';
import { type Buffer, buffersOf, rowsIn } from './template';

export type PragmasProblem = Problem<OnKernel<PragmasInput>, Knobs>;

/** A kernel in the template, with all that the equations need. */
export interface Model extends Constants {
  buffers: Buffer[];
  /** By loop, and by buffer over the whole kernel. */
  demands: Demand[][];
  wholeDemands: Demand[];
  /** By loop: whether arrays pass through it in blocks. */
  isBlocked: boolean[];
  /** By buffer: the loop whose copies each have their own, or -1. */
  owners: number[];
  device: FpgaResources;
  memoryLatency: number;
  isReported: boolean;
}

/** A design by index. */
export interface Setting {
  unroll: number[];
  pipeline: boolean[];
  /** The iterations of a top-level loop whose data are loaded together. */
  block: number;
  widths: number[];
  partitions: number[][];
}

const models = new WeakMap<Kernel, Map<boolean, Omit<Model, 'device' | 'memoryLatency'>>>();

export function modelOf({
  input: { kernel, report },
  knobs,
}: Pick<PragmasProblem, 'input' | 'knobs'>): Model {
  const fixed = cached(
    cached(models, kernel, () => new Map()),
    knobs.unsafeMath,
    () => {
      const [shapes, buffers] = [analyse(kernel).loops, buffersOf(kernel)];
      const ours = scheduleConstants(kernel, knobs.unsafeMath);
      const isReported = report !== undefined && isReportOn(report, kernel);
      return {
        ...(isReported ? reportedConstants(kernel, ours, report) : ours),
        buffers,
        demands: shapes.map((shape) => demandsUnder(shapes, buffers, shape)),
        wholeDemands: buffers.map(({ accesses }, buffer) => demandOf(shapes, buffer, accesses)),
        isBlocked: shapes.map((shape) =>
          buffers.some(({ slices }) => slices.some(({ nest }) => nest === shape)),
        ),
        owners: buffers.map(({ array }) => shapes.findIndex(({ loop }) => loop.name === array.within)),
        isReported,
      };
    },
  );
  const device =
    (knobs.device === 'report' && report?.available) || FPGAS[knobs.device as keyof typeof FPGAS];
  return { ...fixed, device, memoryLatency: knobs.memoryLatency };
}

/** The iterations of the longest top-level loop that works in blocks. */
export const longestBlock = ({ loops, isBlocked }: Model): number =>
  largest(loops.keys(), (loop) => (isBlocked[loop] ? loops[loop].trips : 0), 1);

/** The dimensions of a buffer on the chip. The nests that use an array share its buffer. */
export function lengthsOf({ array, slices }: Buffer, block: number): number[] {
  if (slices.length === 0) return array.dimensions;
  const lengths = array.dimensions.slice();
  lengths[0] = largest(slices, (slice) => rowsIn(slice, Math.min(block, slice.nest.trips ?? 1)));
  return lengths;
}

/** Two, taken in turns, where there is more than one block. */
export const setsOf = ({ slices }: Buffer, block: number): number =>
  slices.some(({ nest }) => (nest.trips ?? 1) > block) ? 2 : 1;

/** Copies of a loop that holds loops are separate engines, which cannot take turns on a bank. */
export function fewestBanks(model: Model, unroll: readonly number[], block: number): number[][] {
  const engines = unroll.map((factor, loop) => (factor > 1 && !isFlat(model, unroll, loop) ? factor : 1));
  return model.buffers.map((buffer, index) =>
    lengthsOf(buffer, block).map((length, dimension) =>
      Math.min(length, copiesAlong(model.wholeDemands[index].dimensions[dimension], engines)),
    ),
  );
}

export function partitionsFor(
  model: Model,
  unroll: readonly number[],
  block: number,
  shares?: readonly (readonly number[])[],
): number[][] {
  const wanted = model.buffers.map((buffer, index) =>
    banksFor(model.wholeDemands[index], unroll, lengthsOf(buffer, block), shares?.[index]),
  );
  const fewest = shares && fewestBanks(model, unroll, block);
  return fewest
    ? wanted.map((banks, index) => banks.map((count, dimension) => Math.max(count, fewest[index][dimension])))
    : wanted;
}

/** Whether every loop inside this one is unrolled in full, which leaves it a body of straight code. */
export function isFlat(model: Constants, unroll: readonly number[], loop: number): boolean {
  for (const child of model.loops[loop].children) {
    const { trips } = model.loops[child].shape;
    if (trips === null || unroll[child] < trips || !isFlat(model, unroll, child)) return false;
  }
  return true;
}
