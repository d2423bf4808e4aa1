import { expect, it } from 'vitest';
import type { DataflowNode } from '../../model/dataflow';
import { GraphBuilder } from './graph-builder';
import { interpret, type Value } from './interpret';

function apply(node: DataflowNode, operands: Value[]) {
  const builder = new GraphBuilder();
  const inputs = operands.map(() => builder.add({ opcode: 'input', type: node.operandType ?? node.type }));
  builder.keep(builder.add(node, inputs));
  return interpret(builder.finish(), (input) => operands[input])[0].at(-1);
}

it.each<[DataflowNode, Value[], Value]>([
  [{ opcode: 'add', type: 'i8' }, [200n, 100n], 44n],
  [{ opcode: 'sdiv', type: 'i8' }, [-7n, 2n], 253n],
  [{ opcode: 'srem', type: 'i8' }, [-7n, 2n], 255n],
  [{ opcode: 'udiv', type: 'i8' }, [7n, 0n], 255n],
  [{ opcode: 'ashr', type: 'i8' }, [0x80n, 2n], 0xe0n],
  [{ opcode: 'smax', type: 'i8' }, [0x80n, 2n], 2n],
  [{ opcode: 'fshl', type: 'i8' }, [0x81n, 0x81n, 1n], 0x03n],
  [{ opcode: 'fshr', type: 'i8' }, [0x81n, 0x81n, 1n], 0xc0n],
  [{ opcode: 'bswap', type: 'i32' }, [0x01020304n], 0x04030201n],
  [{ opcode: 'ctlz', type: 'i16' }, [0x00f0n], 8n],
  [{ opcode: 'cttz', type: 'i16' }, [0n], 16n],
  [{ opcode: 'sext', type: 'i16', operandType: 'i8' }, [0x80n], 0xff80n],
  [{ opcode: 'icmp', name: 'slt', type: 'i1', operandType: 'i8' }, [0x80n, 1n], 1n],
  [{ opcode: 'icmp', name: 'ult', type: 'i1', operandType: 'i8' }, [0x80n, 1n], 0n],
  [{ opcode: 'fcmp', name: 'olt', type: 'i1', operandType: 'f64' }, [NaN, 1], 0n],
  [{ opcode: 'fcmp', name: 'une', type: 'i1', operandType: 'f64' }, [NaN, 1], 1n],
  [{ opcode: 'fadd', type: 'f32' }, [2 ** 24, 1], 2 ** 24],
  [{ opcode: 'sitofp', type: 'f64', operandType: 'i8' }, [0xffn], -1],
  [{ opcode: 'fptosi', type: 'i8', operandType: 'f64' }, [-2.9], 254n],
  [{ opcode: 'bitcast', type: 'i32', operandType: 'f32' }, [1], 0x3f800000n],
  [{ opcode: 'bitcast', name: '+-4', type: 'ptr' }, [100n], 96n],
  [{ opcode: 'round', name: 'rint', type: 'f64' }, [2.5], 2],
  [{ opcode: 'round', name: 'round', type: 'f64' }, [-2.5], -3],
  [{ opcode: 'elementary', name: 'pow', type: 'f64' }, [2, 10], 1024],
])('computes %j', (node, operands, expected) => {
  expect(apply(node, operands)).toBe(expected);
});

it('carries values from pass to pass, starting from zero', () => {
  const builder = new GraphBuilder();
  const before = builder.add({ opcode: 'input', type: 'i32' });
  const total = builder.add({ opcode: 'add', type: 'i32' }, [
    before,
    builder.add({ opcode: 'load', type: 'i32' }),
  ]);
  builder.carry(before, total);
  builder.output(total);
  const passes = interpret(builder.finish(), (_, __, pass) => pass + 1, 4);
  expect(passes.map((values) => values.at(-1))).toEqual([1n, 3n, 6n, 10n]);
});

it('names a function that it does not have', () => {
  expect(() => apply({ opcode: 'elementary', name: 'tgamma', type: 'f64', line: 7 }, [1])).toThrow(
    'The interpreter has no elementary tgamma (line 7)',
  );
});
