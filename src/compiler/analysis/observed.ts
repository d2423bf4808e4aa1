import type { Program } from '../../model/program';
import { accessesIn, contextIndex, contextsCalledFrom, observedRange } from '../../model/program-queries';
import type { ObservedContext } from '../counters';
import type { Structure } from '../lower';

/** A program between its run and the end of its analysis. */
export interface ObservedProgram extends Structure, Pick<Program, 'contexts'> {
  contexts: ObservedContext[];
}

export interface Touch {
  access: number;
  low: number;
  end: number;
}

export const overlaps = (a: Touch, b: Touch): boolean => a.low < b.end && b.low < a.end;

export function contextsOf(program: ObservedProgram, owner: number): number[] {
  return contextIndex(program).byFunction.get(owner) ?? [];
}

export function ownTouches(program: ObservedProgram, context: number, blocks: readonly number[]): Touch[] {
  return accessesIn(program, blocks).flatMap((access) => {
    const range = observedRange(program, context, access);
    return range ? { access, low: range[0], end: range[1] } : [];
  });
}

/** What the functions called from `blocks` touched. */
export function calleeTouches(program: ObservedProgram, context: number, blocks: readonly number[]): Touch[] {
  return contextsCalledFrom(program, context, new Set(blocks)).flatMap((id) => {
    const { ranges, function: owner } = program.contexts[id];
    const { first } = program.functions[owner].accesses;
    return ranges.flatMap((range, index) =>
      range ? { access: first + index, low: range[0], end: range[1] } : [],
    );
  });
}

/** The value of an atom, if it was watched and never changed in these contexts. */
export function fixedValue(
  program: ObservedProgram,
  contexts: readonly number[],
  name: string,
): number | undefined {
  if (!name.startsWith('v')) return undefined;
  const seen = new Set(
    contexts.flatMap((id) => program.contexts[id].values.get(Number(name.slice(1))) ?? []),
  );
  return seen.size === 1 ? [...seen][0] : undefined;
}
