import type { DataflowNode } from '../../model/dataflow';
import type { PureOpcode, ValueType } from '../../model/opcode';
import type { Operand, Operation, Program } from '../../model/program';
import { indicesOf } from '../../model/program-queries';
import { cached } from '../../search/collections';
import { reachable } from '../../search/graph';
import { traitsOf } from '../loop-traits';
import type { Condition, GraphBuilder } from './graph-builder';

/** What differs between a block, an iteration and an inlined call while their operations become nodes. */
export interface Frame {
  values: Map<number, number>;
  inlined: boolean;
  /** The node for a value that was computed before these blocks. */
  outside(operation: number): number;
  /** Adds a load, a store, a copy or a call that is not inlined, and returns its result. */
  memory(operation: Operation, operands: number[], condition: Condition, inlined: boolean): number;
}

/** An edge that leaves the flattened blocks or returns to their first. */
export interface Departure {
  from: number;
  /** -1 for a return. */
  to: number;
  condition: Condition;
}

const LITERALS: Record<string, number> = { true: 1, false: 0, null: 0, undef: 0, poison: 0 };

/** LLVM prints a floating-point constant that has no short decimal form as the bits of a double. */
export function literalValue(text: string): number {
  if (!/^0x[0-9A-F]+$/.test(text)) return LITERALS[text] ?? Number(text);
  return new Float64Array(BigUint64Array.of(BigInt(text)).buffer)[0];
}

/** If-conversion: turns acyclic control flow, and the small functions that it calls, into dataflow. */
export class Flattener {
  /** What each constant stands for, since a node holds neither a 64-bit literal nor a global's offset. */
  readonly constants = new Map<number, Operand>();
  private readonly equivalents = new Map<string, boolean>();

  constructor(
    private readonly program: Program,
    private readonly builder: GraphBuilder,
    private readonly inlinesCalls = true,
  ) {}

  valueOf(operand: Operand, frame: Frame, type = 'i32'): number {
    if (typeof operand === 'number') return frame.values.get(operand) ?? frame.outside(operand);
    const node = this.constantFor(operand, type);
    this.constants.set(node, operand);
    return node;
  }

  private constantFor(operand: Exclude<Operand, number>, type: ValueType): number {
    if ('global' in operand) {
      const { global: name, offset } = operand;
      return this.builder.named(`@${name}+${offset}`, { opcode: 'constant', type: 'ptr', name });
    }
    const value = literalValue(operand.constant);
    return type.startsWith('f') || Number.isSafeInteger(value)
      ? this.builder.constant(value, type)
      : this.builder.named(`${type} ${operand.constant}`, { opcode: 'constant', type, value });
  }

  /** The type that a literal takes as one of an operation's operands. */
  private operandTypeOf(
    { opcode, type, operandType = type, callee }: Operation,
    position: number,
  ): ValueType {
    if (callee !== undefined)
      return this.program.operations[this.program.functions[callee].parameters[position]]?.type ?? 'i32';
    if (opcode === 'copy' || (position === 0 && (opcode === 'load' || opcode === 'store'))) return 'ptr';
    return opcode === 'select' && position === 0 ? 'i1' : operandType;
  }

  /** The value of a phi, given the conditions under which control arrives from each block. */
  merge({ operands, incoming = [], type }: Operation, arrivals: readonly Departure[], frame: Frame): number {
    const choices = arrivals.map(({ from, condition }) => ({
      condition,
      value: this.valueOf(operands[incoming.indexOf(from)], frame, type),
    }));
    return choices
      .slice(0, -1)
      .reduceRight(
        (rest, { condition, value }) => this.builder.select(condition, value, rest, type),
        choices[choices.length - 1].value,
      );
  }

  /**
   * Adds `blocks`, which are in reverse postorder. With `alwaysStays`, a controller decides when they
   * stop, so the edges that leave them do not count.
   */
  flatten(blocks: readonly number[], frame: Frame, entry: Condition, alwaysStays: boolean): Departure[] {
    const inside = new Set(blocks);
    const arrivals = new Map<number, Departure[]>();
    const conditions = new Map<number, Condition>();
    const departures: Departure[] = [];
    const targetsOf = (block: number): number[] =>
      this.program.blocks[block].successors.filter((target) => !alwaysStays || inside.has(target));

    for (const block of blocks) {
      const arriving = arrivals.get(block) ?? [];
      const twin =
        arriving.length > 1
          ? blocks.find((other) => other < block && this.runTogether(other, block, blocks, targetsOf))
          : undefined;
      const own = (): Condition =>
        arriving.map((edge) => edge.condition).reduce((a, b) => this.builder.or(a, b));
      const condition =
        block === blocks[0] ? entry : twin === undefined ? own() : (conditions.get(twin) ?? null);
      conditions.set(block, condition);

      const { operations } = this.program.blocks[block];
      for (const id of operations.slice(0, -1)) {
        const operation = this.program.operations[id];
        if (operation.addressOnly || ['argument', 'alloca'].includes(operation.opcode)) continue;
        if (operation.opcode !== 'phi') frame.values.set(id, this.add(operation, frame, condition));
        else if (block !== blocks[0]) frame.values.set(id, this.merge(operation, arriving, frame));
      }
      const targets = new Set(targetsOf(block));
      if (targets.size === 0) departures.push({ from: block, to: -1, condition });
      for (const to of targets) {
        const edge = {
          from: block,
          to,
          condition: targets.size > 1 ? this.builder.and(condition, this.takes(block, to, frame)) : condition,
        };
        (inside.has(to) && to !== blocks[0] ? cached(arrivals, to, () => []) : departures).push(edge);
      }
    }
    return departures;
  }

