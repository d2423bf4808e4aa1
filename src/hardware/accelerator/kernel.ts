import { bitsOf } from '../../model/opcode';
import type { Program } from '../../model/program';
import {
  accessesIn,
  allCallees,
  contextsCalledFrom,
  Counts,
  forbiddenReason,
  indicesOf,
  operationsIn,
  regionEntries,
} from '../../model/program-queries';
import { cached, sum } from '../../search/collections';
import { traitsOf } from '../loop-traits';
import type { SoftwareTime } from '../software-time';
import { findArrays, type KernelArray } from './arrays';

/** A region with everything that it calls, as a candidate for hardware. */
export interface Kernel {
  program: Program;
  region: number;
  callees: number[];
  /** The blocks that get hardware of their own: the region's, and those of callees that are not inlined. */
  blocks: number[];
  loops: number[];
  accesses: number[];
  arrays: KernelArray[];
  arrayOf: Map<number, KernelArray>;
  /** Within the region, and within callees only when called from it. */
  counts: Counts;
  entries: number;
  softwareCycles: number;
  /** The words that the CPU passes in and reads back. */
  argumentWords: number;
}

/** Why a region is no candidate, as a phrase that follows its name. */
export function whyNotCandidate(time: SoftwareTime, region: number): string | undefined {
  const { kind } = time.program.regions[region];
  if (kind === 'root' || kind === 'function') return 'is not a block, a loop or a branch';
  const forbidden = forbiddenReason(time.program, region);
  return forbidden ?? (regionEntries(time.program, time.counts, region) === 0 ? 'never runs' : undefined);
}

function countArgumentWords(program: Program, blocks: readonly number[], loops: ReadonlySet<number>): number {
  const { operations, accesses } = program;
  const isLoop = program.blocks[blocks[0]].loop !== null && loops.has(program.blocks[blocks[0]].loop ?? -1);
  // What the entry block merges or receives is worked out by the CPU, unless it is the loop's own state.
  const isGiven = (id: number): boolean =>
    ['argument', 'alloca'].includes(operations[id].opcode) ||
    (!isLoop && operations[id].opcode === 'phi' && operations[id].block === blocks[0]);
  const inside = new Set(operationsIn(program, blocks).filter((id) => !isGiven(id)));
  const crossing = new Set<number>();
  const pointers = new Set<string>();
  for (const id of inside) {
    const { operands, addressOnly, accesses: [access] = [] } = operations[id];
    if (addressOnly) continue;
    const isStream = access !== undefined && accesses[access].strides.length > 0;
    if (isStream) pointers.add(accesses[access].base);
    for (const operand of operands.slice(isStream ? 1 : 0)) {
      if (typeof operand === 'number' && !inside.has(operand)) crossing.add(operand);
    }
    if (
      traitsOf(program)
        .usersOf(id)
        .some((user) => !inside.has(user))
    )
      crossing.add(id);
  }
  return pointers.size + sum(crossing, (id) => Math.ceil(bitsOf(operations[id].type) / 32));
}

function describeKernel(time: SoftwareTime, region: number): Kernel {
  const { program } = time;
  const { blocks: own, function: owner } = program.regions[region];
  const members = new Set(own);
  const callees = allCallees(program, own).sort((a, b) => a - b);
  const blocksOf = (functions: number[]): number[] =>
    functions.flatMap((id) => indicesOf(program.functions[id].blocks));
  const modules = callees.filter((id) => !traitsOf(program).isInlined(id));
  const loops = [
    ...indicesOf(program.functions[owner].loops).filter((loop) =>
      program.loops[loop].blocks.every((block) => members.has(block)),
    ),
    ...modules.flatMap((id) => indicesOf(program.functions[id].loops)),
  ];
  const contextGroups = time.counts
    .contextsOf(owner)
    .map((id) => [id, ...contextsCalledFrom(program, id, members)]);
  const counts = new Counts(program, contextGroups.flat());
  const entries = regionEntries(program, counts, region);
  const accesses = accessesIn(program, [...own, ...blocksOf(callees)]).sort((a, b) => a - b);
  const arrays = findArrays(program, {
    function: owner,
    accesses,
    loops: new Set(loops),
    counts,
    entries,
    contextGroups,
  });
  return {
    program,
    region,
    callees,
    blocks: [...own, ...blocksOf(modules)],
    loops,
    accesses,
    arrays,
    arrayOf: new Map(arrays.flatMap((array) => array.accesses.map((access) => [access, array] as const))),
    counts,
    entries,
    softwareCycles: time.regionCycles(region),
    argumentWords: countArgumentWords(program, own, new Set(loops)),
  };
}

const kernels = new WeakMap<SoftwareTime, Map<number, Kernel>>();

export function kernelOf(time: SoftwareTime, region: number): Kernel {
  return cached(
    cached(kernels, time, () => new Map()),
    region,
    () => describeKernel(time, region),
  );
}

/** A stream can run ahead of its loop, unless the loop reads back what it writes. */
export function canDecouple({ program, loops }: Kernel, access: number): boolean {
  const [stride] = program.accesses[access].strides;
  if (!stride || stride.bytes === 0 || !loops.includes(stride.loop)) return false;
  return !program.loops[stride.loop].dependences.some(
    (edge) => edge.kind === 'flow' && (edge.from === access || edge.to === access),
  );
}

/** Banks need regular accesses; a table that is only read can be copied instead. */
export const canPartition = (array: KernelArray): boolean => array.isRegular || !array.isWritten;
