import type { DataflowGraph, DataflowNode } from '../../model/dataflow';
import type { Operation, Program } from '../../model/program';
import { accessesIn, allCallees, indicesOf, operationsIn } from '../../model/program-queries';
import { cached, range } from '../../search/collections';
import { traitsOf } from '../loop-traits';
import { mayAlias } from './aliasing';
import { Flattener, type Frame } from './flatten';
import { type Condition, GraphBuilder } from './graph-builder';
import { type MemoryEvent, orderAcrossIterations, orderWithinIterations } from './memory-order';

/** Iterations of an outer loop that run side by side. */
export interface Lanes {
  loop: number;
  count: number;
}

/** Shared by the lanes and unrolled copies that go into one graph. */
class Extraction {
  readonly builder = new GraphBuilder();
  readonly flattener: Flattener;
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

  /** A value from outside the graph; lanes share it unless it differs between them. */
  input(id: number, lane: number): number {
    const { type, name } = this.program.operations[id];
    return this.builder.named(`in ${id} ${this.varying.has(id) ? lane : 0}`, { opcode: 'input', type, name });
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
        if (access !== undefined && opcode === 'load' && this.isReadOnly(access)) {
          return this.builder.named(this.addressKey(access, operands, lane, copy), node, operands);
        }
        const guard = opcode === 'load' || condition === null ? [] : [condition];
        const index = this.builder.add(node, [...operands, ...guard]);
        if (opcode !== 'load') this.builder.keep(index);
        events.push({ node: index, access, copy, inlined });
        return index;
      },
    };
  }

  /** Registers the values that code outside these blocks reads. Counters belong to the controller. */
  keepLiveOuts({ values }: Frame, alsoPhis: boolean): void {
    const { operations, loops, blocks } = this.program;
    const isOutside = (user: number): boolean => {
      const { block, opcode, addressOnly } = operations[user];
      const { loop } = blocks[block];
      if (loop !== null && loops[loop].inductions.includes(user)) return false;
      return addressOnly === true || !this.blocks.includes(block) || (alsoPhis && opcode === 'phi');
    };
    for (const [id, node] of values)
      if (traitsOf(this.program).usersOf(id).some(isOutside)) this.builder.output(node);
  }

  private isReadOnly(access: number): boolean {
    return !this.hasBarrier && !this.stores.some((store) => mayAlias(this.program, store, access));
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

/** Whether a block ends in its loop's counted test, which the loop's controller makes ahead of time. */
export function endsInCountedTest(program: Program, block: number): boolean {
  const { loop, successors } = program.blocks[block];
  return (
    loop !== null &&
    program.loops[loop].counted &&
    successors.some((target) => !program.loops[loop].blocks.includes(target))
  );
}

export function blockGraph(
  program: Program,
  block: number,
  lanes: Lanes | null = null,
  inlinesCalls = true,
): DataflowGraph {
  const extraction = new Extraction(program, [block], lanes, inlinesCalls);
  const [exitValue] = program.operations[program.blocks[block].operations.at(-1) ?? 0].operands;
  for (const lane of range(lanes?.count ?? 1)) {
    const events: MemoryEvent[] = [];
    const frame = extraction.frame(lane, 0, events);
    extraction.flattener.flatten([block], frame, null, true);
    extraction.keepLiveOuts(frame, true);
    if (exitValue !== undefined && !endsInCountedTest(program, block)) {
      extraction.builder.output(extraction.flattener.valueOf(exitValue, frame));
    }
    orderWithinIterations(program, extraction.builder, events);
  }
  return extraction.builder.finish();
}

/** One lane of a flat loop: `copies` iterations in a row, with held addresses turned into registers. */
function addIterations(
  program: Program,
  extraction: Extraction,
  id: number,
  lane: number,
  copies: number,
): void {
  const { builder, flattener } = extraction;
  const loop = program.loops[id];
  const phis = operationsIn(program, [loop.header]).filter(
    (phi) => program.operations[phi].opcode === 'phi' && !program.operations[phi].addressOnly,
  );
  const scalars = phis.filter((phi) => !loop.inductions.includes(phi));
  const groups = traitsOf(program).heldGroups(id);
  const typeOf = ({ operandType, type }: Operation): string => operandType ?? type;
  const heldAtStart = groups.map(([access]) =>
    builder.add({ opcode: 'input', type: typeOf(program.operations[program.accesses[access].operation]) }),
  );
  const held = [...heldAtStart];
  let scalarValues = scalars.map((phi) => extraction.input(phi, lane));
  const events: MemoryEvent[] = [];
  const exits: Condition[] = [];

  for (const copy of range(copies)) {
    const frame = extraction.frame(lane, copy, events);
    const { memory } = frame;
    frame.memory = (operation, operands, condition, inlined) => {
      const group = groups.findIndex((members) => members.includes(operation.accesses?.[0] ?? -1));
      if (group < 0) return memory(operation, operands, condition, inlined);
      if (operation.opcode === 'store')
        held[group] = builder.select(condition, operands[0], held[group], typeOf(operation));
      return held[group];
    };
    scalars.forEach((phi, position) => frame.values.set(phi, scalarValues[position]));
    for (const phi of copy === 0 ? [] : phis.filter((other) => loop.inductions.includes(other))) {
      const steps = builder.named(`steps ${phi} ${copy}`, {
        opcode: 'input',
        type: program.operations[phi].type,
      });
      frame.values.set(
        phi,
        builder.pure({ opcode: 'add', type: program.operations[phi].type }, [
          extraction.input(phi, lane),
          steps,
        ]),
      );
    }
    const departures = flattener.flatten(loop.blocks, frame, null, loop.counted);
    const latches = departures.filter(({ to }) => to === loop.header);
    scalarValues = scalars.map((phi) => flattener.merge(program.operations[phi], latches, frame));
    exits.push(...departures.filter(({ to }) => to !== loop.header).map(({ condition }) => condition));
    if (copy === copies - 1) extraction.keepLiveOuts(frame, false);
  }

  const starts = [...scalars.map((phi) => extraction.input(phi, lane)), ...heldAtStart];
  [...scalarValues, ...held].forEach((value, position) => {
    if (value !== starts[position]) builder.carry(starts[position], value);
    builder.keep(value);
  });
  orderWithinIterations(program, builder, events);
  orderAcrossIterations(program, builder, events, id, copies);
  // Nothing touches memory until the previous iteration is known to have stayed in the loop.
  for (const exit of exits.filter((condition) => condition !== null)) {
    builder.keep(exit);
    builder.nodes.forEach(({ access }, node) => access !== undefined && builder.order(exit, node, 1));
  }
}

/** The graph of one pass through a flat loop, unrolled `copies` times. */
export function iterationGraph(
  program: Program,
  loop: number,
  copies = 1,
  lanes: Lanes | null = null,
): DataflowGraph {
  const extraction = new Extraction(program, program.loops[loop].blocks, lanes);
  for (const lane of range(lanes?.count ?? 1)) addIterations(program, extraction, loop, lane, copies);
  return extraction.builder.finish();
}

/** The loads before a flat loop, or the stores after it, of the addresses that it holds in registers. */
export function heldGraph(
  program: Program,
  loop: number,
  kind: 'load' | 'store',
  lanes: Lanes | null,
): DataflowGraph {
  const members = traitsOf(program)
    .heldGroups(loop)
    .flatMap((group) => group.find((id) => program.accesses[id].kind === kind) ?? []);
  const nodes = members.flatMap((access) => {
    const { array, operation } = program.accesses[access];
    const { line, type, operandType = type } = program.operations[operation];
    const copies = lanes && traitsOf(program).laneValues(lanes.loop)?.has(operation) ? lanes.count : 1;
    return range(copies).map((): DataflowNode => ({
      opcode: kind,
      type: operandType,
      name: array,
      line,
      access,
    }));
  });
  return { nodes, edges: [] };
}

const graphsByProgram = new WeakMap<Program, Map<string, DataflowGraph>>();

/** Graphs do not depend on any knob, so one program builds each only once. */
export function cachedGraph(program: Program, key: string, build: () => DataflowGraph): DataflowGraph {
  return cached(
    cached(graphsByProgram, program, () => new Map()),
    key,
    build,
  );
}
