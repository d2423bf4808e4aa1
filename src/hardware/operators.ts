import type { DataflowNode } from '../model/dataflow';
import { bitsOf, isCast, isConversion, isPowerOfTwo } from '../model/opcode';
import type { OperatorKind, Technology } from '../model/technology';
import { cached, leastBy } from '../search/collections';

/** An operator at some width. `count` of them work in series, as a multiplication by 10 needs one adder. */
export interface OperatorUse {
  kind: OperatorKind;
  bits: number;
  count: number;
}

/** The additions in a multiplication by a constant, in signed-digit form. */
export function additionsFor(factor: number): number {
  const magnitude = BigInt(Math.abs(factor));
  return ((3n * magnitude) ^ magnitude).toString(2).replaceAll('0', '').length - Number(factor > 0);
}

const INTEGER_KINDS: Record<string, [OperatorKind, number]> = {
  ...Object.fromEntries(['add', 'sub', 'abs'].map((opcode) => [opcode, ['add', 1]])),
  ...Object.fromEntries(['smin', 'smax', 'umin', 'umax'].map((opcode) => [opcode, ['compare', 2]])),
  ...Object.fromEntries(['ctpop', 'ctlz', 'cttz'].map((opcode) => [opcode, ['add', 2]])),
  ...{ fmin: ['compare', 2], fmax: ['compare', 2], select: ['select', 1] },
};

/** The operator that an operation needs, or null for plain wiring. `constant` is its second operand, if fixed. */
export function operatorFor(
  { opcode, type, operandType = type }: Pick<DataflowNode, 'type' | 'operandType'> & { opcode: string },
  constant: number | undefined,
): OperatorUse | null {
  const bits = bitsOf(type);
  const precision = type === 'f64' || operandType === 'f64' ? 64 : 32;
  const use = (kind: OperatorKind, count = 1, width = bits): OperatorUse | null =>
    count > 0 ? { kind, bits: width, count } : null;
  const fixed = Number.isSafeInteger(constant) ? constant : undefined;
  if (opcode in INTEGER_KINDS) return use(...INTEGER_KINDS[opcode]);
  if (isCast(opcode)) return null;
  if (isConversion(opcode) || opcode === 'round') return use(`floatConvert${precision}`, 1, precision);
  switch (opcode) {
    case 'icmp':
    case 'fcmp':
      return use('compare', 1, bitsOf(operandType));
    case 'and':
    case 'or':
      return constant === undefined ? use('logic') : null;
    case 'xor':
      return use('logic');
    case 'shl':
    case 'lshr':
    case 'ashr':
    case 'fshl':
    case 'fshr':
      return constant === undefined ? use('shift') : null;
    case 'mul':
      return fixed !== undefined && additionsFor(fixed) <= 3
        ? use('add', additionsFor(fixed))
        : use('multiply');
    case 'udiv':
    case 'urem':
    case 'sdiv':
    case 'srem':
      if (fixed === undefined) return use('divide');
      // By a constant: a shift with a sign correction, or a multiplication by the reciprocal.
      return isPowerOfTwo(fixed)
        ? use('add', Number(opcode[0] === 's'))
        : use('multiply', opcode.endsWith('rem') ? 2 : 1);
    case 'fadd':
    case 'fsub':
      return use(`floatAdd${precision}`);
    case 'fmul':
      return use(`floatMultiply${precision}`);
    case 'fdiv':
    case 'sqrt':
      return use(`floatDivide${precision}`);
    case 'elementary':
      return use(`elementary${precision}`);
    default:
      return null;
  }
}

/** These cost little more than the multiplexers that sharing them would take, so each use gets its own. */
const CHAINED: readonly OperatorKind[] = ['add', 'compare', 'logic', 'select', 'shift'];

export interface Operator {
  /** Names the unit where operations take turns on it. */
  resource?: string;
  /** 0 for a combinational operator, which chains with others inside a cycle. */
  cycles: number;
  delayPs: number;
  /** The cycles before it can start again. */
  occupancy: number;
  areaUm2: number;
  energyPj: number;
}

