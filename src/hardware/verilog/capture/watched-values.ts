import type { LoweredFunction } from '../../../compiler/lower';
import type { DataflowNode } from '../../../model/dataflow';
import { bitsOf } from '../../../model/opcode';
import type { Operand, Program } from '../../../model/program';
import { directCallees, indicesOf, operationsIn } from '../../../model/program-queries';
import { cached, smallest } from '../../../search/collections';
import { reachable } from '../../../search/graph';
import { interpretNode, type Value } from '../../dataflow/interpret';
import type { Exit } from '../accelerator/context';
import { literalSignal } from '../accelerator/values';
import { bitsOfValue, literalOf } from '../signal';
import { allocatedBytes, type ProbePlan } from './probes';
import type { CaptureRequest, Invocation, Recording } from './recorder';

/** The callees' local arrays lie below this address, which the profiled program's memory never reaches. */
export const WORKSPACE_END = 0xf000_0000;

/**
 * Knows how to get a region's values out of the run. The model moves invariants out of loops and the program
 * does not, so one that the program has yet to make is worked out from its operands.
 */
export class WatchedValues {
  /** Where each local array of a callee lies, in a stack that every call leaves as it is. */
  readonly homes = new Map<number, number>();
  private readonly home: LoweredFunction;

  constructor(
    private readonly request: CaptureRequest,
    private readonly lowered: readonly LoweredFunction[],
    private readonly unmoved: Pick<Program, 'operations'>,
    private readonly plan: ProbePlan,
  ) {
    const { program, region, callees } = request.kernel;
    const { blocks, function: owner } = program.regions[region];
    this.home = lowered[owner];
    const called = callees.flatMap((id) => indicesOf(program.functions[id].blocks));
    for (const block of [...blocks, ...called]) for (const set of [plan.traced, plan.marked]) set.add(block);
    for (const block of blocks) for (const next of program.blocks[block].successors) plan.marked.add(next);
    this.layOutLocals();

    const watch = (key: number | string): number => cached(plan.slots, key, () => plan.slots.size + 1);
    const roots = [...request.given, ...request.results].filter((id) => !this.homes.has(id));
    const watched = reachable(roots, (id) =>
      this.isMoved(id) && !this.precedes(id)
        ? program.operations[id].operands.filter((operand) => typeof operand === 'number')
        : [],
    );
    const atEntry = cached(plan.entries, blocks[0], () => new Set<number>());
    for (const id of watched) {
      watch(id);
      (this.precedes(id) ? atEntry : plan.atDefinition).add(id);
    }
    for (const id of [...watched, ...operationsIn(program, [...blocks, ...called])])
      for (const operand of program.operations[id].operands)
        if (typeof operand === 'object' && 'global' in operand) watch(operand.global);
  }

