import { expect } from 'vitest';
import type { DataflowNode } from '../../../model/dataflow';
import { bitsOf } from '../../../model/opcode';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import { simulate } from '../../../testing/icarus';
import { itWithIcarus } from '../../../testing/tools';
import { interpretNode } from '../../dataflow/interpret';
import { numberOf } from '../capture/watched-values';
import { Circuit } from '../circuit';
import { libraryFiles } from '../files';
import { bitsOfValue, literal, looseBitsOfNan } from '../signal';
import { writeUnit } from './unit';

const VECTORS = Number(process.env.OPERATOR_VECTORS ?? 60);
const random = seededRandom(7);
const randomBits = (bits: number) =>
  BigInt.asUintN(bits, (BigInt(random.below(2 ** 32)) << 32n) | BigInt(random.below(2 ** 32)));
const pick = <T>(...options: T[]) => options[random.below(options.length)];

/** Leans towards zeros, subnormals, infinities, NaNs, ties, and exponents close enough to cancel. */
function operandOf(type: string): bigint {
  const bits = bitsOf(type);
  if (type[0] === 'i')
    return BigInt.asUintN(
      bits,
      pick(1n, -1n) *
        pick(0n, 1n, 1n << BigInt(bits - 1), ...range(5).map(() => randomBits(1 + random.below(bits)))),
    );
  const fraction = bits === 32 ? 23 : 52;
  const top = 2 ** (bits - 1 - fraction) - 1;
  const middle = (top - 1) / 2;
  const exponent = pick(
    0,
    0,
    1,
    top,
    top - 1,
    random.below(top),
    middle - 126 - random.below(2) * random.below(26),
    middle + random.below(64),
    middle - random.below(fraction + 4),
    middle,
    middle,
    middle + 1,
  );
  const digits = pick(
    0n,
    -1n,
    1n << BigInt(random.below(fraction)),
    randomBits(64) << BigInt(fraction >> 1),
    randomBits(64),
    randomBits(64),
  );
  return (
    (randomBits(1) << BigInt(bits - 1)) |
    (BigInt(Math.max(0, exponent)) << BigInt(fraction)) |
    BigInt.asUintN(fraction, digits)
  );
}

interface Trial {
  node: DataflowNode;
  arity: number;
  cycles?: number;
  copies?: number;
  constant?: bigint;
}

const trials = (
  opcodes: string,
  type: string,
  arity: number,
  more: Partial<Trial & DataflowNode> = {},
): Trial[] =>
  opcodes.split(' ').map((word) => {
    const [opcode, name] = word.split(':');
    return { arity, ...more, node: { opcode, name, type, operandType: more.operandType } as DataflowNode };
  });

/** Exact where JavaScript rounds twice, and null where C leaves the result open. */
function expected(
  { opcode, type, operandType = type, name }: DataflowNode,
  operands: bigint[],
): bigint | null {
  const values = operands.map((bits) => numberOf(bits, operandType));
  if (/^fm(in|ax)$/.test(opcode) && (values[0] === values[1] || values.every(Number.isNaN))) return null;
  // A JavaScript NaN has no sign.
  if (opcode === 'copysign' && values.some(Number.isNaN)) return null;
  if (/^fpto[su]i$/.test(opcode)) {
    const [low, high] =
      opcode === 'fptosi' ? [-(2 ** (bitsOf(type) - 1)), 2 ** (bitsOf(type) - 1)] : [0, 2 ** bitsOf(type)];
    if (!(Math.trunc(Number(values[0])) >= low && values[0] < high)) return null;
  }
  if (
    opcode.endsWith('itofp') &&
    type === 'f32' &&
    operandType === 'i64' &&
    BigInt.asUintN(11, operands[0]) !== 0n
  )
    return null;
  const node = { opcode, type, operandType, name };
  return bitsOfValue(
    interpretNode({ nodes: [node], edges: [] }, 0, values, () => 0n, 0),
    type,
  );
}

