import { coefficientOf, isFixed, plus } from './affine';
import type { ArrayAccess } from './analysis';

/** How many elements a write surely sets, if they lie side by side; otherwise 0. */
function runWritten({ kind, address, loops, guards, isConditional }: ArrayAccess): number {
  const isSure =
    kind === 'write' &&
    !isConditional &&
    guards.length === 0 &&
    loops.every(({ trips, from }) => trips && from && isFixed(from));
  if (!isSure || !address) return 0;
  return loops
    .map(({ iterator, step, trips }) => ({
      stride: Math.abs(coefficientOf(address, iterator) * step),
      trips: trips ?? 0,
    }))
    .filter(({ stride, trips }) => stride > 0 && trips > 1)
    .sort((a, b) => a.stride - b.stride)
    .reduce((run, { stride, trips }) => (stride === run ? run * trips : 0), 1);
}

/** Whether each of the reads among an array's accesses finds what their first one has just written. */
export function isWrittenFirst([first, ...others]: readonly ArrayAccess[]): boolean {
  const { kind, address, loops, guards, isConditional } = first;
  if (kind !== 'write' || !address || isConditional || guards.length > 0) return false;
  return others.every((other) => {
    const gap = other.address && plus(other.address, address, -1);
    return (
      other.kind === 'write' ||
      (gap && isFixed(gap) && gap.constant === 0 && loops.every((loop) => other.loops.includes(loop)))
    );
  });
}

/** Whether these accesses set all the `elements` that they range over before reading any, so that none need be fetched. */
export const isFullyWritten = (accesses: readonly ArrayAccess[], elements: number): boolean =>
  isWrittenFirst(accesses) && runWritten(accesses[0]) === elements;
