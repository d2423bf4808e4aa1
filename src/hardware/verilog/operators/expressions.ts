import type { DataflowNode } from '../../../model/dataflow';
import { bitsOf, isPowerOfTwo } from '../../../model/opcode';
import { range } from '../../../search/collections';
import {
  concatenate,
  literal,
  literalOf,
  type Namer,
  repeated,
  resize,
  type Signal,
  signExtend,
  signOf,
  slice,
  Unsupported,
} from '../signal';
import { compareFloats, floatExtreme } from './floating';

const INFIX: Record<string, string> = { add: '+', sub: '-', mul: '*', and: '&', or: '|', xor: '^' };
const RELATIONS: Record<string, string> = { eq: '==', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' };

/** The terms of `text` times a constant, in signed-digit form, each with its sign. */
export function scaledTerms(text: string, factor: bigint): string[] {
  const terms: string[] = [];
  for (let [rest, shift] = [factor, 0]; rest !== 0n; rest >>= 1n, shift++) {
    if ((rest & 1n) === 0n) continue;
    const digit = 2n - (rest & 3n);
    terms.push(`${digit > 0n ? '+' : '-'} ${shift > 0 ? `(${text} << ${shift})` : text}`);
    rest -= digit;
  }
  return terms.reverse();
}

/** Joins signed terms, starting with one that is added. */
export function sumOf(terms: readonly string[]): string {
  const ordered = terms.toSorted((a, b) => Number(a[0] === '-') - Number(b[0] === '-'));
  return ordered.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}

function compareIntegers(predicate: string, a: Signal, b: Signal): string {
  const [left, right] = [a, b].map(({ text }) => (predicate[0] === 's' ? `$signed(${text})` : text));
  return `${left} ${RELATIONS[predicate.slice(-2)]} ${right}`;
}

/** A shift, or for other divisors a multiplication by the reciprocal (Granlund and Montgomery, 1994). */
function divideByConstant(opcode: string, a: Signal, word: bigint, name: Namer): Signal {
  const { bits } = a;
  const isSigned = opcode[0] === 's';
  const divisor = isSigned ? BigInt.asIntN(bits, word) : word;
  const size = divisor < 0n ? -divisor : divisor;
  if (size === 0n) return literal(0, bits);
  const shift = size === 1n ? 0 : (size - 1n).toString(2).length;
  const negative = signOf(name, a).text;
  let quotient: Signal;
  if (divisor > 0n && isPowerOfTwo(Number(size)) && size === 1n << BigInt(shift)) {
    if (opcode === 'urem') return name(`${a.text} & ${literal(size - 1n, bits).text}`, bits);
    const bias = `(${negative} ? ${literal(size - 1n, bits).text} : ${bits}'d0)`;
    const biased = isSigned ? name(`${a.text} + ${bias}`, bits) : a;
    quotient = name(isSigned ? `$signed(${biased.text}) >>> ${shift}` : `${a.text} >> ${shift}`, bits);
  } else {
    const magnitude = isSigned ? name(`${negative} ? -${a.text} : ${a.text}`, bits) : a;
    const wide = 2 * bits + 1;
    const reciprocal = literal((1n << BigInt(bits + shift)) / size + 1n, wide);
    const product = name(`${resize(name, magnitude, wide).text} * ${reciprocal.text}`, wide);
    const unsigned = resize(name, slice(name, product, wide - 1, bits + shift), bits).text;
    const flips = divisor < 0n ? `!${negative}` : negative;
    quotient = name(isSigned ? `${flips} ? -${unsigned} : ${unsigned}` : unsigned, bits);
  }
  if (opcode.endsWith('div')) return quotient;
  return name(sumOf([`+ ${a.text}`, ...scaledTerms(quotient.text, -divisor)]), bits);
}

function shifted(opcode: string, [a, b, c]: readonly Signal[], name: Namer): Signal {
  const { bits } = a;
  const isFunnel = opcode.startsWith('f');
  const given = isFunnel ? c : b;
  // C leaves a longer shift undefined, so the low bits are enough.
  const amount = (
    literalOf(given) === undefined
      ? resize(name, given, Math.max(1, Math.ceil(Math.log2(bits))))
      : literal((literalOf(given) ?? 0n) % BigInt(bits), 8)
  ).text;
  if (opcode === 'ashr') return name(`$signed(${a.text}) >>> ${amount}`, bits, opcode);
  const direction = opcode.endsWith('l') ? '<<' : '>>';
  if (!isFunnel) return name(`${a.text} ${direction} ${amount}`, bits, opcode);
  const both = name(`${concatenate(a, b).text} ${direction} ${amount}`, 2 * bits, opcode);
  return opcode === 'fshl' ? slice(name, both, 2 * bits - 1, bits) : slice(name, both, bits - 1, 0);
}

function unsupported({ opcode, name, line }: DataflowNode): never {
  const what = opcode === 'elementary' || opcode === 'round' ? name : [opcode, name].join(' ').trim();
  throw new Unsupported(
    `needs ${what}${line ? ` (line ${line})` : ''}, for which there is no Verilog operator`,
  );
}

/** An operation as combinational logic. With `isFixed`, its literal second operand is built into it. */
export function combinational(
  node: DataflowNode,
  operands: readonly Signal[],
  name: Namer,
  isFixed = true,
): Signal {
  const { opcode, name: detail = '' } = node;
  const bits = bitsOf(node.type);
  const [a, b, c] = operands;
  const result = (text: string): Signal => name(text, bits, `${opcode}_out`);
  const fixed = isFixed && b ? literalOf(b) : undefined;
  const digits = (size: number): Signal[] =>
    range(a.bits / size).map((at) => slice(name, a, size * (at + 1) - 1, size * at));
  const zerosBefore = (order: Signal[]): Signal =>
    result(`${order.map(({ text }, count) => `${text} ? ${bits}'d${count} : `).join('')}${bits}'d${bits}`);

  if (opcode === 'mul' && fixed !== undefined)
    return result(sumOf(scaledTerms(resize(name, a, bits).text, BigInt.asIntN(b.bits, fixed))));
  if (opcode in INFIX) return result(`${a.text} ${INFIX[opcode]} ${b.text}`);
  if (/^[su](div|rem)$/.test(opcode) && fixed !== undefined) return divideByConstant(opcode, a, fixed, name);
  if (/^(shl|[la]shr|fsh[lr])$/.test(opcode)) return shifted(opcode, operands, name);
  if (/^[su]m(in|ax)$/.test(opcode))
    return result(
      `${compareIntegers(opcode[0] + (opcode.endsWith('n') ? 'lt' : 'gt'), a, b)} ? ${a.text} : ${b.text}`,
    );
  switch (opcode) {
    case 'icmp':
      return result(compareIntegers(detail, a, b));
    case 'fcmp':
      return result(compareFloats(detail, a, b, name) ?? unsupported(node));
    case 'fmin':
    case 'fmax':
      return result(floatExtreme(opcode === 'fmin', a, b, name));
    case 'select':
      return result(`${a.text} ? ${b.text} : ${c.text}`);
    case 'abs':
      return result(`${signOf(name, a).text} ? -${a.text} : ${a.text}`);
    case 'fneg':
      return concatenate(name(`!${signOf(name, a).text}`, 1), resize(name, a, bits - 1));
    case 'fabs':
      return resize(name, resize(name, a, bits - 1), bits);
    case 'copysign':
      return concatenate(signOf(name, b), resize(name, a, bits - 1));
    case 'bswap':
      return concatenate(...digits(8));
    case 'bitreverse':
      return concatenate(...digits(1));
    case 'ctpop':
      return result(
        digits(1)
          .map(({ text }) => text)
          .join(' + '),
      );
    case 'cttz':
      return zerosBefore(digits(1));
    case 'ctlz':
      return zerosBefore(digits(1).reverse());
    case 'sext':
      return signExtend(name, a, bits);
    case 'bitcast':
      // The constant part of an address is a bitcast that is named for its offset.
      return /^\+(?!0$)/.test(detail)
        ? result(`${a.text} + ${literal(BigInt(detail.slice(1)), bits).text}`)
        : a;
    case 'output':
    case 'trunc':
    case 'zext':
    case 'ptrtoint':
    case 'inttoptr':
    case 'freeze':
      return resize(name, a, bits);
    default:
      return unsupported(node);
  }
}

/** A mask of `bytes` bits that are all set while `condition` holds. */
export const byteMask = (condition: string, bytes: number, name: Namer): Signal =>
  repeated(name(condition, 1, 'stores'), bytes);
