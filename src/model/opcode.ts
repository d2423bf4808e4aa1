/** `i1` to `i128`, `f32`, `f64`, `ptr`, `void`, or LLVM's own spelling of anything else. */
export type ValueType = string;

const CASTS = ['trunc', 'zext', 'sext', 'bitcast', 'ptrtoint', 'inttoptr', 'freeze'] as const;
const CONVERSIONS = ['fptosi', 'fptoui', 'sitofp', 'uitofp', 'fpext', 'fptrunc'] as const;
const INTEGER = ['add', 'sub', 'mul', 'udiv', 'sdiv', 'urem', 'srem', 'and', 'or', 'xor'] as const;
const SHIFTS = ['shl', 'lshr', 'ashr'] as const;
const FLOATING = ['fadd', 'fsub', 'fmul', 'fdiv', 'fneg'] as const;
export const INTEGER_INTRINSICS = [
  ...['abs', 'smin', 'smax', 'umin', 'umax'],
  ...['fshl', 'fshr', 'bswap', 'bitreverse', 'ctpop', 'ctlz', 'cttz'],
] as const;

/** The operations that are spelled as LLVM spells its instructions, and mean the same. */
export const PLAIN_OPCODES = [
  ...INTEGER,
  ...SHIFTS,
  ...FLOATING,
  ...CASTS,
  ...CONVERSIONS,
  ...(['icmp', 'fcmp', 'select'] as const),
];

/** An operation whose result depends on its operands alone. */
export type PureOpcode =
  | (typeof PLAIN_OPCODES)[number]
  | (typeof INTEGER_INTRINSICS)[number]
  | 'fabs'
  | 'copysign'
  | 'fmin'
  | 'fmax'
  | 'sqrt'
  /** floor, ceil and their kin, named by the operation's `name`. */
  | 'round'
  /** exp, log, sin and their kin, named by the operation's `name`. */
  | 'elementary';

export function isCast(opcode: string): boolean {
  return (CASTS as readonly string[]).includes(opcode);
}

export function isConversion(opcode: string): boolean {
  return (CONVERSIONS as readonly string[]).includes(opcode);
}

const knownBits = new Map<ValueType, number>([['void', 0]]);

export function bitsOf(type: ValueType): number {
  let bits = knownBits.get(type);
  if (bits === undefined) knownBits.set(type, (bits = /^[if]\d+$/.test(type) ? Number(type.slice(1)) : 32));
  return bits;
}

export function isPowerOfTwo(value: number): boolean {
  return value > 0 && Number.isInteger(Math.log2(value));
}
