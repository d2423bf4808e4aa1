import { counterOf, Evolution } from '../compiler/analysis/evolution';
import type { Loop, Program } from '../model/program';
import { cached } from '../search/collections';
import { traitsOf } from './loop-traits';

const evolutions = new WeakMap<Program, Evolution>();

export const evolutionOf = (program: Program): Evolution =>
  cached(evolutions, program, () => new Evolution(program));

const tripCounts = new WeakMap<Loop, number | null>();

/** The trip count of a loop whose source fixes it. */
export const fixedTrips = (program: Program, loop: number): number | null =>
  cached(tripCounts, program.loops[loop], () => findFixedTrips(program, loop));

function findFixedTrips(program: Program, loop: number): number | null {
  if (traitsOf(program).testOf(loop) !== 'top') return null;
  const guard = evolutionOf(program).guardOf(loop);
  const step = guard?.get(counterOf(loop));
  if (!guard || !step || [...guard.keys()].some((term) => term !== '' && term !== counterOf(loop)))
    return null;
  const trips = Math.floor((guard.get('') ?? 0) / -step) + 1;
  return trips === program.loops[loop].mostIterations ? trips : null;
}

/** Whether a loop that does `factor` iterations at a time is sure to have none left over. */
export function dividesEvenly(program: Program, loop: number, factor: number): boolean {
  return factor === 1 || (fixedTrips(program, loop) ?? 1) % factor === 0;
}

/** Whether a block ends in its loop's counted test, which the loop's controller makes ahead of time. */
export function endsInCountedTest(program: Program, block: number): boolean {
  const { loop, successors } = program.blocks[block];
  return (
    loop !== null &&
    program.loops[loop].counted &&
    successors.some((target) => !program.loops[loop].blocks.includes(target))
  );
}
