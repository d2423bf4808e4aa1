import { isCast, type ValueType } from '../../../model/opcode';
import type { Operand, Program } from '../../../model/program';
import { identifier } from '../signal';
import type { Context, Exit, Passed } from './context';

const INFIX: Record<string, string> = {
  ...{
    add: '+',
    sub: '-',
    mul: '*',
    sdiv: '/',
    udiv: '/',
    srem: '%',
    urem: '%',
    and: '&',
    or: '|',
    xor: '^',
  },
  ...{ fadd: '+', fsub: '-', fmul: '*', fdiv: '/', shl: '<<', lshr: '>>', ashr: '>>' },
};
const MOST_DEPTH = 3;

const withoutUnit = (global: string): string => global.replace(/#\d+$/, '');

/** A value in the source's terms, as far as its variables have names. Addresses are in bytes. */
function spell(program: Program, operand: Operand, depth = 0): string {
  if (typeof operand !== 'number')
    return 'constant' in operand
      ? operand.constant
      : withoutUnit(operand.global) + (operand.offset ? ` + ${operand.offset}` : '');
  const { opcode, name, operands, scales = [], offset = 0, operandType } = program.operations[operand];
  if (name !== undefined && (operandType === undefined || isCast(opcode))) return name;
  if (depth > MOST_DEPTH) return '...';
  const part = (position: number, deeper = 1): string => spell(program, operands[position], depth + deeper);
  if (isCast(opcode)) return part(0, 0);
  if (opcode === 'address')
    return [
      part(0),
      ...scales.map((scale, at) => `${scale} * ${part(at + 1)}`),
      ...(offset ? [offset] : []),
    ].join(' + ');
  if (opcode in INFIX)
    return `${depth > 0 ? '(' : ''}${part(0)} ${INFIX[opcode]} ${part(1)}${depth > 0 ? ')' : ''}`;
  if (opcode === 'alloca') return 'a local variable';
  return opcode === 'phi'
    ? 'a merged value'
    : `${name ?? opcode}(${operands.map((_, position) => part(position)).join(', ')})`;
}

/** After its variable, or else after the first that it is made from. */
export const nameOfValue = (program: Program, id: number): string =>
  `${identifier(/[A-Za-z_]\w*/.exec(spell(program, id).replace(/^a (merged )?/, ''))?.[0] ?? 'value')}_v${id}`;

/** A register's name and type, and what the driver's author needs to know of it. */
export function describePassed(
  { program, kernel }: Context,
  passed: Passed,
  isResult: boolean,
  exits: readonly Exit[],
): { name: string; type: ValueType; meaning: string } {
  if ('global' in passed) {
    const name = withoutUnit(passed.global);
    return { name: `address_of_${identifier(name)}`, type: 'ptr', meaning: `the address of ${name}` };
  }
  if ('window' in passed) {
    const { name = '', windows = [] } = kernel.arrayOf.get(passed.array) ?? {};
    const meaning = `where a window of ${windows[passed.window]} bytes on ${name} starts`;
    return { name: `${identifier(name)}_window${passed.window}`, type: 'ptr', meaning };
  }
  if ('exit' in passed) {
    const placeOf = (block: number): string =>
      `block ${block}${program.blocks[block].lines.map((line) => ` (line ${line})`).at(0) ?? ''}`;
    const ways = exits.map(
      ({ from, to }, way) => `${way} from ${placeOf(from)} to ${to < 0 ? 'the caller' : placeOf(to)}`,
    );
    return { name: 'exit_taken', type: 'i32', meaning: `the way out: ${ways.join('; ')}` };
  }
  const { opcode, line, type, block } = program.operations[passed.operation];
  const [owner, what] = [program.blocks[block].function, spell(program, passed.operation)];
  const isBorrowed = opcode === 'alloca' && owner !== program.regions[kernel.region].function;
  const meaning = isBorrowed
    ? `room for ${what}, a local array of ${program.functions[owner].name}()`
    : `${what}${line ? ` (line ${line})` : ''}${isResult ? ', afterwards' : ''}`;
  return { name: nameOfValue(program, passed.operation), type, meaning };
}
