import { type ExecutedInstruction, type Run, runsOf } from '../model/instruction-runs';
import { isCast } from '../model/opcode';
import type { Opcode, Operand, Program } from '../model/program';
import type { Technology } from '../model/technology';
import { softwareTimeOf } from './software-time';

const EFFECTS: Partial<Record<Opcode, ExecutedInstruction['effect']>> = {
  ...{ load: 'load', store: 'store', branch: 'branch', switch: 'branch' },
  ...{ call: 'system', opaque: 'system', copy: 'system', return: 'system', unreachable: 'system' },
};

/** The executed IR as runs. Values are registers; phis, casts and constant addresses are no instructions. */
export function runsOfProgram({ program, technology }: { program: Program; technology: Technology }): Run[] {
  const { counts } = softwareTimeOf(program, technology, 'main');
  const { operations, blocks, functions } = program;
  const isInstruction = (id: number): boolean => {
    const { opcode, scales } = operations[id];
    return !['argument', 'alloca', 'phi'].includes(opcode) && !isCast(opcode) && scales?.length !== 0;
  };
  // A phi stands for its inputs, so that a dependence survives a run that goes on into its block.
  const registersOf = (operands: readonly Operand[], seen = new Set<number>()): number[] =>
    operands.flatMap((operand) => {
      if (typeof operand !== 'number' || seen.has(operand)) return [];
      seen.add(operand);
      return isInstruction(operand) ? [operand] : registersOf(operations[operand].operands, seen);
    });

  const ran = [...blocks.keys()].filter((block) => counts.block(block) > 0);
  const ids = ran.flatMap((block) => blocks[block].operations.filter(isInstruction));
  const indices = new Map(ids.map((id, index) => [id, index]));
  const instructions = ids.map((id, index): ExecutedInstruction => {
    const { opcode, operands, block, line, name } = operations[id];
    const successors = blocks[block].successors.filter((other) => counts.block(other) > 0);
    const isLast = blocks[block].operations.at(-1) === id;
    const following =
      successors.length === 1 ? blocks[successors[0]].operations.find(isInstruction) : undefined;
    const effect = EFFECTS[opcode];
    return {
      opcode: (opcode === 'elementary' || opcode === 'round' ? (name ?? opcode) : opcode).toUpperCase(),
      place: `${functions[blocks[block].function].name}:${line || (blocks[block].lines[0] ?? '')}`,
      reads: registersOf(operands),
      writes: [id],
      effect,
      count: counts.block(block),
      next: effect === 'system' ? null : isLast ? (indices.get(following ?? -1) ?? null) : index + 1,
    };
  });
  return runsOf(instructions);
}
