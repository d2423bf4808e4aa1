import { footprintOf } from '../../model/footprint';
import type { Evidence, Program } from '../../model/program';
import { blockOfAccess, type Counts, observedRange } from '../../model/program-queries';
import { groupBy, largest, sum } from '../../search/collections';
import { DisjointSets } from '../../search/graph';
import { type ObservedRange, windowsOf } from './windows';

/** The accesses of a region that must see one copy of the data. */
export interface KernelArray {
  /** Its first access. */
  id: number;
  name: string;
  accesses: number[];
  /** The most that one invocation touches. */
  footprintBytes: number;
  evidence: Evidence;
  /** The sizes of the runs of memory that hold it, gaps included. A scratchpad keeps each of them whole. */
  windows: number[];
  /** Bytes accessed in an invocation for each byte of footprint; the paper's β is a threshold on this. */
  reuse: number;
  isRead: boolean;
  isWritten: boolean;
  /** Local to a callee, so nothing is copied in or out. */
  isPrivate: boolean;
  /** Which bank each access goes to is known in advance. */
  isRegular: boolean;
}

export interface ArrayScope {
  function: number;
  accesses: number[];
  loops: ReadonlySet<number>;
  counts: Counts;
  entries: number;
  /** For each context of the region's own function: that context and those that it calls from the region. */
  contextGroups: number[][];
}

interface Interval extends ObservedRange {
  position: number;
}

const ownerOf = (program: Program, access: number): number =>
  program.blocks[blockOfAccess(program, access)].function;

/** The observed ranges in each group of contexts, by address. */
function intervalsOf(program: Program, { accesses, contextGroups }: ArrayScope): Interval[][] {
  const byOwner = groupBy(accesses.keys(), (position) => ownerOf(program, accesses[position]));
  return contextGroups.map((contexts) =>
    contexts
      .flatMap((context) =>
        (byOwner.get(program.contexts[context].function) ?? []).flatMap((position) => {
          const range = observedRange(program, context, accesses[position]);
          const pointer = `${context} ${program.accesses[accesses[position]].base}`;
          return range ? { position, pointer, low: range[0], end: range[1] } : [];
        }),
      )
      .sort((a, b) => a.low - b.low),
  );
}

function coveredBytes(intervals: readonly Interval[]): number {
  let reached = 0;
  return sum(intervals, ({ low, end }) => {
    const added = Math.max(0, end - Math.max(low, reached));
    reached = Math.max(reached, end);
    return added;
  });
}

function hasFixedAddress(program: Program, access: number): boolean {
  const { operands, opcode } = program.operations[program.accesses[access].operation];
  let address = operands[0];
  while (typeof address === 'number' && program.operations[address].scales?.length === 0)
    address = program.operations[address].operands[0];
  return (
    opcode !== 'copy' &&
    (typeof address !== 'number' || ['argument', 'alloca'].includes(program.operations[address].opcode))
  );
}

function describeArray(
  program: Program,
  scope: ArrayScope,
  accesses: number[],
  observed: Interval[][],
): KernelArray {
  const members = accesses.map((id) => program.accesses[id]);
  const observedBytes = largest(observed, coveredBytes);
  const isOwn = (access: number): boolean => ownerOf(program, access) === scope.function;
  const families = [...groupBy(accesses, (id) => program.accesses[id].family).values()].map((family) => ({
    bytes: program.accesses[family[0]].bytes,
    ...footprintOf(program, family, (loop) => scope.loops.has(loop)),
  }));
  // A callee's subscripts say nothing about how its argument moves from call to call.
  const analysedBytes = accesses.every(isOwn)
    ? sum(families, ({ elements, bytes }) => elements * bytes)
    : Infinity;
  const footprintBytes = Math.max(members[0].bytes, Math.min(analysedBytes, observedBytes));
  const accessedBytes = sum(members, ({ operation, bytes }) =>
    program.operations[operation].opcode === 'copy'
      ? scope.counts.copiedBytes(operation)
      : bytes * scope.counts.block(program.operations[operation].block),
  );
  return {
    id: accesses[0],
    name: program.accesses[accesses.find(isOwn) ?? accesses[0]].array,
    accesses,
    footprintBytes,
    windows: windowsOf(program, accesses, observed, accesses.every(isOwn) ? scope.loops : null),
    evidence:
      analysedBytes < Infinity && families.every(({ evidence }) => evidence === 'affine')
        ? 'affine'
        : 'observed',
    reuse: accessedBytes / Math.max(1, scope.entries) / footprintBytes,
    isRead: members.some(({ kind }) => kind === 'load'),
    isWritten: members.some(({ kind }) => kind === 'store'),
    isPrivate: accesses.every((id) => program.accesses[id].local && !isOwn(id)),
    isRegular: accesses.every(
      (id) => program.accesses[id].strides.length > 0 || hasFixedAddress(program, id),
    ),
  };
}

/** Groups accesses that start from one pointer, or whose observed ranges overlap. */
export function findArrays(program: Program, scope: ArrayScope): KernelArray[] {
  const { accesses } = scope;
  const sets = new DisjointSets(accesses.length);
  for (const [first, ...rest] of groupBy(
    accesses.keys(),
    (position) => program.accesses[accesses[position]].base,
  ).values()) {
    for (const other of rest) sets.join(first, other);
  }
  const groups = intervalsOf(program, scope);
  for (const intervals of groups) {
    let furthest: Interval | undefined;
    for (const interval of intervals) {
      if (furthest && interval.low < furthest.end) sets.join(interval.position, furthest.position);
      if (!furthest || interval.end > furthest.end) furthest = interval;
    }
  }
  const byArray = groups.map((intervals) => groupBy(intervals, ({ position }) => sets.find(position)));
  return [...groupBy(accesses.keys(), (position) => sets.find(position))].map(([set, positions]) =>
    describeArray(
      program,
      scope,
      positions.map((position) => accesses[position]),
      byArray.map((intervals) => intervals.get(set) ?? []),
    ),
  );
}