  /** At the end of an invocation. */
  read(
    recording: Recording,
    exit: Exit,
    values: BigUint64Array,
    memory: WebAssembly.Memory,
  ): Pick<Invocation, 'given' | 'results' | 'globals'> {
    const { kernel, given, results } = this.request;
    const { operations, functions, regions } = kernel.program;
    const { first } = functions[this.home.id].blocks;
    const slot = (key: number | string, from = values): bigint => from[this.plan.slots.get(key) ?? 0];
    const hasRun = (id: number): boolean =>
      (recording.contexts.get(this.home.id)?.blockCounts[this.unmoved.operations[id].block - first] ?? 0) > 0;

    const valueOf = (operand: Operand, type: string): bigint => {
      if (typeof operand !== 'number')
        return 'global' in operand
          ? slot(operand.global) + BigInt(operand.offset)
          : (literalOf(literalSignal(operand.constant, type)) ?? 0n);
      const isKnown = !this.isMoved(operand) || this.precedes(operand) || hasRun(operand);
      return BigInt.asUintN(bitsOf(operations[operand].type), isKnown ? slot(operand) : workOut(operand));
    };
    const workOut = (id: number): bigint => {
      const {
        opcode,
        type,
        operandType = type,
        operands,
        scales = [],
        offset = 0,
        accesses = [],
      } = operations[id];
      if (opcode === 'address')
        return scales.reduce(
          (total, scale, at) => total + BigInt(scale) * valueOf(operands[at + 1], 'i32'),
          valueOf(operands[0], 'ptr') + BigInt(offset),
        );
      if (opcode === 'load') {
        const [address, { bytes }] = [
          Number(BigInt.asUintN(32, valueOf(operands[0], 'ptr'))),
          kernel.program.accesses[accesses[0]],
        ];
        if (address + 8 > memory.buffer.byteLength) return 0n;
        recording.trace.touch(address, bytes, false);
        return new DataView(memory.buffer).getBigUint64(address, true);
      }
      const typed = operands.map((operand) =>
        numberOf(
          valueOf(operand, operandType),
          typeof operand === 'number' ? operations[operand].type : operandType,
        ),
      );
      const { name } = operations[id];
      const node = {
        opcode,
        type,
        operandType,
        name: opcode === 'bitcast' ? undefined : name,
      } as DataflowNode;
      return bitsOfValue(
        interpretNode({ nodes: [node], edges: [] }, 0, typed, () => 0n, 0),
        type,
      );
    };
    const startOf = (id: number): bigint => {
      const { opcode, block, type } = operations[id];
      const isState = opcode === 'phi' && block === regions[kernel.region].blocks[0];
      const home = this.homes.get(id);
      return home !== undefined
        ? BigInt(home)
        : isState
          ? BigInt.asUintN(bitsOf(type), slot(id, recording.opening))
          : valueOf(id, type);
    };
    const isSettled = (id: number): boolean =>
      this.home.flow.dominators.dominates(operations[id].block - first, exit.from - first);
    const names = [...this.plan.slots.keys()].filter((key) => typeof key === 'string');
    return {
      given: new Map(given.map((id) => [id, startOf(id)])),
      results: new Map(results.filter(isSettled).map((id) => [id, valueOf(id, operations[id].type)])),
      globals: new Map(names.map((name) => [name, slot(name)])),
    };
  }

  private isMoved(id: number): boolean {
    return this.unmoved.operations[id].block !== this.request.kernel.program.operations[id].block;
  }

  /** Whether the program has made a value by the time that it enters the region. */
  private precedes(id: number): boolean {
    const { program, region } = this.request.kernel;
    const [entry] = program.regions[region].blocks;
    const { first } = program.functions[this.home.id].blocks;
    const { block, opcode } = this.unmoved.operations[id];
    return (
      opcode === 'argument' ||
      (block !== entry && this.home.flow.dominators.dominates(block - first, entry - first))
    );
  }

  private layOutLocals(): void {
    const { program, callees } = this.request.kernel;
    const bottoms = new Map<number, number>();
    const bottomOf = (id: number): number =>
      cached(bottoms, id, () => {
        const callers = callees.filter((other) =>
          directCallees(program, indicesOf(program.functions[other].blocks)).includes(id),
        );
        let bottom = smallest(callers, bottomOf, WORKSPACE_END);
        for (const [instruction, { id: alloca, draft }] of this.lowered[id].operationOf) {
          if (draft.opcode !== 'alloca') continue;
          bottom -= 16 * Math.ceil(allocatedBytes(this.lowered[id].module, instruction) / 16);
          this.homes.set(alloca, bottom);
        }
        return bottom;
      });
    callees.forEach(bottomOf);
  }
}

export function numberOf(bits: bigint, type: string): Value {
  if (type === 'f32') return new Float32Array(Uint32Array.of(Number(BigInt.asUintN(32, bits))).buffer)[0];
  return type === 'f64' ? new Float64Array(BigUint64Array.of(bits).buffer)[0] : bits;
}
