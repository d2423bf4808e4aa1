import type { Program } from '../../model/program';
import { blockOfAccess, contextIndex, observedRange } from '../../model/program-queries';
import { cached } from '../../search/collections';

const answers = new WeakMap<Program, Map<number, boolean>>();

/**
 * Whether two accesses' observed ranges ever met. Within one function only the same call context counts,
 * unless the two may belong to different calls of it.
 */
export function mayAlias(program: Program, a: number, b: number, acrossCalls = false): boolean {
  return cached(
    cached(answers, program, () => new Map()),
    2 * (a * program.accesses.length + b) + Number(acrossCalls),
    () => {
      const [ownerA, ownerB] = [a, b].map(
        (access) => program.blocks[blockOfAccess(program, access)].function,
      );
      const contextsOf = (owner: number): number[] => contextIndex(program).byFunction.get(owner) ?? [];
      return contextsOf(ownerA).some((contextA) => {
        const first = observedRange(program, contextA, a);
        return (
          first !== null &&
          (ownerA === ownerB && !acrossCalls ? [contextA] : contextsOf(ownerB)).some((contextB) => {
            const second = observedRange(program, contextB, b);
            return second !== null && first[0] < second[1] && second[0] < first[1];
          })
        );
      });
    },
  );
}
