import type { DataflowGraph, DataflowNode } from '../../model/dataflow';
import type { Operation, Program } from '../../model/program';
import { operationsIn } from '../../model/program-queries';
import { cached, range } from '../../search/collections';
import { dividesEvenly, endsInCountedTest } from '../counted-loops';
import { traitsOf } from '../loop-traits';
import { Extraction, type Lanes } from './extraction';
import { type MemoryEvent, orderAcrossIterations, orderWithinIterations } from './memory-order';

const typeOf = ({ operandType, type }: Operation): string => operandType ?? type;

export function extractBlock(
  program: Program,
  block: number,
  lanes: Lanes | null = null,
  inlinesCalls = true,
): Extraction {
  const extraction = new Extraction(program, [block], lanes, inlinesCalls);
  const [exitValue] = program.operations[program.blocks[block].operations.at(-1) ?? 0].operands;
  const decisive = endsInCountedTest(program, block) ? undefined : exitValue;
  for (const lane of range(lanes?.count ?? 1)) {
    const events: MemoryEvent[] = [];
    const frame = extraction.frame(lane, 0, events);
    extraction.flattener.flatten([block], frame, null, true);
    for (const [id, node] of frame.values) {
      if (id !== decisive && !extraction.isLiveOut(id, true)) continue;
      extraction.builder.output(node);
      extraction.addResult(id, { lane, copy: 0 }, node);
    }
    orderWithinIterations(program, extraction.builder, events);
  }
  return extraction;
}

export const blockGraph = (...what: Parameters<typeof extractBlock>): DataflowGraph =>
  extractBlock(...what).builder.finish();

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
  const test = traitsOf(program).testOf(id);
  const phis = operationsIn(program, [loop.header]).filter(
    (phi) => program.operations[phi].opcode === 'phi' && !program.operations[phi].addressOnly,
  );
  const scalars = phis.filter((phi) => !loop.inductions.includes(phi));
  const groups = traitsOf(program).heldGroups(id);
  const heldAtStart = groups.map(([access]) =>
    extraction.inputFrom(
      { held: access, lane },
      { type: typeOf(program.operations[program.accesses[access].operation]) },
    ),
  );
  const held = [...heldAtStart];
  let scalarValues = scalars.map((phi) => extraction.input(phi, lane));
  const events: MemoryEvent[] = [];
  const firstExit = extraction.exits.length;

  for (const copy of range(copies)) {
    const frame = extraction.frame(lane, copy, events);
    const { memory } = frame;
    frame.memory = (operation, operands, condition, inlined) => {
      const group = groups.findIndex((members) => members.includes(operation.accesses?.[0] ?? -1));
      if (group < 0) return memory(operation, operands, condition, inlined);
      if (operation.opcode === 'store') {
        held[group] = builder.select(condition, operands[0], held[group], typeOf(operation));
        extraction.heldStores.push({ held: groups[group][0], lane, copy, condition });
        if (condition !== null) builder.keep(condition);
      }
      return held[group];
    };
    scalars.forEach((phi, position) => frame.values.set(phi, scalarValues[position]));
    for (const phi of copy === 0 ? [] : phis.filter((other) => loop.inductions.includes(other))) {
      const { type } = program.operations[phi];
      const origin = { stepsOf: phi, iterations: copy, lane: extraction.laneOf(phi, lane) };
      const operands = [extraction.input(phi, lane), extraction.inputFrom(origin, { type })];
      frame.values.set(phi, builder.pure({ opcode: 'add', type }, operands));
    }
    const departures = flattener.flatten(loop.blocks, frame, null, test !== null);
    const latches = departures.filter(({ to }) => to === loop.header);
    scalarValues = scalars.map((phi) => flattener.merge(program.operations[phi], latches, frame));
    extraction.exits.push(
      ...departures.filter(({ to }) => to !== loop.header).map((exit) => ({ ...exit, lane })),
    );

    if (copy < copies - 1 && dividesEvenly(program, id, copies)) continue;
    // A loop that tests at its top leaves only what it carries into the iteration that it does not make.
    const left = test === 'top' ? scalars.map((phi, at) => [phi, scalarValues[at]] as const) : frame.values;
    for (const [value, node] of left) {
      if (loop.inductions.includes(value) || !extraction.isLiveOut(value, false)) continue;
      // What is carried already has a register.
      if (scalars.includes(value)) builder.keep(node);
      else builder.output(node);
      extraction.addResult(value, { lane, copy }, node);
    }
    held.forEach((node, group) => {
      if (node === heldAtStart[group]) return;
      builder.keep(node);
      extraction.results.push({ variable: { held: groups[group][0], lane }, copy, node });
    });
  }

  const starts = [...scalars.map((phi) => extraction.input(phi, lane)), ...heldAtStart];
  [...scalarValues, ...held].forEach((value, position) => {
    if (value !== starts[position]) builder.carry(starts[position], value);
    builder.keep(value);
  });
  orderWithinIterations(program, builder, events);
  orderAcrossIterations(program, builder, events, id, copies);
  // Nothing touches memory until the previous iteration is known to have stayed in the loop.
  for (const exit of extraction.exits.slice(firstExit).flatMap(({ condition }) => condition ?? [])) {
    builder.keep(exit);
    builder.nodes.forEach(({ access }, node) => access !== undefined && builder.order(exit, node, 1));
  }
}

/** One pass through a flat loop, unrolled `copies` times. */
export function extractIteration(
  program: Program,
  loop: number,
  copies = 1,
  lanes: Lanes | null = null,
): Extraction {
  const extraction = new Extraction(program, program.loops[loop].blocks, lanes);
  for (const lane of range(lanes?.count ?? 1)) addIterations(program, extraction, loop, lane, copies);
  return extraction;
}

export const iterationGraph = (...what: Parameters<typeof extractIteration>): DataflowGraph =>
  extractIteration(...what).builder.finish();

export interface HeldAccess {
  /** The first access of its group. */
  held: number;
  access: number;
  lane: number;
  /** One load serves every lane. */
  isShared: boolean;
}

/** The loads before a flat loop, or the stores after it, of the addresses that it holds in registers. */
export function heldAccesses(
  program: Program,
  loop: number,
  kind: 'load' | 'store',
  lanes: Lanes | null,
): HeldAccess[] {
  const traits = traitsOf(program);
  return traits.heldGroups(loop).flatMap((group) => {
    const access = group.find((id) => program.accesses[id].kind === kind);
    if (access === undefined) return [];
    const varies = lanes && traits.laneValues(lanes.loop)?.has(program.accesses[access].operation);
    return range(varies ? lanes.count : 1).map((lane) => ({
      held: group[0],
      access,
      lane,
      isShared: !varies,
    }));
  });
}

/** One node for each of `heldAccesses`. */
export function heldGraph(...what: Parameters<typeof heldAccesses>): DataflowGraph {
  const [program, , kind] = what;
  const nodes = heldAccesses(...what).map(({ access }): DataflowNode => {
    const { array, operation } = program.accesses[access];
    const { line } = program.operations[operation];
    return { opcode: kind, type: typeOf(program.operations[operation]), name: array, line, access };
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
