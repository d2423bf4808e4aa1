import { commonType, isReal, type ScalarType } from './arithmetic';
import type { Expression } from './kernel';

const LEVELS = ['?', '||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].map((level) =>
  level.split(' '),
);
const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.includes(operator));
const [ADDITIVE, PREFIX] = [levelOf('+'), LEVELS.length];

const SUFFIXES: Partial<Record<ScalarType, string>> = {
  'unsigned int': 'u',
  long: 'L',
  'unsigned long': 'uL',
  'long long': 'LL',
  'unsigned long long': 'uLL',
};

export function printNumber(value: number, type: ScalarType): string {
  if (!isReal(type)) return `${value}${SUFFIXES[type] ?? ''}`;
  let digits = type === 'float' ? 1 : 17;
  while (digits < 17 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  const text = String(Number(value.toPrecision(digits)));
  return `${/[.e]/.test(text) ? text : `${text}.0`}${type === 'float' ? 'f' : ''}`;
}

export const uncast = (expression: Expression): Expression =>
  expression.kind === 'cast' ? expression.operands[0] : expression;

/** Operands that C converts to one type, less the casts that it would make by itself. */
export function implied(operands: readonly Expression[]): Expression[] {
  const result = [...operands];
  operands.forEach((operand, index) => {
    const trial = result.with(index, uncast(operand));
    if (commonType(...trial.map(({ type }) => type)) === operand.type) result[index] = trial[index];
  });
  return result;
}

/** C text, in brackets if it binds less tightly than `least`. */
export function printExpression(expression: Expression, least = 0): string {
  const bracket = (text: string, level: number): string => (level < least ? `(${text})` : text);
  switch (expression.kind) {
    case 'number':
      return bracket(printNumber(expression.value, expression.type), PREFIX + Number(expression.value >= 0));
    case 'reference':
      return (
        expression.name +
        expression.subscripts.map((each) => `[${printExpression(implied([each])[0])}]`).join('')
      );
    case 'call':
      return `${expression.name}(${expression.operands.map((each) => printExpression(each)).join(', ')})`;
    case 'cast':
      return bracket(`(${expression.type})${printExpression(expression.operands[0], PREFIX)}`, PREFIX);
    case 'unary':
      return bracket(
        expression.operator + printExpression(implied(expression.operands)[0], PREFIX + 1),
        PREFIX,
      );
    case 'select': {
      const [condition, ...values] = expression.operands;
      const [first, second, third] = [condition, ...implied(values)].map((each) => printExpression(each, 1));
      return bracket(`${first} ? ${second} : ${third}`, 0);
    }
    case 'binary': {
      const { operator, operands } = expression;
      const level = levelOf(operator);
      const isJoint = !['<<', '>>', '&&', '||'].includes(operator);
      const [left, right] = isJoint ? implied(operands) : operands.flatMap((each) => implied([each]));
      // Few readers know how the bitwise operators rank, so their operands get brackets.
      const floor = /^([&|^]|<<|>>)$/.test(operator) ? ADDITIVE + 2 : operator === '||' ? level + 2 : 0;
      const isChain = left.kind === 'binary' && left.operator === operator;
      const texts = [
        printExpression(left, isChain ? level : Math.max(level, floor)),
        printExpression(right, Math.max(level + 1, floor)),
      ];
      return bracket(texts.join(` ${operator} `), level);
    }
  }
}
