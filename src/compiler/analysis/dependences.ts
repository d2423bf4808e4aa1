import type { Dependence } from '../../model/program';
import { groupBy } from '../../search/collections';
import { type Distance, DistanceTest } from './distance';
import type { Evolution } from './evolution';
import { calleeTouches, contextsOf, type ObservedProgram, overlaps, ownTouches } from './observed';

type MemoryDependence = Exclude<Dependence, { kind: 'scalar' }>;

/** Contexts with different sizes are tested apart, up to this many; beyond it the sizes stay symbols. */
const MOST_VARIANTS = 6;
/** One dependence through a callee already serialises the loop; a few show the user where. */
const MOST_THROUGH_CALLS = 16;

function variantsOf(program: ObservedProgram, contexts: number[]): number[][] {
  const sizesOf = (id: number): string => {
    const { mostHeaderRuns, values } = program.contexts[id];
    return JSON.stringify([mostHeaderRuns, [...values]]);
  };
  const variants = [...groupBy(contexts, sizesOf).values()];
  return variants.length <= MOST_VARIANTS ? variants : [contexts];
}

/**
 * The memory dependences that a loop carries. Two accesses whose observed ranges never met in one call
 * context are independent; the others get the affine test, or distance 1 where that does not apply.
 */
export function findMemoryDependences(
  program: ObservedProgram,
  evolution: Evolution,
  loop: number,
): Dependence[] {
  const { blocks, function: owner } = program.loops[loop];
  const isStore = (access: number): boolean => program.accesses[access].kind === 'store';
  const found = new Map<string, MemoryDependence>();
  const note = (from: number, to: number, result: Distance | null): void => {
    const key = `${from} ${to}`;
    if (!result || result.distance >= (found.get(key)?.distance ?? Infinity)) return;
    found.set(key, { kind: isStore(from) ? (isStore(to) ? 'output' : 'flow') : 'anti', from, to, ...result });
  };

  const iterating = contextsOf(program, owner).filter(
    (id) => program.contexts[id].mostHeaderRuns[loop - program.functions[owner].loops.first] > 1,
  );
  let throughCalls = 0;
  for (const contexts of variantsOf(program, iterating)) {
    const test = new DistanceTest(program, evolution, loop, contexts);
    for (const context of contexts) {
      const own = ownTouches(program, context, blocks);
      for (const store of own.filter(({ access }) => isStore(access))) {
        for (const other of own.filter((touch) => overlaps(touch, store))) {
          note(store.access, other.access, test.between(store.access, other.access));
          note(other.access, store.access, test.between(other.access, store.access));
        }
      }

      if (throughCalls >= MOST_THROUGH_CALLS) continue;
      // A callee's local arrays are born anew in each call.
      const called = calleeTouches(program, context, blocks).filter(
        ({ access }) => !program.accesses[access].local,
      );
      const everything = [...own, ...called];
      for (const touch of called) {
        const partners = everything.filter(
          (other) => overlaps(other, touch) && (isStore(other.access) || isStore(touch.access)),
        );
        const partner =
          partners.find((other) => isStore(other.access) !== isStore(touch.access)) ?? partners[0];
        if (!partner) continue;
        const [from, to] = isStore(touch.access) ? [touch, partner] : [partner, touch];
        note(from.access, to.access, { distance: 1, evidence: 'observed' });
        if (++throughCalls >= MOST_THROUGH_CALLS) break;
      }
    }
  }
  return [...found.values()];
}
