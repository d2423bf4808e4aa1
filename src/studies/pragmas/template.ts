// Section 2: fits a kernel to the load, compute and store template.
import { BRAM_BITS, FPGAS } from '../../model/fpga';
import { coefficientOf, plus, symbol } from '../../model/kernel/affine';
import { analyse, type ArrayAccess, boundsAmong, type LoopShape } from '../../model/kernel/analysis';
import { isFullyWritten } from '../../model/kernel/coverage';
import { bitsOfType } from '../../model/kernel/arithmetic';
import { obstacleAt, outlivesItsLoop } from '../../model/kernel/counts';
import type { Kernel, Obstacle, Variable } from '../../model/kernel/kernel';
import { elementsOf, isExternal, pitchesOf } from '../../model/kernel/walk';
import { formatQuantity } from '../../model/quantity';
import { cached, groupBy, largest, smallest, sum } from '../../search/collections';

/** The rows of an array, along its first dimension, that one iteration of a top-level loop touches. */
export interface Slice {
  nest: LoopShape;
  /** The first iteration's rows start at `start`, and each iteration's are `advance` further on. */
  start: number;
  advance: number;
  rows: number;
  isLoaded: boolean;
  isStored: boolean;
}

/** An array's place on the chip. One with slices passes through in blocks; any other stays there whole. */
export interface Buffer {
  array: Variable;
  accesses: ArrayAccess[];
  slices: Slice[];
  isLoaded: boolean;
  isStored: boolean;
}

function sliceOf(kernel: Kernel, accesses: ArrayAccess[]): Slice | undefined {
  const [nest] = accesses[0].loops;
  if (
    !nest?.trips ||
    !nest.from ||
    !kernel.body.includes(nest.loop) ||
    outlivesItsLoop(kernel, nest.iterator)
  )
    return undefined;
  const leads = accesses.flatMap(({ subscripts: [lead], loops }) => (lead ? { lead, loops } : []));
  const coefficients = new Set(leads.map(({ lead }) => coefficientOf(lead, nest.iterator)));
  const [coefficient] = coefficients;
  const advance = coefficient * nest.step;
  if (leads.length < accesses.length || coefficients.size > 1 || advance <= 0) return undefined;
  const reaches = leads.map(({ lead, loops }) =>
    boundsAmong(loops, plus(lead, symbol(nest.iterator), -coefficient)),
  );
  const low = smallest(reaches, (reach) => reach.low);
  const rows = largest(reaches, ({ high }) => high, -Infinity) - low + 1;
  const isStored = accesses.some(({ kind }) => kind === 'write');
  // Blocks that overlap can be read, but one would be loaded before the last had been stored.
  if (!Number.isFinite(rows) || rows < 1 || (isStored && rows > advance)) return undefined;
  const elements = ((nest.trips - 1) * advance + rows) * pitchesOf(accesses[0].array)[0];
  return {
    nest,
    start: low + coefficient * nest.from.constant,
    advance,
    rows,
    isLoaded: !isFullyWritten(accesses, elements),
    isStored,
  };
}

const buffersByKernel = new WeakMap<Kernel, Buffer[]>();

export function buffersOf(kernel: Kernel): Buffer[] {
  return cached(buffersByKernel, kernel, () =>
    [...groupBy(analyse(kernel).accesses, ({ array }) => array)].map(([array, accesses]) => {
      if (!isExternal(array)) return { array, accesses, slices: [], isLoaded: false, isStored: false };
      const slices = [...groupBy(accesses, ({ loops }) => loops[0]).values()].map((group) =>
        sliceOf(kernel, group),
      );
      const whole = {
        isLoaded: !isFullyWritten(accesses, elementsOf(array)),
        isStored: accesses.some(({ kind }) => kind === 'write'),
      };
      return {
        array,
        accesses,
        slices: slices.every((slice) => slice !== undefined) ? slices : [],
        ...whole,
      };
    }),
  );
}

export const rowsIn = ({ advance, rows }: Slice, iterations: number): number =>
  (iterations - 1) * advance + rows;

/** Section 2.1: what one iteration of each top-level loop touches must fit on the chip. */
export function obstacleToCaching(kernel: Kernel, brams: number): Obstacle | undefined {
  const bitsOf = ({ array, slices }: Buffer): number =>
    bitsOfType(array.type) *
    (slices.length > 0 ? sum(slices, ({ rows }) => rows * pitchesOf(array)[0]) : elementsOf(array));
  const buffers = buffersOf(kernel).toSorted((a, b) => bitsOf(b) - bitsOf(a));
  if (sum(buffers, bitsOf) <= brams * BRAM_BITS) return undefined;
  const [{ array, accesses, slices }] = buffers;
  const culprit =
    accesses.find(({ subscripts }) => !subscripts[0]) ??
    accesses.find((access) => !sliceOf(kernel, [access])) ??
    accesses[0];
  const size = (bits: number): string => formatQuantity(bits / 8192, 'KiB');
  const need = `${slices.length > 0 ? '' : 'all '}${size(bitsOf(buffers[0]))} of ${array.name}`;
  return obstacleAt(
    culprit.statement,
    `is not cacheable: one iteration of its outer loop needs ${need}, and ${size(sum(buffers, bitsOf))} in all, where the FPGA holds ${size(brams * BRAM_BITS)}`,
  );
}

/** Whatever could be made a kernel is synthesizable. */
export function obstacleToTemplate(kernel: Kernel): Obstacle | undefined {
  if (analyse(kernel).loops.length === 0) return obstacleAt({ line: kernel.line }, 'has no loop');
  return obstacleToCaching(
    kernel,
    largest(Object.values(FPGAS), ({ bram }) => bram),
  );
}
