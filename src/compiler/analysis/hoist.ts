import { allCallees, Counts, indicesOf, operationsIn } from '../../model/program-queries';
import type { LoweredFunction } from '../lower';
import { calleeTouches, contextsOf, type ObservedProgram, overlaps, ownTouches } from './observed';

const FIXED_IN_PLACE = ['argument', 'alloca', 'phi', 'store', 'copy', 'call', 'opaque'];

/** The loads of a loop that no store in it was seen to overlap. */
function undisturbedLoads(program: ObservedProgram, loop: number): (access: number) => boolean {
  const { blocks, function: owner } = program.loops[loop];
  const called = allCallees(program, blocks).flatMap((callee) => indicesOf(program.functions[callee].blocks));
  // What a library call writes is not observed.
  if (
    operationsIn(program, [...blocks, ...called]).some((id) => program.operations[id].opcode === 'opaque')
  ) {
    return () => false;
  }
  const disturbed = new Set<number>();
  for (const context of contextsOf(program, owner)) {
    const own = ownTouches(program, context, blocks);
    const stores = [...own, ...calleeTouches(program, context, blocks)].filter(
      ({ access }) => program.accesses[access].kind === 'store',
    );
    for (const touch of own) if (stores.some((store) => overlaps(store, touch))) disturbed.add(touch.access);
  }
  return (access) => !disturbed.has(access);
}

/**
 * Moves loop-invariant work to the block before its loop, as an optimising compiler or an HLS tool would.
 * LLVM's own pass is off because it reshapes loops.
 */
export function hoistInvariants(program: ObservedProgram, { id: owner, flow }: LoweredFunction): void {
  const counts = new Counts(program, contextsOf(program, owner));
  const { blocks: span, loops } = program.functions[owner];
  for (const loop of indicesOf(loops).reverse()) {
    const { header, latches } = flow.loops[loop - loops.first];
    const before = span.first + flow.dominators.parent[header];
    const target = program.blocks[before];
    if (target.successors.length > 1 || target.loop !== program.loops[loop].parent) continue;
    const inside = new Set(program.loops[loop].blocks);
    let isUndisturbed: ((access: number) => boolean) | undefined;

    for (const block of inside) {
      if (counts.block(block) < counts.block(before)) continue;
      const alwaysRuns = latches.every((latch) => flow.dominators.dominates(block - span.first, latch));
      const { operations } = program.blocks[block];
      for (const id of operations.slice(0, -1)) {
        const operation = program.operations[id];
        const { opcode, operands, accesses } = operation;
        if (FIXED_IN_PLACE.includes(opcode)) continue;
        if (
          operands.some((value) => typeof value === 'number' && inside.has(program.operations[value].block))
        )
          continue;
        if (!alwaysRuns && /^(load|[su]div|[su]rem)$/.test(opcode)) continue;
        if (accesses && !(isUndisturbed ??= undisturbedLoads(program, loop))(accesses[0])) continue;
        operations.splice(operations.indexOf(id), 1);
        target.operations.splice(-1, 0, id);
        operation.block = before;
      }
    }
  }
}
