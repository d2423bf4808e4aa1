import { bitsOf, isCast, isPowerOfTwo } from '../model/opcode';
import type { Operation, Program } from '../model/program';
import { accessesIn, contextIndex, contextsCalledFrom, Counts } from '../model/program-queries';
import type { InstructionClass, Technology } from '../model/technology';
import { cached, sum } from '../search/collections';
import { reachable } from '../search/graph';
import { traitsOf } from './loop-traits';

type Instructions = [InstructionClass, number][];

/** Operations with no instruction of their own in RV32IMFD, as the ALU instructions that do them. */
const ALU_SEQUENCES: Record<string, number> = {
  ...{ select: 2, abs: 3, smin: 2, smax: 2, umin: 2, umax: 2, fshl: 3, fshr: 3 },
  ...{ bswap: 10, bitreverse: 20, ctpop: 12, ctlz: 16, cttz: 16 },
};

const FREE = ['argument', 'alloca', 'phi', 'return', 'unreachable'];

/** The operand that decides whether an operation is cheap: a shift's amount, a factor, a divisor. */
function fixedOperand({ operands, opcode }: Operation): number | undefined {
  const operand = operands[opcode === 'fshl' || opcode === 'fshr' ? 2 : 1];
  return typeof operand === 'object' && 'constant' in operand ? Number(operand.constant) : undefined;
}

function instructionsFor(program: Program, id: number): Instructions {
  const operation = program.operations[id];
  const { opcode, type, operands, scales = [] } = operation;
  const words = type.startsWith('i') ? Math.ceil(bitsOf(type) / 32) : 1;
  if (operation.addressOnly || FREE.includes(opcode) || isCast(opcode)) return [];
  switch (opcode) {
    case 'address':
      return scales.flatMap((scale): Instructions => [
        ['alu', 1],
        [isPowerOfTwo(scale) ? 'alu' : 'multiply', Number(scale > 1)],
      ]);
    case 'icmp': {
      // RISC-V compares and branches in one instruction.
      const fused = traitsOf(program)
        .usersOf(id)
        .every((user) => program.operations[user].opcode === 'branch');
      return fused ? [] : [['alu', 1]];
    }
    case 'branch':
      return [['branch', operands.length]];
    case 'switch':
      return [['branch', Math.ceil(Math.log2(operands.length))]];
    case 'load':
    case 'store':
      return [[opcode, words]];
    case 'call':
    case 'copy':
      return [
        ['call', 1],
        ['alu', operands.length],
      ];
    case 'opaque':
      return [['libraryCall', 1]];
    case 'mul':
      return [['multiply', words * words]];
    case 'udiv':
    case 'urem':
    case 'sdiv':
    case 'srem': {
      const divisor = fixedOperand(operation);
      if (divisor === undefined) return [['divide', words * words]];
      const multiplies = isPowerOfTwo(divisor) ? 0 : opcode.endsWith('rem') ? 2 : 1;
      return [
        ['multiply', multiplies * words * words],
        ['alu', 3 * words],
      ];
    }
    case 'fadd':
    case 'fsub':
      return [['floatAdd', 1]];
    case 'fmul':
      return [['floatMultiply', 1]];
    case 'fdiv':
    case 'sqrt':
      return [[type === 'f64' ? 'floatDivide64' : 'floatDivide32', 1]];
    case 'elementary':
      return [['elementary', 1]];
    default: {
      const isFloating =
        opcode !== 'select' && [type, operation.operandType].some((name) => name?.startsWith('f'));
      return isFloating ? [['floatOther', 1]] : [['alu', words * (ALU_SEQUENCES[opcode] ?? 1)]];
    }
  }
}

/**
 * CPU cycles as counts × costs, over the calls of the function `top`. "main" is the whole run but for a
 * generated driver, and null takes in that too.
 */
