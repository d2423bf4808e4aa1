import type { Namer, Signal } from '../signal';
import { FloatFormat, normalise, stickyShift, ZEROS } from './float-format';
import type { OperatorDesign } from './stages';

export function floatAdder(bits: number): OperatorDesign {
  const format = new FloatFormat(bits);
  const { sign, magnitude, isNan, isSpecial, exponentOf, significandOf } = format;
  // A carry, the significand, and guard, round and sticky bits.
  const wide = format.fraction + 5;
  return {
    name: `float${bits}_add`,
    summary: `IEEE 754 binary${bits} addition.`,
    inputs: { a: bits, b: bits },
    stages: () => [
      {
        name: 'align',
        gives: { ...format.outline(format.field), subtracts: 1, upper: wide, lower: wide },
        locals: { larger: bits, smaller: bits, distance: format.field },
        body: `
{larger, smaller} = ${magnitude('a')} < ${magnitude('b')} ? {b, a} : {a, b};
subtracts = ${sign('a')} != ${sign('b')};
infinite = ${isSpecial('larger')};
nan = ${isNan('larger')} || subtracts && ${isSpecial('smaller')};
sign = ${sign('larger')};
exponent = ${exponentOf('larger')};
distance = exponent - ${exponentOf('smaller')};
upper = {${significandOf('larger')}, 3'd0};
lower = {${significandOf('smaller')}, 3'd0};
${stickyShift('lower', wide, 'distance')}`,
      },
      {
        name: 'add',
        gives: { ...format.outline(format.field), significand: format.unrounded },
        locals: { total: wide, ...ZEROS },
        body: `
total = upper + (subtracts ? ~lower : lower) + subtracts;
if (subtracts && total == 0) sign = 0;
exponent = exponent + 1;
${normalise('total', wide, 'exponent')}
exponent = exponent - zeros;
${format.narrow('total', wide)}`,
      },
      format.round(),
    ],
  };
}

export function floatMultiplier(bits: number): OperatorDesign {
  const format = new FloatFormat(bits);
  const { sign, isNan, isSpecial, isZero, exponentOf, significandOf } = format;
  const wide = 2 * format.fraction + 2;
  return {
    name: `float${bits}_multiply`,
    summary: `IEEE 754 binary${bits} multiplication.`,
    inputs: { a: bits, b: bits },
    stages: () => [
      {
        name: 'multiply',
        gives: { ...format.outline(), product: wide },
        body: `
infinite = ${isSpecial('a')} || ${isSpecial('b')};
nan = ${isNan('a')} || ${isNan('b')} || infinite && (${isZero('a')} || ${isZero('b')});
sign = ${sign('a')} != ${sign('b')};
exponent = ${exponentOf('a')} + ${exponentOf('b')} - ${format.bias - 1};
product = ${significandOf('a')} * ${significandOf('b')};`,
      },
      {
        name: 'normalise',
        gives: { ...format.outline(), significand: format.unrounded },
        locals: ZEROS,
        body: `${normalise('product', wide)}\nexponent = exponent - zeros;\n${format.narrow('product', wide)}`,
      },
      format.round(format.denormalise()),
    ],
  };
}

function orderOf(
  a: Signal,
  b: Signal,
  name: Namer,
): Record<'unordered' | 'zeros' | 'below' | 'x' | 'y', string> {
  const { sign, magnitude, isNan, isZero } = new FloatFormat(a.bits);
  const [x, y] = [a, b].map(({ text, bits }) => (/^\w+$/.test(text) ? text : name(text, bits).text));
  const sameSign = `${x} != ${y} && (${magnitude(x)} < ${magnitude(y)}) != ${sign(x)}`;
  return {
    x,
    y,
    unordered: name(`${isNan(x)} || ${isNan(y)}`, 1, 'unordered').text,
    zeros: name(`${isZero(x)} && ${isZero(y)}`, 1, 'both_zero').text,
    // Here -0 is below +0.
    below: name(`${sign(x)} != ${sign(y)} ? ${sign(x)} : ${sameSign}`, 1, 'below').text,
  };
}

/** One of LLVM's predicates, such as `olt`; undefined for any other word. */
export function compareFloats(predicate: string, a: Signal, b: Signal, name: Namer): string | undefined {
  const { x, y, unordered, zeros, below } = orderOf(a, b, name);
  if (predicate === 'ord' || predicate === 'uno') return predicate === 'uno' ? unordered : `!${unordered}`;
  const [less, equal] = [`(${below} && !${zeros})`, `(${x} == ${y} || ${zeros})`];
  const relations: Partial<Record<string, string>> = {
    ...{ eq: equal, lt: less, le: `(${below} || ${equal})` },
    ...{ ne: `!${equal}`, ge: `!${less}`, gt: `!(${below} || ${equal})` },
  };
  const holds = relations[predicate.slice(1)];
  return holds && (predicate[0] === 'u' ? `${unordered} || ${holds}` : `!${unordered} && ${holds}`);
}

/** fmin or fmax, which prefer a number to a NaN. */
export function floatExtreme(isLeast: boolean, a: Signal, b: Signal, name: Namer): string {
  const { x, y, unordered, below } = orderOf(a, b, name);
  return `(${unordered} ? ${new FloatFormat(a.bits).isNan(y)} : ${isLeast ? '' : '!'}${below}) ? ${x} : ${y}`;
}
