import { atom, atomsOf, constant, plus, type Polynomial, times } from '../../../compiler/analysis/polynomial';
import { bitsOf, isCast, type ValueType } from '../../../model/opcode';
import type { Operand } from '../../../model/program';
import { cached } from '../../../search/collections';
import { lanesAround } from '../../accelerator/units';
import type { Variable } from '../../dataflow/extraction';
import { literalValue } from '../../dataflow/flatten';
import { traitsOf } from '../../loop-traits';
import type { Part } from '../circuit';
import { combinational, scaledTerms, sumOf } from '../operators/expressions';
import { bitsOfValue, identifier, literal, type Namer, resize, type Signal, Unsupported } from '../signal';
import type { Context } from './context';
import { nameOfValue } from './describe';

/** From where a value is seen. */
export interface View {
  name: Namer;
  lane: number;
  /** What this loop computes from its counters is worked out afresh, as it will be `ahead` iterations on. */
  loop?: number;
  ahead?: number;
}

/** Addresses that differ by a constant share their base. */
export interface Address {
  base: Signal;
  offset: number;
}

export function literalSignal(text: string, type: ValueType): Signal {
  if (/^-?\d+$/.test(text) && !type.startsWith('f')) return literal(BigInt(text), bitsOf(type));
  const value = literalValue(text);
  if (Number.isNaN(value) && !text.startsWith('0x')) throw new Unsupported(`uses the constant ${text}`);
  return literal(bitsOfValue(value, type), bitsOf(type));
}

/**
 * The variables of one controller, and the arithmetic that it does on them by itself: loop counters,
 * their tests, and stream addresses. These are in no dataflow graph.
 */
export class Values {
  /** The operations whose results have a register. */
  readonly stored = new Set<number>();
  private readonly registers = new Map<string, Signal>();
  private readonly atoms = new Map<string, Signal>();

  constructor(
    private readonly context: Context,
    readonly part: Part,
    /** Whether the CPU passes an operation's result in. */
    readonly isGiven: (operation: number) => boolean,
  ) {}

  /** How many lanes have a value of their own. */
  lanesOf(operation: number): number {
    const { kernel, configuration, program } = this.context;
    const lanes = lanesAround(kernel, configuration.loops, program.operations[operation].block);
    return lanes && traitsOf(program).laneValues(lanes.loop)?.has(operation) ? lanes.count : 1;
  }

  /** Makes an argument's register the one that an operation's variable lives in. */
  adopt(operation: number): void {
    this.registers.set(`${operation} 0`, this.context.argument({ operation }));
  }

  register(variable: Variable): Signal {
    const { operations, accesses } = this.context.program;
    const suffix = variable.lane > 0 ? `_lane${variable.lane}` : '';
    if ('held' in variable) {
      const { array, operation } = accesses[variable.held];
      const { type, operandType = type } = operations[operation];
      const declare = (): Signal => this.part.reg(`${identifier(array)}_held${suffix}`, bitsOf(operandType));
      return cached(this.registers, `held ${variable.held} ${variable.lane}`, declare);
    }
    const { operation } = variable;
    if (this.isGiven(operation)) return this.context.argument({ operation });
    const lane = this.lanesOf(operation) > 1 ? variable.lane : 0;
    return cached(this.registers, `${operation} ${lane}`, () =>
      this.part.reg(
        nameOfValue(this.context.program, operation) + (lane > 0 ? suffix : ''),
        bitsOf(operations[operation].type),
      ),
    );
  }

  signal(operand: Operand, type: ValueType, view: View): Signal {
    if (typeof operand !== 'number' && 'constant' in operand) return literalSignal(operand.constant, type);
    return this.print(this.expand(operand, bitsOf(type), view), bitsOf(type), view.name);
  }

  address(access: number, view: View): Address {
    const whole = this.addressOf(access, view);
    const offset = whole.get('') ?? 0;
    return { base: this.print(plus(whole, constant(-offset)), 32, view.name, 'pointer'), offset };
  }

  /** How far an access moves in some iterations of its loop. */
  stride(access: number, iterations: number, view: View): Signal {
    const [near, far] = [0, iterations].map((ahead) => this.addressOf(access, { ...view, ahead }));
    return this.print(plus(far, near, -1), 32, view.name, 'stride');
  }

  /** How far an induction variable moves in some iterations. */
  steps(phi: number, iterations: number, view: View): Signal {
    const bits = bitsOf(this.context.program.operations[phi].type);
    return this.print(plus(constant(0), this.stepOf(phi, bits, view), iterations), bits, view.name, 'steps');
  }

  /** Whether a counted loop goes on at its test. */
  stays(view: View & { loop: number }): string {
    const { blocks, operations, loops } = this.context.program;
    const members = loops[view.loop].blocks;
    const exiting =
      members.find((block) => blocks[block].successors.some((to) => !members.includes(to))) ?? 0;
    const test = operations[blocks[exiting].operations.at(-1) ?? 0].operands[0] as number;
    const { name, operands, operandType = 'i32' } = operations[test];
    const sides = (): Signal[] => operands.map((side) => this.signal(side, operandType, view));
    const { text } = this.isWorkedOut(test, view)
      ? combinational({ opcode: 'icmp', type: 'i1', name }, sides(), (code, bits) =>
          view.name(code, bits, 'test'),
        )
      : this.register({ operation: test, lane: 0 });
    return members.includes(blocks[exiting].successors[0]) ? text : `!${text}`;
  }

