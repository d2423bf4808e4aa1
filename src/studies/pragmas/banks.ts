// What the copies of a loop's body ask of each buffer's banks.
import { type Affine, coefficientOf } from '../../model/kernel/affine';
import type { ArrayAccess, LoopShape } from '../../model/kernel/analysis';
import { printExpression } from '../../model/kernel/print-expression';
import { groupBy } from '../../search/collections';
import { greatestCommonDivisor } from '../../search/linear-bounds';
import type { Buffer } from './template';

/** A BRAM has two ports. */
const PORTS = 2;

/** `count` different elements for each combination of the copies of these loops. */
interface Term {
  loops: number[];
  count: number;
}

export interface Demand {
  buffer: number;
  accesses: Term[];
  /** For each dimension, its different subscripts, and how far each loop moves them. */
  dimensions: { subscripts: Term[]; strides: [loop: number, stride: number][] }[];
}

function copiesOf(loops: readonly number[], unroll: readonly number[]): number {
  let copies = 1;
  for (const loop of loops) copies *= unroll[loop];
  return copies;
}

function totalOf(terms: readonly Term[], unroll: readonly number[]): number {
  let total = 0;
  for (const { loops, count } of terms) total += count * copiesOf(loops, unroll);
  return total;
}

/** The demand of some of a buffer's accesses. Copies that read one element share the read. */
export function demandOf(
  shapes: readonly LoopShape[],
  buffer: number,
  accesses: readonly ArrayAccess[],
): Demand {
  const moversOf = ({ loops, array }: ArrayAccess, form: Affine | null): LoopShape[] =>
    loops
      .slice(loops.findIndex(({ loop }) => loop.name === array.within) + 1)
      .filter(({ iterator }) => !form || coefficientOf(form, iterator) !== 0);
  const termsOf = (items: [key: string, movers: LoopShape[]][]): Term[] =>
    [
      ...groupBy(
        new Map(
          items.map(([key, movers]) => [
            `${key} ${movers.map(({ loop }) => loop.name).join()}`,
            movers.map((shape) => shapes.indexOf(shape)),
          ]),
        ).values(),
        String,
      ).values(),
    ].map((group) => ({ loops: group[0], count: group.length }));
  const dimensions = accesses[0].array.dimensions.map((_, dimension) => {
    const affine = accesses.flatMap((access) => {
      const form = access.subscripts[dimension];
      return form ? { form, movers: moversOf(access, form) } : [];
    });
    const strides = affine.flatMap(({ form, movers }) =>
      movers.map((shape): [number, number] => [
        shapes.indexOf(shape),
        Math.abs(shape.step * coefficientOf(form, shape.iterator)),
      ]),
    );
    return {
      subscripts: termsOf(affine.map(({ form, movers }) => [JSON.stringify(form), movers])),
      strides: [...new Map(strides.map((pair) => [pair.join(), pair])).values()].sort((a, b) => a[1] - b[1]),
    };
  });
  const keyOf = ({ kind, address, reference }: ArrayAccess): string =>
    kind + (address ? JSON.stringify(address) : printExpression(reference));
  return {
    buffer,
    accesses: termsOf(accesses.map((access) => [keyOf(access), moversOf(access, access.address)])),
    dimensions,
  };
}

/** What each buffer must serve in one pass of a loop. An element that does not move with the loop stays in a register. */
export function demandsUnder(
  shapes: readonly LoopShape[],
  buffers: readonly Buffer[],
  shape: LoopShape,
): Demand[] {
  const moves = ({ loops, address }: ArrayAccess): boolean =>
    loops.includes(shape) &&
    (!address ||
      loops.slice(loops.indexOf(shape)).some(({ iterator }) => coefficientOf(address, iterator) !== 0));
  return buffers.flatMap(({ accesses }, buffer) =>
    accesses.some(moves) ? demandOf(shapes, buffer, accesses.filter(moves)) : [],
  );
}

function finestStride({ strides }: Demand['dimensions'][number], unroll: readonly number[]): number {
  for (const [loop, stride] of strides) if (unroll[loop] > 1) return stride;
  return 1;
}

/** The cycles that the ports take to serve a pass, with each dimension dealt out in turn to its banks. */
export function portCycles(
  { accesses, dimensions }: Demand,
  unroll: readonly number[],
  partition: readonly number[],
): number {
  let banks = 1;
  for (let index = 0; index < dimensions.length; index++) {
    if (partition[index] === 1) continue;
    const reached =
      partition[index] / greatestCommonDivisor(partition[index], finestStride(dimensions[index], unroll));
    banks *= Math.max(1, Math.min(reached, totalOf(dimensions[index].subscripts, unroll)));
  }
  return Math.ceil(totalOf(accesses, unroll) / (PORTS * banks));
}

/** The most copies that read different places along one dimension. */
export function copiesAlong({ subscripts }: Demand['dimensions'][number], unroll: readonly number[]): number {
  let most = 1;
  for (const { loops } of subscripts) most = Math.max(most, copiesOf(loops, unroll));
  return most;
}

/** Feature 3 of section 2.2: a bank for each copy, times `share`, and more if the stride would send the copies to one bank. */
export function banksFor(
  { dimensions }: Demand,
  unroll: readonly number[],
  lengths: readonly number[],
  shares?: readonly number[],
): number[] {
  return dimensions.map((dimension, index) => {
    let banks = Math.ceil(copiesAlong(dimension, unroll) * (shares?.[index] ?? 1));
    const stride = finestStride(dimension, unroll);
    while (greatestCommonDivisor(banks, stride) > 1) banks++;
    return Math.min(banks, lengths[index]);
  });
}