interface Bank {
  readonly areaUm2: number;
  readonly cycles: number;
  readonly wordPj: number;
}

/** A technology's operators, registers and memories at one clock. */
export class OperatorLibrary {
  readonly periodPs: number;
  private readonly operators = new Map<string, Operator>();
  private readonly banks = new Map<number, Bank>();
  private selectorUm2?: number;

  constructor(
    readonly technology: Technology,
    clockMhz: number,
  ) {
    this.periodPs = Math.round(1e6 / clockMhz);
  }

  operator(use: OperatorUse): Operator {
    return cached(this.operators, `${use.kind} ${use.bits} ${use.count}`, () => this.implement(use));
  }

  areaOf(kind: OperatorKind, bits: number): number {
    return this.operator({ kind, bits, count: 1 }).areaUm2;
  }

  registerUm2(bits: number): number {
    return bits * this.technology.registerUm2PerBit;
  }

  /** A multiplexer is a tree of two-way selectors. */
  multiplexerUm2(inputs: number, bits: number): number {
    return Math.max(0, inputs - 1) * bits * (this.selectorUm2 ??= this.areaOf('select', 1));
  }

  /** One single-ported bank: an SRAM, or registers where those are smaller. */
  memory(bytes: number): Bank {
    return cached(this.banks, bytes, () => this.implementBank(bytes));
  }

  private implementBank(bytes: number): Bank {
    const sizes = this.technology.sram.toSorted((a, b) => a.bytes - b.bytes);
    const upper = sizes.find((size) => size.bytes >= bytes);
    const lower = sizes.findLast((size) => size.bytes < bytes);
    const nearest = upper ?? sizes[sizes.length - 1];
    const sramUm2 =
      upper && lower
        ? lower.areaUm2 +
          ((upper.areaUm2 - lower.areaUm2) * (bytes - lower.bytes)) / (upper.bytes - lower.bytes)
        : nearest.areaUm2 * Math.max(1, bytes / nearest.bytes);
    const registersUm2 = this.registerUm2(8 * bytes) + this.multiplexerUm2(Math.ceil(bytes / 4), 32);
    return {
      areaUm2: Math.min(sramUm2, registersUm2),
      wordPj: nearest.readPj,
      cycles: Math.ceil((1000 * nearest.accessNs) / this.periodPs),
    };
  }

  private implement({ kind, bits, count }: OperatorUse): Operator {
    const { stages, pipelined, variants } = this.technology.operators[kind];
    const chains = CHAINED.includes(kind) && stages === 1;
    const smallestWithin = (ps: number): (typeof variants)[number] | undefined =>
      variants
        .filter(({ delayNs }) => 1000 * delayNs <= ps)
        .sort((a, b) => a.areaUm2 - b.areaUm2 || a.delayNs - b.delayNs)[0];
    // A chained operator leaves room in the cycle for a second one, where the library allows.
    const variant =
      (chains ? smallestWithin(this.periodPs / 2) : undefined) ??
      smallestWithin(this.periodPs) ??
      leastBy(variants, ({ delayNs }) => delayNs);
    const width = /\d$/.test(kind) ? 1 : bits / 32;
    const size = count * (kind === 'multiply' ? width ** 2 : width);
    const [areaUm2, energyPj] = [size * variant.areaUm2, size * variant.energyPj];
    const stagePs = Math.round(1000 * variant.delayNs);
    if (chains) {
      const delayPs = count * stagePs;
      const cycles = delayPs <= this.periodPs ? 0 : Math.ceil(delayPs / this.periodPs);
      return { cycles, delayPs, occupancy: 1, areaUm2, energyPj };
    }
    // A stage that is slower than the clock is cut into several.
    const cycles =
      count * Math.ceil(stages * (kind === 'divide' ? width : 1)) * Math.ceil(stagePs / this.periodPs);
    const resource = `${kind}${/\d$/.test(kind) ? '' : bits}${count > 1 ? ` ×${count}` : ''}`;
    return { resource, cycles, delayPs: 0, occupancy: pipelined ? 1 : cycles, areaUm2, energyPj };
  }
}
