import { range } from '../../../search/collections';
import { bitsFor } from '../signal';
import type { Fields, Stage } from './stages';

/** An IEEE 754 binary format, with the pieces of Verilog that its operators have in common. */
export class FloatFormat {
  readonly fraction: number;
  readonly field: number;
  readonly bias: number;
  /** A biased exponent in two's complement, with room for overflow and underflow. */
  readonly exponent: number;
  /** Before rounding: the leading bit, the fraction, a guard bit and a sticky bit. */
  readonly unrounded: number;

  constructor(readonly bits: number) {
    this.fraction = bits === 32 ? 23 : 52;
    this.field = bits - 1 - this.fraction;
    this.bias = 2 ** (this.field - 1) - 1;
    this.exponent = this.field + 2;
    this.unrounded = this.fraction + 3;
  }

  sign = (x: string): string => `${x}[${this.bits - 1}]`;
  magnitude = (x: string): string => `${x}[${this.bits - 2}:0]`;
  isZero = (x: string): string => `${this.magnitude(x)} == 0`;
  /** Infinite, or not a number. */
  isSpecial = (x: string): string => `(&${this.fieldOf(x)})`;
  isNan = (x: string): string => `${this.isSpecial(x)} && ${x}[${this.fraction - 1}:0] != 0`;
  exponentOf = (x: string): string => `(${this.fieldOf(x)} | ${this.fieldOf(x)} == 0)`;
  significandOf = (x: string): string => `{${this.fieldOf(x)} != 0, ${x}[${this.fraction - 1}:0]}`;

  /** What every operator knows of its result before it has the digits. */
  outline(exponent = this.exponent): Fields {
    return { nan: 1, infinite: 1, sign: 1, exponent };
  }

  /** Keeps the top of `wide` as the significand, with all the rest in its sticky bit. */
  narrow(wide: string, bits: number): string {
    const rest = bits - this.unrounded;
    return rest > 0
      ? `significand = {${wide}[${bits - 1}:${rest + 1}], ${wide}[${rest}:0] != 0};`
      : `significand = ${wide};\nsignificand = significand << ${-rest};`;
  }

  /** Shifts a result that is too small for a normal number. */
  denormalise(exponent = this.exponent): string {
    return `if (exponent[${exponent - 1}] || exponent == 0) begin
  exponent = 1 - exponent;
  ${stickyShift('significand', this.unrounded, 'exponent')}
  exponent = 1;
end`;
  }

  /** To nearest, ties to even. A NaN is the canonical one, as on RISC-V. */
  round(before = '', locals: Fields = {}): Stage {
    const { bits, field, fraction } = this;
    const leading = `significand[${fraction + 2}]`;
    const ones = `{${field}{1'b1}}`;
    return {
      name: 'round',
      gives: { y: bits },
      locals,
      body: `${before}
y = {1'b0, ${leading} ? exponent[${field - 1}:0] : ${field}'d0, significand[${fraction + 1}:2]};
y = y + (significand[1] && (significand[0] || significand[2]));
if (infinite || ${leading} && exponent >= ${2 ** field - 1}) y = {1'b0, ${ones}, ${fraction}'d0};
y[${bits - 1}] = sign;
if (nan) y = {1'b0, ${ones}, 1'b1, ${fraction - 1}'d0};`,
    };
  }

  private fieldOf(x: string): string {
    return `${x}[${this.bits - 2}:${this.fraction}]`;
  }
}

/** A right shift that keeps, in the lowest bit, whether anything was lost. */
export const stickyShift = (x: string, bits: number, amount: string): string =>
  `${x} = (${x} >> ${amount}) | (|(${x} & ~({${bits}{1'b1}} << ${amount})));`;

/** Shifts the leading one of `x` to its top, by a distance that is left in `zeros` and stays below `limit`. */
export function normalise(x: string, bits: number, limit?: string): string {
  const steps = range(bitsFor(bits - 1))
    .reverse()
    .map((level) => {
      const step = 2 ** level;
      const allowed = limit ? ` && (zeros | ${step}) < ${limit}` : '';
      return `if (${x}[${bits - 1}:${bits - step}] == 0${allowed}) begin ${x} = ${x} << ${step}; zeros[${level}] = 1; end`;
    });
  return ['zeros = 0;', ...steps].join('\n');
}

export const ZEROS: Fields = { zeros: 7 };
