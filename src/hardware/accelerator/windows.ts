import type { Program } from '../../model/program';
import { blockOfAccess, loopsAround } from '../../model/program-queries';
import { groupBy, largest, range, smallest, sum } from '../../search/collections';

/** The addresses that one access touched in one call context. */
export interface ObservedRange {
  /** Equal for ranges that were reached from the same pointer. */
  pointer: string;
  low: number;
  end: number;
}

/** The sizes of the separate objects among some ranges, largest first. */
function objectSizes(ranges: readonly ObservedRange[]): number[] {
  const hulls = [...groupBy(ranges, ({ pointer }) => pointer).values()].map((group) => ({
    low: smallest(group, ({ low }) => low),
    end: largest(group, ({ end }) => end),
  }));
  const objects: typeof hulls = [];
  for (const hull of hulls.sort((a, b) => a.low - b.low)) {
    const last = objects.at(-1);
    if (last && hull.low < last.end) last.end = Math.max(last.end, hull.end);
    else objects.push(hull);
  }
  return objects.map(({ low, end }) => end - low).sort((a, b) => b - a);
}

/** From a family's lowest byte to its highest, over one run of `loops`; Infinity if the subscripts do not tell. */
function spanOf(program: Program, family: readonly number[], loops: ReadonlySet<number>): number {
  const { strides, bytes, operation } = program.accesses[family[0]];
  const around = loopsAround(program, blockOfAccess(program, family[0])).filter((loop) => loops.has(loop));
  if (around.length > strides.length || program.operations[operation].opcode === 'copy') return Infinity;
  const offsets = family.map((access) => program.accesses[access].offset);
  const travel = sum(strides.slice(0, around.length), ({ loop, bytes: step }) => {
    const { mostIterations, body } = program.loops[loop];
    // What comes before the test runs once more than the body.
    const runs = mostIterations + Number(family.some((access) => blockOfAccess(program, access) < body));
    return step === null ? Infinity : Math.abs(step) * Math.max(0, runs - 1);
  });
  return travel + Math.max(...offsets) - Math.min(...offsets) + bytes;
}

/**
 * The sizes of the windows that hold all that one invocation touches of an array: one for each family of
 * subscripts, or one for each object that was seen in the run, whichever is less. `loops` are those of
 * the region, or null where the subscripts are a callee's.
 */
export function windowsOf(
  program: Program,
  accesses: readonly number[],
  observed: readonly (readonly ObservedRange[])[],
  loops: ReadonlySet<number> | null,
): number[] {
  const { bytes } = program.accesses[accesses[0]];
  const sizes = observed.map(objectSizes);
  const seen = range(largest(sizes, ({ length }) => length, 1)).map((place) =>
    largest(sizes, (list) => list[place] ?? 0, bytes),
  );
  if (!loops || accesses.some((access) => program.accesses[access].bytes !== bytes)) return seen;
  const families = groupBy(accesses, (access) => program.accesses[access].family);
  const spans = [...families.values()].map((family) => spanOf(program, family, loops));
  return sum(spans, Number) < sum(seen, Number) ? spans : seen;
}
