import { type DataflowGraph, type DataflowNode, incomingEdges } from '../../model/dataflow';
import { bitsOf, type ValueType } from '../../model/opcode';

/** An integer or a pointer is its bits, as an unsigned bigint. A floating-point value is a number. */
export type Value = bigint | number;

/** Gives the value of an input, a load, a call or a global's address, and is told of each store. */
export type Environment = (node: number, operands: readonly Value[], pass: number) => Value;

const isFloat = (type: ValueType): boolean => type === 'f32' || type === 'f64';

/** Wraps an integer to its width, and rounds a float to its precision. */
export function asType(value: Value, type: ValueType): Value {
  if (isFloat(type)) return type === 'f32' ? Math.fround(Number(value)) : Number(value);
  return BigInt.asUintN(bitsOf(type), integerOf(value));
}

export const zeroOf = (type: ValueType): Value => asType(0, type);

function integerOf(value: Value): bigint {
  if (typeof value === 'bigint') return value;
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
}

const digitsOf = (value: bigint, bits: number): string[] => [...value.toString(2).padStart(bits, '0')];
const zerosBeforeOne = (digits: string[]): bigint => BigInt([...digits, '1'].indexOf('1'));
const signed = (value: bigint, bits: number): bigint => BigInt.asIntN(bits, value);

type IntegerOperation = (operands: bigint[], bits: number) => bigint;

// Both sides of a branch are computed, so nothing may trap: division by zero and long shifts follow RISC-V.
const INTEGER: Partial<Record<DataflowNode['opcode'], IntegerOperation>> = {
  add: ([a, b]) => a + b,
  sub: ([a, b]) => a - b,
  mul: ([a, b]) => a * b,
  udiv: ([a, b]) => (b === 0n ? -1n : a / b),
  urem: ([a, b]) => (b === 0n ? a : a % b),
  sdiv: ([a, b], bits) => (b === 0n ? -1n : signed(a, bits) / signed(b, bits)),
  srem: ([a, b], bits) => (b === 0n ? a : signed(a, bits) % signed(b, bits)),
  and: ([a, b]) => a & b,
  or: ([a, b]) => a | b,
  xor: ([a, b]) => a ^ b,
  shl: ([a, b], bits) => a << (b % BigInt(bits)),
  lshr: ([a, b], bits) => a >> (b % BigInt(bits)),
  ashr: ([a, b], bits) => signed(a, bits) >> (b % BigInt(bits)),
  abs: ([a], bits) => (signed(a, bits) < 0n ? -a : a),
  smin: ([a, b], bits) => (signed(a, bits) < signed(b, bits) ? a : b),
  smax: ([a, b], bits) => (signed(a, bits) > signed(b, bits) ? a : b),
  umin: ([a, b]) => (a < b ? a : b),
  umax: ([a, b]) => (a > b ? a : b),
  fshl: ([a, b, c], bits) => (((a << BigInt(bits)) | b) << (c % BigInt(bits))) >> BigInt(bits),
  fshr: ([a, b, c], bits) => ((a << BigInt(bits)) | b) >> (c % BigInt(bits)),
  bswap: ([a], bits) => BigInt(`0b${digitsOf(a, bits).join('').match(/.{8}/g)?.reverse().join('') ?? 0}`),
  bitreverse: ([a], bits) => BigInt(`0b${digitsOf(a, bits).reverse().join('')}`),
  ctpop: ([a], bits) => BigInt(digitsOf(a, bits).filter((digit) => digit === '1').length),
  ctlz: ([a], bits) => zerosBeforeOne(digitsOf(a, bits)),
  cttz: ([a], bits) => zerosBeforeOne(digitsOf(a, bits).reverse()),
  sext: ([a], bits) => signed(a, bits),
  sitofp: ([a], bits) => signed(a, bits),
};

const roundAway = (x: number): number => Math.sign(x) * Math.round(Math.abs(x));
const roundToEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * roundAway(x / 2) : roundAway(x));
const FROM_MATH = `floor ceil trunc sqrt exp expm1 log log2 log10 log1p pow cbrt hypot
  sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh`.split(/\s+/) as 'pow'[];

type FloatOperation = (a: number, b: number) => number;
const named = (names: string, operation: FloatOperation): Record<string, FloatOperation> =>
  Object.fromEntries(names.split(' ').map((name) => [name, operation]));

