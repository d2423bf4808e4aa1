import type { DataflowNode } from '../../model/dataflow';
import type { PureOpcode, ValueType } from '../../model/opcode';

export interface KnownOperation {
  node: DataflowNode;
  arity: number;
}

/** The names that it goes by, its operands, its opcode on integers, and on floats where that differs. */
const ARITHMETIC: [string, number, PureOpcode, PureOpcode?][] = [
  ['add + plus sum fadd', 2, 'add', 'fadd'],
  ['sub - minus fsub', 2, 'sub', 'fsub'],
  ['mul * × mult mpy times prod product multiply fmul', 2, 'mul', 'fmul'],
  ['div / divide sdiv fdiv', 2, 'sdiv', 'fdiv'],
  ['neg fneg', 1, 'sub', 'fneg'],
  ['abs fabs', 1, 'abs', 'fabs'],
  ['min fmin', 2, 'smin', 'fmin'],
  ['max fmax', 2, 'smax', 'fmax'],
  ['sqrt', 1, 'sqrt'],
  ['select sel mux phi', 3, 'select'],
];
const ON_BITS: [string, number, PureOpcode][] = [
  ['and &', 2, 'and'],
  ['or |', 2, 'or'],
  ['xor', 2, 'xor'],
  ['not ~', 1, 'xor'],
  ['shl << lsl sll asl', 2, 'shl'],
  ['ashr >> asr sra shr', 2, 'ashr'],
  ['lshr lsr srl', 2, 'lshr'],
  ['udiv', 2, 'udiv'],
];
const RELATIONS = [
  'lt < les slt cmp icmp fcmp',
  'le <= leq ble',
  'gt > gre sgt bgt',
  'ge >= geq bge',
  'eq == beq',
  'ne != neq bne',
];
const UNARY = 'exp log log2 log10 cbrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh';
const BINARY = ['pow ^ ** power', 'atan2', 'hypot'];

const isFloatType = (type: ValueType): boolean => type.startsWith('f');

/** On integers these are a subtraction from 0 and an exclusive or with -1. */
export const hiddenOperand = (word: string, { opcode }: DataflowNode): number | undefined =>
  opcode === 'sub' && word.endsWith('neg') ? 0 : ['not', '~'].includes(word) ? -1 : undefined;

/** The operation that a word or sign stands for, in a graph of this type. */
export function operationNamed(word: string, type: ValueType): KnownOperation | undefined {
  const isNamed = (names: string): boolean => names.split(' ').includes(word);
  const isFloat = isFloatType(type);
  const plain = ARITHMETIC.find(([names]) => isNamed(names));
  if (plain) return { arity: plain[1], node: { opcode: (isFloat && plain[3]) || plain[2], type } };
  const bitwise = ON_BITS.find(([names]) => isNamed(names));
  if (bitwise) return { arity: bitwise[1], node: { opcode: bitwise[2], type: isFloat ? 'i32' : type } };
  const relation = RELATIONS.find(isNamed)?.slice(0, 2);
  if (relation) {
    const name = (isFloat ? 'o' : /^[lg]/.test(relation) ? 's' : '') + relation;
    return { arity: 2, node: { opcode: isFloat ? 'fcmp' : 'icmp', type: 'i1', operandType: type, name } };
  }
  if (isNamed('rem % mod fmod srem'))
    return {
      arity: 2,
      node: isFloat ? { opcode: 'elementary', type, name: 'fmod' } : { opcode: 'srem', type },
    };
  if (isNamed('floor ceil round trunc')) return { arity: 1, node: { opcode: 'round', type, name: word } };
  if (isNamed(`${UNARY} ln`))
    return { arity: 1, node: { opcode: 'elementary', type, name: word === 'ln' ? 'log' : word } };
  const name = BINARY.find(isNamed)?.split(' ')[0];
  return name ? { arity: 2, node: { opcode: 'elementary', type, name } } : undefined;
}

const TYPES = new Map([
  ...['i8', 'i16', 'i32', 'i64', 'f32', 'f64'].map((type) => [type, type] as const),
  ['int', 'i32'],
  ['float', 'f32'],
  ['single', 'f32'],
  ['double', 'f64'],
]);

export const typeNamed = (word: string): ValueType | undefined => TYPES.get(word.trim().toLowerCase());
export const TYPE_NAMES = [...TYPES.keys()].join(', ');