  /** Whether `later` runs exactly when `earlier` does, so that it needs no condition of its own. */
  private runTogether(
    earlier: number,
    later: number,
    blocks: readonly number[],
    targetsOf: (block: number) => number[],
  ): boolean {
    return cached(this.equivalents, `${earlier} ${later}`, () => {
      const isOnward = (target: number): boolean => target !== blocks[0] && blocks.includes(target);
      const avoiding = (start: number, wall: number): number[] => [
        ...reachable([start], (block) => (block === wall ? [] : targetsOf(block).filter(isOnward))),
      ];
      const escapes = (block: number): boolean =>
        block !== later && (targetsOf(block).length === 0 || !targetsOf(block).every(isOnward));
      return !avoiding(blocks[0], earlier).includes(later) && !avoiding(earlier, later).some(escapes);
    });
  }

  private takes(block: number, target: number, frame: Frame): Condition {
    const { operations, successors } = this.program.blocks[block];
    const {
      opcode,
      operands,
      line,
      operandType = 'i1',
    } = this.program.operations[operations[operations.length - 1]];
    const value = this.valueOf(operands[0], frame, operandType);
    if (opcode === 'branch') return target === successors[0] ? value : this.builder.not(value);
    const isDefault = target === successors[0];
    const matches = successors.flatMap((successor, position) =>
      position > 0 && (successor === target) !== isDefault
        ? this.builder.pure({ opcode: 'icmp', name: 'eq', type: 'i1', operandType, line }, [
            value,
            this.valueOf(operands[position], frame, operandType),
          ])
        : [],
    );
    const any = matches.reduce((a, b) => this.builder.or(a, b) ?? a);
    return isDefault ? this.builder.not(any) : any;
  }

  private add(operation: Operation, frame: Frame, condition: Condition): number {
    const { opcode, type, operandType, name, line, callee, accesses, scales = [] } = operation;
    const isStream = accesses !== undefined && this.program.accesses[accesses[0]].strides.length > 0;
    const operands = operation.operands.flatMap((operand, position) =>
      isStream && position === 0 ? [] : this.valueOf(operand, frame, this.operandTypeOf(operation, position)),
    );
    if (callee !== undefined && this.inlinesCalls && traitsOf(this.program).isInlined(callee))
      return this.inline(callee, type, operands, frame, condition);
    if (accesses || opcode === 'call' || opcode === 'opaque')
      return frame.memory(operation, operands, condition, frame.inlined);
    if (opcode === 'address') {
      // The constant part goes into the memory port's own adder, as in a CPU's load instruction.
      const base = this.builder.pure({ opcode: 'bitcast', type, name: `+${operation.offset}` }, [
        operands[0],
      ]);
      return scales.reduce((address, scale, index) => {
        const scaled = this.builder.pure({ opcode: 'mul', type: 'i32', line }, [
          operands[index + 1],
          this.builder.constant(scale),
        ]);
        return this.builder.pure({ opcode: 'add', type, line }, [address, scaled]);
      }, base);
    }
    const isNamed = ['icmp', 'fcmp', 'round', 'elementary'].includes(opcode);
    const node: DataflowNode = {
      opcode: opcode as PureOpcode,
      type,
      operandType,
      name: isNamed ? name : undefined,
      line,
    };
    return this.builder.pure(node, operands);
  }

  private inline(
    callee: number,
    type: ValueType,
    operands: number[],
    caller: Frame,
    condition: Condition,
  ): number {
    const { parameters, blocks } = this.program.functions[callee];
    const values = new Map(
      parameters.slice(0, operands.length).map((parameter, position) => [parameter, operands[position]]),
    );
    const frame = { ...caller, values, inlined: true };
    let result = this.builder.constant(0);
    let returned = false;
    for (const departure of this.flatten(indicesOf(blocks), frame, condition, false)) {
      const [value] =
        this.program.operations[this.program.blocks[departure.from].operations.at(-1) ?? 0].operands;
      if (value === undefined) continue;
      const node = this.valueOf(value, frame, type);
      result = returned
        ? this.builder.select(departure.condition, node, result, this.builder.nodes[node].type)
        : node;
      returned = true;
    }
    return result;
  }
}
