// Makes expressions with C's types and conversions, folding what is constant.
import {
  commonType,
  converterTo,
  isComparison,
  isReal,
  operationOf,
  type ScalarType,
  unaryOperationOf,
} from './arithmetic';
import type { Assignment, BinaryOperator, Expression, Reference, SourceLine, Variable } from './kernel';

export const literal = (value: number, type: ScalarType = 'int'): Expression => ({
  kind: 'number',
  type,
  value,
});

export const valueOf = (expression: Expression): number | undefined =>
  expression.kind === 'number' ? expression.value : undefined;

export const refer = (
  { name, type }: Pick<Variable, 'name' | 'type'>,
  subscripts: Expression[] = [],
): Reference => ({
  kind: 'reference',
  type,
  name,
  subscripts,
});

export const isSame = (a: Expression, b: Expression): boolean => JSON.stringify(a) === JSON.stringify(b);

export const withoutCasts = (expression: Expression): Expression =>
  expression.kind === 'cast' ? withoutCasts(expression.operands[0]) : expression;

/** JSON has no infinity and no negative zero, and a double does not hold every integer of 64 bits. */
const isStorable = (value: number, type: ScalarType): boolean =>
  isReal(type)
    ? Number.isFinite(value) && !Object.is(value, -0)
    : Number.isSafeInteger(value) && (value >= 0 || type !== 'unsigned long long');

export function cast(operand: Expression, type: ScalarType): Expression {
  if (operand.type === type) return operand;
  const value = operand.kind === 'number' ? converterTo(type)(operand.value) : NaN;
  return isStorable(value, type) ? literal(value, type) : { kind: 'cast', type, operands: [operand] };
}

export function unary(operator: '-' | '~' | '!', given: Expression): Expression {
  const type = operator === '!' ? 'int' : commonType(given.type);
  const operand = operator === '!' ? given : cast(given, type);
  const value = operand.kind === 'number' ? unaryOperationOf(operator, type)(operand.value) : NaN;
  return isStorable(value, type)
    ? literal(value, type)
    : { kind: 'unary', type, operator, operands: [operand] };
}

/** `x + 0`, `x * 1` and `(x + 1) - 2`, which integers allow. */
function simplified(operator: BinaryOperator, left: Expression, right: Expression): Expression | undefined {
  const [a, b] = [valueOf(left), valueOf(right)];
  const neutral = operator === '*' ? 1 : 0;
  if (!['+', '-', '*'].includes(operator)) return undefined;
  if (b === neutral) return left;
  if (a === neutral && operator !== '-') return right;
  if (b === undefined || operator === '*' || left.type !== 'int') return undefined;
  const isOffset =
    left.kind === 'binary' && '+-'.includes(left.operator) && left.operands[1].kind === 'number';
  if (!isOffset) return b < 0 ? binary(operator === '+' ? '-' : '+', left, literal(-b)) : undefined;
  const inner = (left.operator === '+' ? 1 : -1) * (valueOf(left.operands[1]) ?? 0);
  return binary('+', left.operands[0], literal(inner + (operator === '+' ? b : -b)));
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  const [isShift, isLogical] = [
    operator === '<<' || operator === '>>',
    operator === '&&' || operator === '||',
  ];
  const common = isShift ? commonType(left.type) : commonType(left.type, right.type);
  const type = isLogical || isComparison(operator) ? 'int' : common;
  const operands = isLogical
    ? [left, right]
    : [cast(left, common), cast(right, isShift ? commonType(right.type) : common)];
  const [a, b] = operands.map(valueOf);
  if (a !== undefined && b !== undefined && !(b === 0 && '/%'.includes(operator))) {
    const value = operationOf(operator, type)(a, b);
    if (isStorable(value, type)) return literal(value, type);
  }
  const simpler = isReal(common) ? undefined : simplified(operator, operands[0], operands[1]);
  return simpler ?? { kind: 'binary', type, operator, operands };
}

export function select(condition: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  const type = commonType(whenTrue.type, whenFalse.type);
  const values = [cast(whenTrue, type), cast(whenFalse, type)];
  if (condition.kind === 'number') return values[condition.value === 0 ? 1 : 0];
  return { kind: 'select', type, operands: [condition, ...values] };
}

export const assign = (target: Reference, value: Expression, { line, file }: SourceLine): Assignment => ({
  kind: 'assign',
  target,
  value: cast(value, target.type),
  line,
  ...(file && { file }),
});