export class SoftwareTime {
  readonly counts: Counts;
  readonly totalCycles: number;
  private readonly blockCosts = new Map<number, number>();
  private readonly contextCosts = new Map<number, number>();
  private readonly regionCosts = new Map<number, number>();

  constructor(
    readonly program: Program,
    private readonly cpu: Technology['cpu'],
    top: string | null,
  ) {
    const { contexts, functions, driver } = program;
    const roots = [...contexts.keys()].filter((id) => {
      const { name, file } = functions[contexts[id].function];
      return top === null || (top === 'main' ? file !== driver?.file : name === top);
    });
    const scope = reachable(roots, (id) => contextIndex(program).byParent.get(id) ?? []);
    this.counts = new Counts(program, scope);
    this.totalCycles = Math.max(
      1,
      sum(scope, (id) => this.contextCycles(id)),
    );
  }

  operationCycles(id: number): number {
    return sum(instructionsFor(this.program, id), ([kind, count]) => this.cpu.cycles[kind] * count);
  }

  /** A region's cycles, with those of the calls that it makes. */
  regionCycles(region: number): number {
    if (region === 0) return this.totalCycles;
    return cached(this.regionCosts, region, () => {
      const { blocks, function: owner } = this.program.regions[region];
      const members = new Set(blocks);
      return sum(this.counts.contextsOf(owner), (context) => {
        const called = contextsCalledFrom(this.program, context, members);
        return this.cyclesIn(context, blocks) + sum(called, (id) => this.contextCycles(id));
      });
    });
  }

  /** A block's own cycles, without its callees'. */
  blockCycles(block: number): number {
    return sum(this.counts.contextsOf(this.program.blocks[block].function), (context) =>
      this.cyclesIn(context, [block]),
    );
  }

  private contextCycles(context: number): number {
    const { functions, contexts, regions } = this.program;
    return cached(this.contextCosts, context, () =>
      this.cyclesIn(context, regions[functions[contexts[context].function].region].blocks),
    );
  }

  private cyclesIn(context: number, blocks: readonly number[]): number {
    const { blockCounts, copiedBytes, function: owner } = this.program.contexts[context];
    const { first } = this.program.functions[owner].blocks;
    const perWord = this.cpu.cycles.load + this.cpu.cycles.store;
    const copies = Object.entries(copiedBytes).filter(([id]) =>
      blocks.includes(this.program.operations[Number(id)].block),
    );
    return (
      sum(
        blocks,
        (block) => blockCounts[block - first] && blockCounts[block - first] * this.costOfBlock(block),
      ) + sum(copies, ([, bytes]) => Math.ceil(bytes / 4) * perWord)
    );
  }

  private costOfBlock(block: number): number {
    return cached(this.blockCosts, block, () => {
      const { program } = this;
      const { operations, loop } = program.blocks[block];
      const accesses = accessesIn(program, [block]).map((id) => ({ id, ...program.accesses[id] }));
      // A compiler steps one pointer for each stream, and keeps a value that the loop reloads in a register.
      const pointers = new Set(
        accesses
          .filter(({ strides }) => strides.length > 0 && strides[0].bytes !== 0)
          .map(({ family }) => family),
      );
      const held = loop === null ? [] : traitsOf(program).heldGroups(loop).flat();
      const spared = accesses
        .filter(({ id, kind }) => kind === 'load' && held.includes(id))
        .map(({ operation }) => operation);
      const executed = operations.filter((id) => !spared.includes(id));
      return sum(executed, (id) => this.operationCycles(id)) + pointers.size * this.cpu.cycles.alu;
    });
  }
}

const timesByProgram = new WeakMap<Program, WeakMap<Technology, Map<string, SoftwareTime>>>();

export function softwareTimeOf(program: Program, technology: Technology, top: string): SoftwareTime {
  const byTop = cached(
    cached(timesByProgram, program, () => new WeakMap()),
    technology,
    () => new Map(),
  );
  return cached(byTop, top, () => new SoftwareTime(program, technology.cpu, top));
}
