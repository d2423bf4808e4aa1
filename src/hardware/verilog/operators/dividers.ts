import { indent } from '../signal';
import { FloatFormat, normalise, ZEROS } from './float-format';
import type { OperatorDesign, Stage } from './stages';

const repeatedly = (times: number, step: string): string =>
  `for (step = 0; step < ${times}; step = step + 1) begin\n${indent(step)}\nend`;

/** Restoring division of the magnitudes. */
export function integerDivider(bits: number): OperatorDesign {
  return {
    name: `int${bits}_divide`,
    summary: `The quotient or the remainder of integers of ${bits} bits.`,
    inputs: { a: bits, b: bits, is_signed: 1, wants_remainder: 1 },
    steps: bits,
    stages(total, each): Stage[] {
      // The dividend leaves `digits` at the top as the quotient enters at the bottom.
      const state = { wants_remainder: 1, negative: 1, divisor: bits, remainder: bits, digits: total };
      const [signA, signB] = ['a', 'b'].map((x) => `(is_signed && ${x}[${bits - 1}])`);
      return [
        {
          name: 'prepare',
          gives: state,
          body: `
negative = wants_remainder ? ${signA} : ${signA} != ${signB} && b != 0;
if ${signA} a = -a;
divisor = ${signB} ? -b : b;
digits = a;
remainder = 0;`,
        },
        {
          name: 'divide',
          gives: state,
          locals: { step: 8, raised: bits + 1, difference: bits + 2 },
          body: repeatedly(
            each,
            `raised = {remainder, digits[${total - 1}]};
difference = raised - divisor;
remainder = difference[${bits + 1}] ? raised : difference;
digits = {digits, !difference[${bits + 1}]};`,
          ),
        },
        {
          name: 'conclude',
          gives: { y: bits },
          body: 'y = wants_remainder ? remainder : digits;\nif (negative) y = -y;',
        },
      ];
    },
  };
}

/** Division and square root are one restoring recurrence, and differ in what they try to subtract. */
export function floatDivider(bits: number): OperatorDesign {
  const format = new FloatFormat(bits);
  const { sign, isNan, isSpecial, isZero, exponentOf, significandOf, fraction, bias } = format;
  return {
    name: `float${bits}_divide`,
    summary: `IEEE 754 binary${bits} division, or the square root of a.`,
    inputs: { a: bits, b: bits, is_root: 1 },
    steps: format.unrounded,
    stages(total, each): Stage[] {
      // All have total - 1 bits after the point.
      const digits = { divisor: fraction + 1, remainder: total + 2, quotient: total, weight: total };
      const state = { is_root: 1, ...format.outline(), ...digits };
      const padding = total - 1 - fraction;
      return [
        {
          name: 'prepare',
          gives: state,
          locals: { dividend: fraction + 1, ...ZEROS },
          body: `
dividend = ${significandOf('a')};
${normalise('dividend', fraction + 1)}
exponent = ${exponentOf('a')} - zeros + ${bias};
divisor = ${significandOf('b')};
${normalise('divisor', fraction + 1)}
remainder = {dividend, ${padding}'d0};
quotient = 0;
weight = {1'b1, ${total - 1}'d0};
if (is_root) begin
  sign = ${sign('a')};
  infinite = ${isSpecial('a')};
  nan = ${isNan('a')} || sign && !(${isZero('a')});
  if (exponent[0]) remainder = remainder << 1;
  exponent = exponent >> 1;
end else begin
  sign = ${sign('a')} != ${sign('b')};
  infinite = ${isSpecial('a')} || ${isZero('b')};
  nan = ${isNan('a')} || ${isNan('b')} || ${isSpecial('a')} && ${isSpecial('b')} || ${isZero('a')} && ${isZero('b')};
  if (${isSpecial('b')}) remainder = 0;
  exponent = exponent - ${exponentOf('b')} + zeros;
end`,
        },
        {
          name: 'divide',
          gives: state,
          locals: { step: 8, difference: total + 3 },
          body: repeatedly(
            each,
            `difference = remainder - (is_root ? {quotient, 1'b0} | weight : {divisor, ${padding}'d0});
if (!difference[${total + 2}]) begin
  remainder = difference;
  quotient = quotient | weight;
end
remainder = remainder << 1;
weight = weight >> 1;`,
          ),
        },
        format.round(
          `digits = {quotient, remainder != 0};
if (!digits[${total}]) begin
  digits = digits << 1;
  exponent = exponent - 1;
end
${format.narrow('digits', total + 1)}
${format.denormalise()}`,
          { digits: total + 1, significand: format.unrounded },
        ),
      ];
    },
  };
}
