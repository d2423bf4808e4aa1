import type { BinaryOperator } from './kernel';

/** Bits and sign of each type, by rank, as on the 32-bit target for which programs are compiled. */
const TYPES = {
  _Bool: [8, false],
  char: [8, true],
  'signed char': [8, true],
  'unsigned char': [8, false],
  short: [16, true],
  'unsigned short': [16, false],
  int: [32, true],
  long: [32, true],
  'unsigned int': [32, false],
  'unsigned long': [32, false],
  'long long': [64, true],
  'unsigned long long': [64, false],
  float: [32, true],
  double: [64, true],
} as const;

export type ScalarType = keyof typeof TYPES;

const RANKS = Object.keys(TYPES);

export const isScalarType = (name: string): name is ScalarType => Object.hasOwn(TYPES, name);
export const bitsOfType = (type: ScalarType): number => TYPES[type][0];
export const bytesOfType = (type: ScalarType): number => TYPES[type][0] / 8;
export const isSigned = (type: ScalarType): boolean => TYPES[type][1];
export const isReal = (type: ScalarType): boolean => type === 'float' || type === 'double';
export const isComparison = (operator: string): boolean => /^([<>]=?|[=!]=)$/.test(operator);

/** C's usual arithmetic conversions. */
export const commonType = (...types: ScalarType[]): ScalarType =>
  types.reduce((a, b) => (RANKS.indexOf(b) > RANKS.indexOf(a) ? b : a), 'int');

/** Converts any value to a type. Integers of 64 bits are exact only up to 2^53. */
export function converterTo(type: ScalarType): (value: number) => number {
  if (isReal(type)) return type === 'float' ? Math.fround : (value) => value;
  if (type === '_Bool') return (value) => Number(value !== 0);
  const spare = 32 - bitsOfType(type);
  if (spare < 0) return (value) => Math.trunc(value) + 0;
  return isSigned(type) ? (value) => (value << spare) >> spare : (value) => (value << spare) >>> spare;
}

type Operation = (a: number, b: number) => number;

const PLAIN: Record<BinaryOperator, Operation> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => Math.floor(a / 2 ** b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  '&&': (a, b) => Number(a !== 0 && b !== 0),
  '||': (a, b) => Number(a !== 0 || b !== 0),
};

const WIDE: Partial<Record<BinaryOperator, Operation>> = {
  '<<': (a, b) => a * 2 ** b,
  '&': (a, b) => Number(BigInt(a) & BigInt(b)),
  '|': (a, b) => Number(BigInt(a) | BigInt(b)),
  '^': (a, b) => Number(BigInt(a) ^ BigInt(b)),
};

/** An operator whose result has this type. */
export function operationOf(operator: BinaryOperator, type: ScalarType): Operation {
  const isWide = bitsOfType(type) === 64;
  const narrow = operator === '*' && !isReal(type) ? Math.imul : undefined;
  const [operate, convert] = [(isWide ? WIDE[operator] : narrow) ?? PLAIN[operator], converterTo(type)];
  return (a, b) => convert(operate(a, b));
}

export function unaryOperationOf(operator: '-' | '~' | '!', type: ScalarType): (value: number) => number {
  const convert = converterTo(type);
  if (operator === '!') return (value) => Number(value === 0);
  return operator === '-' ? (value) => convert(-value) : (value) => convert(-value - 1);
}

const SAME_NAME = [
  ...(['sqrt', 'cbrt', 'exp', 'log', 'log2', 'log10', 'pow', 'hypot', 'floor', 'ceil', 'trunc'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh', 'abs'] as const),
];

const LIBRARY = new Map<string, Operation>([
  ...SAME_NAME.map((name): [string, Operation] => [name, Math[name]]),
  ...['fabs', 'labs', 'llabs'].map((name): [string, Operation] => [name, Math.abs]),
  ['fmin', Math.min],
  ['fmax', Math.max],
  ['fmod', PLAIN['%']],
  ['exp2', (value) => 2 ** value],
  ['round', (value) => Math.sign(value) * Math.round(Math.abs(value))],
]);

/** A function of the mathematics library, in either precision. */
export const libraryFunction = (name: string): Operation | undefined =>
  LIBRARY.get(name) ?? LIBRARY.get(name.replace(/f$/, ''));
