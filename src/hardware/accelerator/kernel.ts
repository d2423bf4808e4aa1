import { bitsOf } from '../../model/opcode';
import type { Access, Program } from '../../model/program';
import {
  accessesIn,
  allCallees,
  contextsCalledFrom,
  Counts,
  indicesOf,
  operationsIn,
  regionEntries,
} from '../../model/program-queries';
import { cached, sum } from '../../search/collections';
import { mayAlias } from '../dataflow/aliasing';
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
  /** Those of them that need a register of their own, as results and a loop's first state do not. */
  argumentRegisters: number;
}

function countArguments(
  program: Program,
  blocks: readonly number[],
  called: readonly number[],
  isLoop: boolean,
): Pick<Kernel, 'argumentWords' | 'argumentRegisters'> {
  const { operations } = program;
  // What the entry block merges or receives is worked out by the CPU, unless it is the loop's own state.
  const isState = (id: number): boolean =>
    operations[id].opcode === 'phi' && operations[id].block === blocks[0];
  const isGiven = (id: number): boolean =>
    ['argument', 'alloca'].includes(operations[id].opcode) || (!isLoop && isState(id));
  const own = new Set(operationsIn(program, blocks).filter((id) => !isGiven(id)));
  const inside = new Set([
    ...own,
    ...operationsIn(program, called).filter((id) => operations[id].opcode !== 'alloca'),
  ]);
  const [given, inPlace] = [new Set<number | string>(), new Set<number | string>()];
  for (const id of inside) {
    for (const operand of operations[id].operands) {
      const key = typeof operand === 'number' ? operand : 'global' in operand ? operand.global : null;
      if (key !== null && !inside.has(key as number)) (isState(id) ? inPlace : given).add(key);
    }
    if (
      own.has(id) &&
      !operations[id].addressOnly &&
      traitsOf(program)
        .usersOf(id)
        .some((user) => !own.has(user))
    )
      inPlace.add(id);
  }
  const wordsIn = (keys: Set<number | string>): number =>
    sum(keys, (key) => (typeof key === 'string' ? 1 : Math.ceil(bitsOf(operations[key].type) / 32)));
  return { argumentWords: wordsIn(given) + wordsIn(inPlace), argumentRegisters: wordsIn(given) };
}

function describeKernel(time: SoftwareTime, region: number): Kernel {
  const { program } = time;
  const { blocks: own, function: owner, kind } = program.regions[region];
  const members = new Set(own);
  const callees = allCallees(program, own).sort((a, b) => a - b);
  const blocksOf = (functions: number[]): number[] =>
    functions.flatMap((id) => indicesOf(program.functions[id].blocks));
  const modules = callees.filter((id) => !traitsOf(program).isInlined(id));
  const loops = [
    ...indicesOf(program.functions[owner].loops).filter(
      (loop) => kind !== 'block' && program.loops[loop].blocks.every((block) => members.has(block)),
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
    ...countArguments(program, own, blocksOf(callees), kind === 'loop'),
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

const hazards = new WeakMap<Access, boolean>();

/** Whether a load may need what was stored earlier in the same iteration, or by a callee. */
function followsStore(program: Program, access: number): boolean {
  const load = program.accesses[access];
  return cached(hazards, load, () => {
    const { blocks } = program.loops[load.strides[0].loop];
    const own = accessesIn(
      program,
      blocks.toSorted((a, b) => a - b),
    );
    const called = allCallees(program, blocks).flatMap((id) => indicesOf(program.functions[id].accesses));
    return [...own.slice(0, own.indexOf(access)), ...called].some((other) => {
      const { kind, family, offset } = program.accesses[other];
      const isNeighbour = family === load.family && Math.abs(offset - load.offset) >= load.bytes;
      return kind === 'store' && !isNeighbour && mayAlias(program, other, access);
    });
  });
}

/** A stream can run ahead of its loop, unless the loop reads back what it writes. */
export function canDecouple({ program, loops }: Kernel, access: number): boolean {
  const {
    strides: [stride],
    kind,
  } = program.accesses[access];
  if (!stride || stride.bytes === 0 || !loops.includes(stride.loop)) return false;
  if (kind === 'load' && followsStore(program, access)) return false;
  return !program.loops[stride.loop].dependences.some(
    (edge) => edge.kind === 'flow' && (edge.from === access || edge.to === access),
  );
}

/** Banks need regular accesses; a table that is only read can be copied instead. */
export const canPartition = (array: KernelArray): boolean => array.isRegular || !array.isWritten;
