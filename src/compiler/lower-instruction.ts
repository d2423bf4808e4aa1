import { isCast, isConversion, PLAIN_OPCODES, type ValueType } from '../model/opcode';
import type { Operation } from '../model/program';
import { parseAddress, parseCall, parsePhi, parseTypedValue, withoutFlags } from './ir/instruction';
import type { DataLayout } from './ir/layout';
import type { IrInstruction } from './ir/module';
import { NAME, splitList } from './ir/syntax';
import { copyKindOf, INDIRECT_CALL, isHint, pureOperationFor } from './library';

/** An operation whose operands are still spelled as in the IR. */
export interface Draft extends Omit<Operation, 'operands' | 'block' | 'line' | 'incoming' | 'accesses'> {
  values: string[];
  incomingBlocks?: string[];
  /** For a load or a store, its width. */
  accessBytes?: number;
}

export interface Scope {
  layout: DataLayout;
  /** The program's function of this name, if it has one. */
  functionNamed(name: string): number | undefined;
}

const LOCAL = new RegExp(`%${NAME}`, 'g');
const FLOAT_TYPES: Record<string, ValueType> = { float: 'f32', double: 'f64' };

export const valueTypeOf = (type: string): ValueType => FLOAT_TYPES[type] ?? type;

function opaque(name: string, { body, result }: IrInstruction): Draft {
  return { opcode: 'opaque', name, type: result ? 'i32' : 'void', values: body.match(LOCAL) ?? [] };
}

function lowerCall(instruction: IrInstruction, scope: Scope): Draft | null {
  const call = parseCall(instruction);
  const values = call.arguments.map((argument) => argument.value);
  const type = valueTypeOf(call.returnType);
  if (!call.callee) return opaque('inline assembly', instruction);
  if (call.callee.startsWith('%')) {
    return { opcode: 'opaque', name: INDIRECT_CALL, type, values: [...values, call.callee] };
  }
  const name = call.callee.slice(1);
  const callee = scope.functionNamed(name);
  if (callee !== undefined) return { opcode: 'call', type, values, callee };
  if (isHint(name)) return null;
  const copy = copyKindOf(name);
  if (copy) return { opcode: 'copy', name: copy, type, values: values.slice(0, 3) };
  const pure = pureOperationFor(name);
  if (!pure || values.length === 0) return { opcode: 'opaque', name, type, values };
  return { ...pure, type, values, operandType: valueTypeOf(call.arguments[0].type) };
}

function lowerPlain(instruction: IrInstruction, opcode: (typeof PLAIN_OPCODES)[number]): Draft {
  const body = withoutFlags(instruction.body);
  if (opcode === 'select') {
    const operands = splitList(body).map(parseTypedValue);
    return { opcode, type: valueTypeOf(operands[1].type), values: operands.map((operand) => operand.value) };
  }
  if ((isCast(opcode) || isConversion(opcode)) && opcode !== 'freeze') {
    const split = body.lastIndexOf(' to ');
    const { type, value } = parseTypedValue(body.slice(0, split));
    return {
      opcode,
      type: valueTypeOf(body.slice(split + 4)),
      operandType: valueTypeOf(type),
      values: [value],
    };
  }
  const predicate = opcode === 'icmp' || opcode === 'fcmp' ? body.slice(0, body.indexOf(' ')) : undefined;
  const [first, ...others] = splitList(predicate ? body.slice(predicate.length + 1) : body);
  const { type, value } = parseTypedValue(first);
  const values = [value, ...others];
  if (predicate) return { opcode, name: predicate, type: 'i1', operandType: valueTypeOf(type), values };
  // An `or` of values with no bit in common is how the optimiser spells some additions.
  return {
    opcode: instruction.body.startsWith('disjoint ') ? 'add' : opcode,
    type: valueTypeOf(type),
    values,
  };
}

function lowerMemory(instruction: IrInstruction, layout: DataLayout): Draft {
  const [first, second] = splitList(withoutFlags(instruction.body));
  const address = parseTypedValue(second).value;
  if (instruction.opcode === 'load') {
    return {
      opcode: 'load',
      type: valueTypeOf(first),
      values: [address],
      accessBytes: layout.bytesOf(first),
    };
  }
  const { type, value } = parseTypedValue(first);
  const accessBytes = layout.bytesOf(type);
  return {
    opcode: 'store',
    type: 'void',
    operandType: valueTypeOf(type),
    values: [address, value],
    accessBytes,
  };
}

/** Null for an instruction that does nothing at run time. */
export function lowerInstruction(instruction: IrInstruction, scope: Scope): Draft | null {
  const { opcode, body } = instruction;
  switch (opcode) {
    case 'call':
      return lowerCall(instruction, scope);
    case 'load':
    case 'store':
      return lowerMemory(instruction, scope.layout);
    case 'getelementptr': {
      const { sourceType, base, indices } = parseAddress(withoutFlags(body));
      const { offset, terms } = scope.layout.flatten(sourceType, indices);
      const values = [base, ...terms.map(([index]) => index)];
      return { opcode: 'address', type: 'ptr', values, scales: terms.map(([, scale]) => scale), offset };
    }
    case 'phi': {
      const { type, incoming } = parsePhi(instruction);
      const values = incoming.map(({ value }) => value);
      return { opcode, type: valueTypeOf(type), values, incomingBlocks: incoming.map(({ block }) => block) };
    }
    case 'alloca':
      return /, i\d+ %/.test(body)
        ? { ...opaque(opcode, instruction), type: 'ptr' }
        : { opcode, type: 'ptr', values: [] };
    case 'br':
    case 'ret': {
      const values = /^(label|void)\b/.test(body) ? [] : [parseTypedValue(splitList(body)[0]).value];
      return { opcode: opcode === 'br' ? 'branch' : 'return', type: 'void', values };
    }
    case 'switch': {
      const { type, value } = parseTypedValue(splitList(body)[0]);
      const cases = [...body.slice(body.indexOf('[')).matchAll(/i\d+ (\S+), label/g)].map(
        (match) => match[1],
      );
      return { opcode, type: 'void', operandType: type, values: [value, ...cases] };
    }
    case 'unreachable':
      return { opcode, type: 'void', values: [] };
    default: {
      const plain = PLAIN_OPCODES.find((known) => known === opcode);
      if (!plain) return opaque(`the instruction ${opcode}`, instruction);
      const draft = lowerPlain(instruction, plain);
      const exotic = [draft.type, draft.operandType].find((type) => type && !/^([if]\d+|ptr)$/.test(type));
      return exotic ? opaque(exotic === 'fp128' ? 'long double' : `the type ${exotic}`, instruction) : draft;
    }
  }
}
