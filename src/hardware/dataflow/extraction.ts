import type { DataflowNode } from '../../model/dataflow';
import type { Operation, Program } from '../../model/program';
import { accessesIn, allCallees, indicesOf } from '../../model/program-queries';
import { traitsOf } from '../loop-traits';
import { mayAlias } from './aliasing';
import { type Departure, Flattener, type Frame } from './flatten';
import { GraphBuilder } from './graph-builder';
import type { MemoryEvent } from './memory-order';

/** Iterations of an outer loop that run side by side. */
export interface Lanes {
  loop: number;
  count: number;
}

/** An operation's result, or the register that holds an address (named by its first access), in one lane. */
export type Variable = ({ operation: number } | { held: number }) & { lane: number };

/** What an input stands for: a variable, or how far an induction variable moves in some iterations. */
export type Origin = Variable | { stepsOf: number; iterations: number; lane: number };

/** Which lane, and which of the unrolled iterations, something belongs to. */
export interface Instance {
  lane: number;
  copy: number;
}

/**
 * Shared by the lanes and unrolled copies that go into one graph. It also notes what ties the graph to the
 * program, by the builder's node numbers, for whoever builds the hardware.
 */
export class Extraction {
  readonly builder = new GraphBuilder();
  readonly flattener: Flattener;
  readonly origins = new Map<number, Origin>();
  /** The loads, stores and calls. */
  readonly effects = new Map<number, Instance & { operation: Operation }>();
  /** The values that later code reads. Of a loop's, those of the copy that comes last count. */
  readonly results: { variable: Variable; copy: number; node: number }[] = [];
  /** When each store to a held address happens. */
  readonly heldStores: (Instance & { held: number; condition: number | null })[] = [];
  /** The ways out of a loop that its datapath decides on. */
  readonly exits: (Departure & { lane: number })[] = [];
  private readonly varying: ReadonlySet<number>;
  private readonly stores: number[];
  private readonly hasBarrier: boolean;

  constructor(
    private readonly program: Program,
    private readonly blocks: readonly number[],
    private readonly lanes: Lanes | null,
    inlinesCalls = true,
  ) {
    const traits = traitsOf(program);
    this.flattener = new Flattener(program, this.builder, inlinesCalls);
    this.varying = (lanes && traits.laneValues(lanes.loop)) ?? new Set();
    const called = allCallees(program, blocks);
    const everything = [
      ...blocks,
      ...called.flatMap((callee) => indicesOf(program.functions[callee].blocks)),
    ];
    this.stores = accessesIn(program, everything).filter((id) => program.accesses[id].kind === 'store');
    this.hasBarrier = !called.every((callee) => traits.isInlined(callee));
  }

  /** Lanes share a value unless it differs between them. */
  laneOf(operation: number, lane: number): number {
    return this.varying.has(operation) ? lane : 0;
  }

  inputFrom(origin: Origin, node: Omit<DataflowNode, 'opcode'>): number {
    const index = this.builder.named(JSON.stringify(origin), { opcode: 'input', ...node });
    this.origins.set(index, origin);
    return index;
  }

  /** A value from outside the graph. */
  input(operation: number, lane: number): number {
    const { type, name } = this.program.operations[operation];
    return this.inputFrom({ operation, lane: this.laneOf(operation, lane) }, { type, name });
  }

  frame(lane: number, copy: number, events: MemoryEvent[]): Frame {
    return {
      values: new Map(),
      inlined: false,
      outside: (id) => this.input(id, lane),
      memory: (operation, operands, condition, inlined) => {
        const { opcode, accesses = [], line, callee } = operation;
        const type = opcode === 'store' ? (operation.operandType ?? 'i32') : operation.type;
        const access = opcode === 'load' || opcode === 'store' ? accesses[0] : undefined;
        const name = callee === undefined ? operation.name : this.program.functions[callee].name;
        const node: DataflowNode =
          access === undefined
            ? { opcode: 'call', type, name, line }
            : {
                opcode: this.program.accesses[access].kind,
                type,
                name: this.program.accesses[access].array,
                line,
                access,
              };
        const isShared = access !== undefined && opcode === 'load' && this.isReadOnly(access, inlined);
        const guard = opcode === 'load' || condition === null ? [] : [condition];
        const index = isShared
          ? this.builder.named(this.addressKey(access, operands, lane, copy), node, operands)
          : this.builder.add(node, [...operands, ...guard]);
        if (!this.effects.has(index)) this.effects.set(index, { operation, lane, copy });
        if (opcode !== 'load') this.builder.keep(index);
        if (!isShared) events.push({ node: index, access, copy, inlined });
        return index;
      },
    };
  }

  /** Whether code outside these blocks reads a value. A counter's next value belongs to the controller. */
  isLiveOut(id: number, alsoPhis: boolean): boolean {
    const { operations, loops, blocks } = this.program;
    return traitsOf(this.program)
      .usersOf(id)
      .some((user) => {
        const { block, opcode, addressOnly } = operations[user];
        const { inductions = [], blocks: members = [] } = loops[blocks[block].loop ?? -1] ?? {};
        if (inductions.includes(user) && members.includes(operations[id].block)) return false;
        return addressOnly === true || !this.blocks.includes(block) || (alsoPhis && opcode === 'phi');
      });
  }

  /** Notes that `node` gives an operation's value to later code, unless an earlier lane already does. */
  addResult(operation: number, { lane, copy }: Instance, node: number): void {
    if (this.laneOf(operation, lane) === lane)
      this.results.push({ variable: { operation, lane }, copy, node });
  }

  private isReadOnly(access: number, inlined: boolean): boolean {
    return !this.hasBarrier && !this.stores.some((store) => mayAlias(this.program, store, access, inlined));
  }

  /** Equal for loads of the same address, so that lanes and copies share them. */
  private addressKey(access: number, operands: number[], lane: number, copy: number): string {
    const { family, offset, strides, operation, bytes } = this.program.accesses[access];
    if (strides.length === 0) return `load ${bytes} ${operands[0]}`;
    const perLane = this.varying.has(operation)
      ? (strides.find(({ loop }) => loop === this.lanes?.loop)?.bytes ?? null)
      : 0;
    const perCopy = strides[0].bytes;
    const known = offset + lane * (perLane ?? 0) + copy * (perCopy ?? 0);
    return `stream ${family} ${known} ${perLane === null ? lane : 0} ${perCopy === null ? copy : 0}`;
  }
}
