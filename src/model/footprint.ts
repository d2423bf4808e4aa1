import { cached, largest, sum } from '../search/collections';
import type { Evidence, Program } from './program';
import { blockOfAccess, contextIndex, loopsAround, observedRange } from './program-queries';

export interface Footprint {
  /** Distinct elements that one run of the scope touches, at most. */
  elements: number;
  evidence: Evidence;
}

const widestRanges = new WeakMap<object, number>();

function observedBytes(program: Program, access: number): number {
  return cached(widestRanges, program.accesses[access], () => {
    const owner = program.blocks[blockOfAccess(program, access)].function;
    return largest(contextIndex(program).byFunction.get(owner) ?? [], (context) => {
      const range = observedRange(program, context, access);
      return range ? range[1] - range[0] : 0;
    });
  });
}

/**
 * The footprint of one family of accesses (see `Access.family`) over one run of a scope, which is
 * given as a test for the loops inside it. Where the address is not affine in all of those loops, the
 * observed range stands in.
 */
export function footprintOf(
  program: Program,
  family: readonly number[],
  inScope: (loop: number) => boolean,
): Footprint {
  const members = family.map((id) => program.accesses[id]);
  const { bytes, strides, operation } = members[0];
  const offsets = [...new Set(members.map((member) => member.offset))];
  const spreadBytes = largest(offsets, Number, -Infinity) + largest(offsets, (offset) => -offset, -Infinity);
  const observed = Math.ceil((largest(family, (id) => observedBytes(program, id)) + spreadBytes) / bytes);

  const loops = loopsAround(program, blockOfAccess(program, family[0])).filter(inScope);
  if (loops.length > strides.length || program.operations[operation].opcode === 'copy') {
    return { elements: observed, evidence: 'observed' };
  }
  const moving = strides.slice(0, loops.length).filter((stride) => stride.bytes !== 0);
  const trips = (loop: number): number => Math.max(1, program.loops[loop].mostIterations);
  const visits = moving.reduce((product, stride) => product * trips(stride.loop), offsets.length);
  const spanBytes = sum(moving, (stride) =>
    stride.bytes === null ? Infinity : Math.abs(stride.bytes) * (trips(stride.loop) - 1),
  );
  const spanned = Math.floor((spanBytes + spreadBytes) / bytes) + 1;
  return { elements: Math.min(visits, spanned, observed), evidence: 'affine' };
}

/** The footprint of one access over one entry of a loop around it. */
export function footprintInLoop(program: Program, access: number, loop: number): Footprint {
  const around = loopsAround(program, blockOfAccess(program, access));
  const inside = around.slice(0, around.indexOf(loop) + 1);
  return footprintOf(program, [access], (id) => inside.includes(id));
}