  private addressOf(access: number, view: View): Polynomial {
    const { operation, strides } = this.context.program.accesses[access];
    return this.expand(this.context.program.operations[operation].operands[0], 32, {
      ...view,
      loop: strides[0].loop,
    });
  }

  private isWorkedOut(id: number, { loop }: View): boolean {
    const { operations, loops } = this.context.program;
    if (this.isGiven(id)) return false;
    return !this.stored.has(id) || (loop !== undefined && loops[loop].blocks.includes(operations[id].block));
  }

  private atomOf(signal: Signal): Polynomial {
    this.atoms.set(signal.text, signal);
    return atom(signal.text);
  }

  private stepOf(phi: number, bits: number, { name, lane }: View): Polynomial {
    const { operations, blocks, loops } = this.context.program;
    const { block, operands, incoming = [] } = operations[phi];
    const view = { name, lane, loop: blocks[block].loop ?? 0 };
    const next = operands[incoming.findIndex((from) => loops[view.loop].blocks.includes(from))];
    const start = this.atomOf(this.register({ operation: phi, lane: this.isLaneCounter(phi) ? 0 : lane }));
    return plus(this.expand(next, bits, view, phi), start, -1);
  }

  /** The lanes of an unrolled outer loop share its counters, each a step further on. */
  isLaneCounter(phi: number): boolean {
    const { kernel, configuration, program } = this.context;
    const lanes = lanesAround(kernel, configuration.loops, program.operations[phi].block);
    return lanes !== null && program.loops[lanes.loop].inductions.includes(phi);
  }

  private expandPhi(id: number, bits: number, view: View, stepping?: number): Polynomial {
    const { operations, blocks, loops } = this.context.program;
    const { block, operands } = operations[id];
    const { loop } = blocks[block];
    // Where paths merge inside a counter's step, every one of them adds the same.
    if (loop === null || loops[loop].header !== block) {
      if (this.isWorkedOut(id, view)) return this.expand(operands[0], bits, view, stepping);
    }
    const isShared = this.isLaneCounter(id);
    const start = this.atomOf(this.register({ operation: id, lane: isShared ? 0 : view.lane }));
    const ahead = (loop === view.loop ? (view.ahead ?? 0) : 0) + (isShared ? view.lane : 0);
    return ahead === 0 || id === stepping ? start : plus(start, this.stepOf(id, bits, view), ahead);
  }

  private expand(operand: Operand, bits: number, view: View, stepping?: number): Polynomial {
    const { program } = this.context;
    if (typeof operand !== 'number') {
      if ('global' in operand)
        return plus(this.atomOf(this.context.argument({ global: operand.global })), constant(operand.offset));
      const value = literalValue(operand.constant);
      return Number.isSafeInteger(value)
        ? constant(value)
        : this.atomOf(literalSignal(operand.constant, `i${bits}`));
    }
    const operation = program.operations[operand];
    const { opcode, operands, type, operandType = type, scales = [], offset = 0, line } = operation;
    if (opcode === 'phi' && !this.isGiven(operand)) return this.expandPhi(operand, bits, view, stepping);
    if (!this.isWorkedOut(operand, view))
      return this.atomOf(this.register({ operation: operand, lane: view.lane }));
    const side = (position: number, width = bits): Polynomial =>
      this.expand(operands[position], width, view, stepping);
    const fixed =
      typeof operands[1] === 'object' && 'constant' in operands[1] ? Number(operands[1].constant) : NaN;
    if (opcode === 'add' || opcode === 'sub') return plus(side(0), side(1), opcode === 'add' ? 1 : -1);
    if (opcode === 'mul') return times(side(0), side(1));
    if (opcode === 'shl' && fixed >= 0) return times(side(0), constant(2 ** fixed));
    if (opcode === 'xor' && fixed === -1) return plus(constant(-1), side(0), -1);
    if (opcode === 'address')
      return scales.reduce(
        (total, scale, index) => plus(total, side(index + 1), scale),
        plus(side(0), constant(offset)),
      );
    if (!isCast(opcode))
      throw new Unsupported(`counts or steps an address by way of ${opcode} (line ${line})`);
    const from = bitsOf(operandType);
    if (bits <= from) return side(0);
    const narrow = this.print(side(0, from), from, view.name);
    return this.atomOf(combinational({ opcode: opcode as 'zext', type }, [narrow], view.name));
  }

  private print(polynomial: Polynomial, bits: number, name: Namer, hint = 'count'): Signal {
    const factorOf = (text: string): Signal => resize(name, this.atoms.get(text) ?? { text, bits }, bits);
    const [[only, coefficient] = ['', 0]] = polynomial;
    if (polynomial.size <= 1 && only === '') return literal(coefficient, bits);
    if (polynomial.size === 1 && coefficient === 1 && atomsOf(only).length === 1) return factorOf(only);
    const terms = [...polynomial]
      .sort(([a], [b]) => (a < b ? 1 : -1))
      .flatMap(([monomial, factor]) => {
        if (monomial === '') return `${factor < 0 ? '-' : '+'} ${literal(Math.abs(factor), bits).text}`;
        const factors = atomsOf(monomial).map((text) => factorOf(text).text);
        const product = factors.length > 1 ? name(factors.join(' * '), bits, 'product').text : factors[0];
        return scaledTerms(product, BigInt.asIntN(bits, BigInt(factor)));
      });
    return name(sumOf(terms), bits, hint);
  }
}
