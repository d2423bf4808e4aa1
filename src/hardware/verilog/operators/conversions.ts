import { FloatFormat, normalise, ZEROS } from './float-format';
import type { OperatorDesign, Stage } from './stages';

export function integerToFloat(from: number, bits: number): OperatorDesign {
  const format = new FloatFormat(bits);
  return {
    name: `int${from}_to_float${bits}`,
    summary: `Converts an integer of ${from} bits to IEEE 754 binary${bits}.`,
    inputs: { a: from, is_signed: 1 },
    stages: (): Stage[] => [
      {
        name: 'normalise',
        gives: { ...format.outline(format.field), significand: format.unrounded },
        locals: ZEROS,
        body: `
{nan, infinite} = 0;
sign = is_signed && a[${from - 1}];
if (sign) a = -a;
${normalise('a', from)}
exponent = ${format.bias + from - 1} - zeros;
${format.narrow('a', from)}`,
      },
      format.round(),
    ],
  };
}

/** C leaves a value out of range undefined; it saturates here, and a NaN gives 0. */
export function floatToInteger(from: number, bits: number): OperatorDesign {
  const format = new FloatFormat(from);
  const { fraction, bias, exponentOf } = format;
  return {
    name: `float${from}_to_int${bits}`,
    summary: `Converts IEEE 754 binary${from} to an integer of ${bits} bits, towards zero.`,
    inputs: { a: from, is_signed: 1 },
    stages: (): Stage[] => [
      {
        name: 'shift',
        gives: { is_signed: 1, sign: 1, overflows: 1, whole: bits },
        locals: { fixed: bits + fraction, distance: Math.log2(bits) },
        body: `
sign = ${format.sign('a')};
distance = ${exponentOf('a')} - ${bias};
fixed = ${format.significandOf('a')};
fixed = fixed << distance;
whole = fixed[${bits + fraction - 1}:${fraction}];
overflows = ${exponentOf('a')} + is_signed >= ${bias + bits};
if (${exponentOf('a')} < ${bias} || ${format.isNan('a')} || sign && !is_signed) {overflows, whole} = 0;`,
      },
      {
        name: 'negate',
        gives: { y: bits },
        body: `
y = sign ? -whole : whole;
if (overflows) y = {sign || !is_signed, {${bits - 1}{!sign}}};`,
      },
    ],
  };
}

export function floatToFloat(from: number, bits: number): OperatorDesign {
  const [source, target] = [new FloatFormat(from), new FloatFormat(bits)];
  const exponent = Math.max(source.exponent, target.exponent);
  const wide = source.fraction + 1;
  const widens = from < bits;
  return {
    name: `float${from}_to_float${bits}`,
    summary: `Converts IEEE 754 binary${from} to binary${bits}.`,
    inputs: { a: from },
    stages: (): Stage[] => [
      {
        name: 'unpack',
        gives: { ...target.outline(exponent), significand: target.unrounded },
        locals: { digits: wide, ...ZEROS },
        body: `
nan = ${source.isNan('a')};
infinite = ${source.isSpecial('a')};
sign = ${source.sign('a')};
exponent = ${source.exponentOf('a')} + ${target.bias} - ${source.bias};
digits = ${source.significandOf('a')};
${widens ? `${normalise('digits', wide)}\nexponent = exponent - zeros;` : ''}
${target.narrow('digits', wide)}
${widens ? '' : target.denormalise(exponent)}`,
      },
      target.round(),
    ],
  };
}