/** By opcode, or by name for `round` and `elementary`. */
const FLOATING: Partial<Record<string, FloatOperation>> = {
  ...Object.fromEntries(FROM_MATH.map((name) => [name, Math[name]])),
  ...named('round lround llround', roundAway),
  ...named('roundeven rint nearbyint lrint llrint', roundToEven),
  fadd: (a, b) => a + b,
  fsub: (a, b) => a - b,
  fmul: (a, b) => a * b,
  fdiv: (a, b) => a / b,
  fneg: (a) => -a,
  fabs: (a) => Math.abs(a),
  copysign: (a, b) => (b < 0 || Object.is(b, -0) ? -Math.abs(a) : Math.abs(a)),
  fmin: (a, b) => (Number.isNaN(a) || b < a ? b : a),
  fmax: (a, b) => (Number.isNaN(a) || b > a ? b : a),
  fmod: (a, b) => a % b,
  remainder: (a, b) => a - b * roundToEven(a / b),
  exp2: (a) => 2 ** a,
  exp10: (a) => 10 ** a,
  powi: (a, b) => a ** (b | 0),
  ldexp: (a, b) => a * 2 ** (b | 0),
};

const RELATIONS: Partial<Record<string, (a: Value, b: Value) => boolean>> = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

function unknownOperation({ opcode, name, line }: DataflowNode): never {
  const place = line === undefined ? '' : ` (line ${line})`;
  throw new Error(`The interpreter has no ${[opcode, name].join(' ').trim()}${place}`);
}

function compare(node: DataflowNode, [a, b]: readonly Value[], bits: number): boolean {
  const { opcode, name = '' } = node;
  if (opcode === 'fcmp' && (name === 'ord' || name === 'uno'))
    return (Number.isNaN(a) || Number.isNaN(b)) === (name === 'uno');
  const holds = RELATIONS[name.slice(-2)] ?? unknownOperation(node);
  if (opcode === 'fcmp')
    return Number.isNaN(a) || Number.isNaN(b) ? name[0] === 'u' : holds(Number(a), Number(b));
  const read = name[0] === 's' ? BigInt.asIntN : BigInt.asUintN;
  return holds(read(bits, integerOf(a)), read(bits, integerOf(b)));
}

function reinterpretBits(value: Value, from: ValueType, to: ValueType): Value {
  if (isFloat(from) === isFloat(to)) return value;
  const view = new DataView(new ArrayBuffer(8));
  if (from === 'f32') view.setFloat32(0, Number(value), true);
  else if (from === 'f64') view.setFloat64(0, Number(value), true);
  else view.setBigUint64(0, integerOf(value), true);
  if (!isFloat(to)) return view.getBigUint64(0, true);
  return to === 'f32' ? view.getFloat32(0, true) : view.getFloat64(0, true);
}

function compute(node: DataflowNode, operands: readonly Value[]): Value {
  const { opcode, type, operandType = type, name } = node;
  const bits = bitsOf(operandType);
  const integer = INTEGER[opcode];
  if (integer) {
    const words = operands.map((operand) => BigInt.asUintN(bits, integerOf(operand)));
    return integer(words, bits);
  }
  switch (opcode) {
    case 'icmp':
    case 'fcmp':
      return BigInt(compare(node, operands, bits));
    case 'select':
      return integerOf(operands[0]) & 1n ? operands[1] : operands[2];
    case 'bitcast':
      // The constant part of an address is a bitcast that is named for its offset.
      return name?.startsWith('+')
        ? integerOf(operands[0]) + BigInt(name.slice(1))
        : reinterpretBits(operands[0], operandType, type);
    case 'output':
    case 'trunc':
    case 'zext':
    case 'ptrtoint':
    case 'inttoptr':
    case 'freeze':
    case 'fptosi':
    case 'fptoui':
    case 'uitofp':
    case 'fpext':
    case 'fptrunc':
      return operands[0];
    default: {
      const key = opcode === 'round' || opcode === 'elementary' ? (name ?? '') : opcode;
      return (FLOATING[key] ?? unknownOperation(node))(Number(operands[0]), Number(operands[1]));
    }
  }
}

/** The value of one node, given its operands. */
export function interpretNode(
  { nodes }: DataflowGraph,
  index: number,
  operands: readonly Value[],
  environment: Environment,
  pass: number,
): Value {
  const node = nodes[index];
  const { opcode, type, value } = node;
  if (opcode === 'constant') return asType(value ?? environment(index, operands, pass), type);
  const isExternal = opcode === 'input' || opcode === 'load' || opcode === 'store' || opcode === 'call';
  return asType(isExternal ? environment(index, operands, pass) : compute(node, operands), type);
}

/** Each node's value in each pass, with LLVM's meaning. A value carried from before the first pass is zero. */
export function interpret(graph: DataflowGraph, environment: Environment, passes = 1): Value[][] {
  const incoming = incomingEdges(graph);
  const values: Value[][] = [];
  for (let pass = 0; pass < passes; pass++) {
    values.push([]);
    incoming.forEach((edges, node) => {
      const operands: Value[] = [];
      for (const { from, port, distance } of edges) {
        if (port !== null)
          operands[port] = pass < distance ? zeroOf(graph.nodes[from].type) : values[pass - distance][from];
      }
      values[pass].push(interpretNode(graph, node, operands, environment, pass));
    });
  }
  return values;
}
