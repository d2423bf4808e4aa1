import type { Bounds } from '../../search/linear-bounds';
import { bitsOfType, isReal } from './arithmetic';
import { binary, literal, refer } from './build';
import type { Expression } from './kernel';

/** `constant + Σ terms[iterator] · iterator`. No term is zero. */
export interface Affine {
  constant: number;
  terms: Record<string, number>;
}

export const fixed = (constant: number): Affine => ({ constant, terms: {} });
export const symbol = (name: string): Affine => ({ constant: 0, terms: { [name]: 1 } });
export const isFixed = ({ terms }: Affine): boolean => Object.keys(terms).length === 0;
export const coefficientOf = ({ terms }: Affine, name: string): number =>
  Object.hasOwn(terms, name) ? terms[name] : 0;

/** `a + factor · b`. */
export function plus(a: Affine, b: Affine, factor = 1): Affine {
  const terms = Object.keys({ ...a.terms, ...b.terms })
    .map((name): [string, number] => [name, coefficientOf(a, name) + factor * coefficientOf(b, name)])
    .filter(([, coefficient]) => coefficient !== 0);
  return { constant: a.constant + factor * b.constant, terms: Object.fromEntries(terms) };
}

export const times = (a: Affine, factor: number): Affine => plus(fixed(0), a, factor);

export function valueAt({ constant, terms }: Affine, iterators: Record<string, number>): number {
  let value = constant;
  for (const name in terms) value += terms[name] * iterators[name];
  return value;
}

/** Its least and greatest value while each iterator stays within its own bounds. */
export function boundsOver({ constant, terms }: Affine, boundsOf: (iterator: string) => Bounds): Bounds {
  const result = { low: constant, high: constant };
  for (const [name, coefficient] of Object.entries(terms)) {
    const { low, high } = boundsOf(name);
    result.low += coefficient * (coefficient > 0 ? low : high);
    result.high += coefficient * (coefficient > 0 ? high : low);
  }
  return result;
}

function combine(operator: string, a: Affine, b: Affine): Affine | null {
  if (operator === '+' || operator === '-') return plus(a, b, operator === '+' ? 1 : -1);
  if (operator === '*' && isFixed(a)) return times(b, a.constant);
  if (!isFixed(b)) return null;
  if (operator === '*' || operator === '<<') return times(a, operator === '*' ? b.constant : 2 ** b.constant);
  return null;
}

/** The affine form of an integer expression, given those of the scalars, or null if it has none. */
export function affineOf(expression: Expression, scalars: ReadonlyMap<string, Affine>): Affine | null {
  if (isReal(expression.type)) return null;
  if (expression.kind === 'number') return fixed(expression.value);
  if (expression.kind === 'reference') return scalars.get(expression.name) ?? null;
  const operands = expression.operands.map((operand) => affineOf(operand, scalars));
  if (!operands.every((operand) => operand !== null)) return null;
  const [a, b] = operands;
  switch (expression.kind) {
    case 'cast':
      // A narrow type may be there to wrap around.
      return bitsOfType(expression.type) >= 32 || (isFixed(a) && a.constant >= 0 && a.constant < 2)
        ? a
        : null;
    case 'unary':
      return expression.operator === '-' ? times(a, -1) : null;
    case 'select':
      return isFixed(a) ? operands[a.constant === 0 ? 2 : 1] : null;
    case 'binary': {
      if (!operands.every(isFixed)) return combine(expression.operator, a, b);
      const [left, right] = operands.map(({ constant }, side) =>
        literal(constant, expression.operands[side].type),
      );
      const folded = binary(expression.operator, left, right);
      return folded.kind === 'number' ? fixed(folded.value) : null;
    }
    default:
      return null;
  }
}

/** As a C expression of type int. */
export function expressionOf({ constant, terms }: Affine): Expression {
  const sorted = Object.entries(terms).sort(([, a], [, b]) => Number(a < 0) - Number(b < 0));
  const leads = sorted.length > 0 && sorted[0][1] > 0;
  const sum = sorted.reduce(
    (total, [name, coefficient]) =>
      binary(
        coefficient > 0 ? '+' : '-',
        total,
        binary('*', literal(Math.abs(coefficient)), refer({ name, type: 'int' })),
      ),
    literal(leads ? 0 : constant),
  );
  return leads ? binary('+', sum, literal(constant)) : sum;
}