function verdictsOf(all: Trial[]): string[] {
  const library = new Map<string, string>();
  const circuit = new Circuit('tb_operators', '', library);
  const { top } = circuit;
  const vectors: string[] = [];
  const script = all.map(({ node, arity, cycles = 1, copies = 0, constant }, number) => {
    const type = node.operandType ?? node.type;
    const go = top.reg('go');
    const inputs = range(arity).map(() => top.reg('operand', bitsOf(type)));
    const operands = constant === undefined ? inputs : [...inputs, literal(constant, bitsOf(type))];
    const use = {
      node,
      operands,
      hasConstant: constant !== undefined,
      selected: go.text,
      starts: go.text,
      finishes: go.text,
    };
    const { text: result } = writeUnit(top, `unit${number}`, [use], { cycles, copies }, `trial == ${number}`);
    const bits = bitsOf(node.type);
    const first = vectors.length;
    for (let tried = 0; tried < VECTORS; tried++) {
      const words = inputs.map(() => operandOf(type));
      const wanted = expected(
        node,
        constant === undefined ? words : [...words, BigInt.asUintN(bitsOf(type), constant)],
      );
      if (wanted === null) continue;
      const care = BigInt.asUintN(
        bits,
        Number.isNaN(numberOf(wanted, node.type)) ? ~looseBitsOfNan(bits) : -1n,
      );
      vectors.push(
        [care, wanted, words[2], words[1], words[0]]
          .map((word = 0n) => word.toString(16).padStart(16, '0'))
          .join('_'),
      );
    }
    const wait = cycles > 1 ? `@(negedge clk) ${go.text} = 0; repeat (${cycles - 2}) @(negedge clk);` : '';
    return `trial = ${number};
      for (at = ${first}; at < ${vectors.length}; at = at + 1) begin
        ${inputs.map(({ text }, port) => `${text} = vectors[at] >> ${64 * port};`).join(' ')} ${go.text} = 1; ${wait}
        #1 if (((${result} ^ vectors[at][255:192]) & vectors[at][319:256]) !== 0)
          $display("${node.opcode} ${node.name ?? constant ?? ''} ${type} in ${cycles} gives %h for %h", ${result}, vectors[at]);
        @(negedge clk);
      end`;
  });
  top.items.push(
    `reg [319:0] vectors [0:${vectors.length - 1}];\ninitial $readmemh("vectors.hex", vectors);`,
  );
  top.items.push(
    `initial begin\n@(negedge clk) reset = 0;\n${script.join('\n')}\n$display("done"); $finish;\nend`,
  );
  const content = circuit
    .write()
    .replace(
      /\(\s*input wire clk,\s*input wire reset\s*\);/,
      ';\nreg clk = 1, reset = 1; integer trial, at; always #2 clk = !clk;',
    )
    .replace('@(negedge clk) reset', '@(posedge clk) @(negedge clk) reset');
  return simulate([
    { name: 'tb_operators.v', content },
    { name: 'vectors.hex', content: vectors.join('\n') },
    ...libraryFiles(library),
  ])[0]
    .output.split('\n')
    .slice(0, 20);
}

itWithIcarus('rounds as IEEE 754 says, in both precisions and however it is pipelined', () => {
  const predicates = 'oeq one olt ole ogt oge ueq une ult uge ord uno'.replace(/\w+/g, 'fcmp:$&');
  const all = ['f32', 'f64'].flatMap((type) => [
    ...trials('fadd fsub fmul', type, 2, { cycles: 3 }),
    ...trials('fadd fmul fdiv', type, 2, { cycles: type === 'f32' ? 2 : 6 }),
    ...trials('fdiv', type, 2, { cycles: type === 'f32' ? 14 : 29, copies: 1 }),
    ...trials('sqrt', type, 1, { cycles: 9, copies: 2 }),
    ...trials('fmin fmax copysign', type, 2),
    ...trials(predicates, 'i1', 2, { operandType: type }),
    ...['i32', 'i64'].flatMap((whole) => [
      ...trials('sitofp uitofp', type, 1, { operandType: whole, cycles: 2 }),
      ...trials('fptosi fptoui', whole, 1, { operandType: type, cycles: 2 }),
    ]),
  ]);
  const precisions = [
    ...trials('fpext', 'f64', 1, { operandType: 'f32' }),
    ...trials('fptrunc fptrunc', 'f32', 1, { operandType: 'f64', cycles: 2 }),
  ];
  expect(verdictsOf([...all, ...precisions])).toEqual(['done']);
});

itWithIcarus('computes with integers as LLVM does', () => {
  const all = [
    ...trials('sdiv urem', 'i32', 2, { cycles: 16, copies: 1 }),
    ...trials('udiv srem', 'i64', 2, { cycles: 5, copies: 1 }),
    ...trials('sdiv srem', 'i8', 2),
    ...[7n, 8n, -10n].flatMap((constant) => trials('udiv sdiv urem srem mul', 'i32', 1, { constant })),
    ...trials('mul shl lshr ashr smin umax', 'i32', 2, { cycles: 2 }),
    ...trials('fshl fshr', 'i32', 3),
    ...trials('abs bswap bitreverse ctpop ctlz cttz', 'i32', 1),
    ...trials('icmp:slt icmp:uge', 'i1', 2, { operandType: 'i16' }),
  ];
  expect(verdictsOf(all)).toEqual(['done']);
});
