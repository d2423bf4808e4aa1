import type { Program } from '../../model/program';
import { groupBy } from '../../search/collections';
import { mayAlias } from './aliasing';
import type { GraphBuilder } from './graph-builder';

/** A load, a store or a call in the graph. */
export interface MemoryEvent {
  node: number;
  /** Absent for a call, which may touch anything. */
  access?: number;
  /** Which unrolled iteration it belongs to. */
  copy: number;
  inlined: boolean;
}

const writes = (program: Program, { access }: MemoryEvent): boolean =>
  access === undefined || program.accesses[access].kind === 'store';

function conflict(program: Program, a: MemoryEvent, b: MemoryEvent): boolean {
  if (!writes(program, a) && !writes(program, b)) return false;
  return a.access === undefined || b.access === undefined || mayAlias(program, a.access, b.access, a.inlined);
}

function areNeighbours(program: Program, a: MemoryEvent, b: MemoryEvent): boolean {
  if (a.access === undefined || b.access === undefined || a.inlined || b.inlined) return false;
  const [first, second] = [program.accesses[a.access], program.accesses[b.access]];
  return first.family === second.family && Math.abs(first.offset - second.offset) >= first.bytes;
}

/** Keeps program order between the events of one iteration that may touch the same address. */
export function orderWithinIterations(
  program: Program,
  builder: GraphBuilder,
  events: readonly MemoryEvent[],
): void {
  for (const iteration of groupBy(events, ({ copy }) => copy).values()) {
    iteration.forEach((later, position) => {
      for (let earlier = position - 1; earlier >= 0; earlier--) {
        const event = iteration[earlier];
        if (conflict(program, event, later) && !areNeighbours(program, event, later))
          builder.order(event.node, later.node);
        // Whatever came before a call is already ordered through it.
        if (event.access === undefined) break;
      }
    });
  }
}

/** Adds the loop's carried dependences, which unrolling by `copies` turns partly into edges within the graph. */
export function orderAcrossIterations(
  program: Program,
  builder: GraphBuilder,
  events: readonly MemoryEvent[],
  loop: number,
  copies: number,
): void {
  const connect = (from: MemoryEvent, to: MemoryEvent, distance: number): void =>
    builder.order(from.node, to.node, Math.max(0, Math.ceil((from.copy + distance - to.copy) / copies)));
  const byAccess = groupBy(
    events.filter(({ inlined }) => !inlined),
    ({ access }) => access,
  );
  for (const dependence of program.loops[loop].dependences) {
    if (dependence.kind === 'scalar') continue;
    for (const from of byAccess.get(dependence.from) ?? []) {
      for (const to of byAccess.get(dependence.to) ?? []) connect(from, to, dependence.distance);
    }
  }
  // A callee's addresses are not related to this loop's counter, so any overlap counts.
  for (const inlined of events.filter((event) => event.inlined)) {
    for (const other of events.filter((event) => conflict(program, inlined, event))) {
      connect(inlined, other, 1);
      if (!other.inlined) connect(other, inlined, 1);
    }
  }
}
