import { cached } from '../../search/collections';
import type { Expression, Kernel, KernelLoop, Reference, Statement, Variable } from './kernel';

const isLoop = (statement: Statement): statement is KernelLoop =>
  statement.kind === 'for' || statement.kind === 'while';

export function statementsUnder(statement: Statement): Statement[] {
  if (statement.kind === 'if') return [...statement.body, ...statement.otherwise];
  return isLoop(statement) ? statement.body : [];
}

/** At every depth, in source order. */
export const allStatements = (statements: readonly Statement[]): Statement[] =>
  statements.flatMap((statement) => [statement, ...allStatements(statementsUnder(statement))]);

export const allLoops = (statements: readonly Statement[]): KernelLoop[] =>
  allStatements(statements).filter(isLoop);

/** The loops that no other loop among these statements holds. */
export const outerLoops = (statements: readonly Statement[]): KernelLoop[] =>
  statements.flatMap((statement) => (isLoop(statement) ? statement : outerLoops(statementsUnder(statement))));

/** Whether these statements can break out of, or continue, the loop around them. */
export const jumpsOut = (statements: readonly Statement[], kinds = ['break', 'continue']): boolean =>
  statements.some(
    (each) => kinds.includes(each.kind) || (each.kind === 'if' && jumpsOut(statementsUnder(each), kinds)),
  );

export function operandsOf(expression: Expression): Expression[] {
  if (expression.kind === 'number') return [];
  return expression.kind === 'reference' ? expression.subscripts : expression.operands;
}

/** In the order in which they are read. */
export const referencesIn = (expression: Expression): Reference[] => [
  ...operandsOf(expression).flatMap(referencesIn),
  ...(expression.kind === 'reference' ? [expression] : []),
];

/** What a statement evaluates itself, leaving out the statements under it. */
export function expressionsOf(statement: Statement): Expression[] {
  if (statement.kind === 'assign') return [statement.value, ...statement.target.subscripts];
  if (statement.kind === 'for') return [statement.from, statement.limit];
  return 'condition' in statement ? [statement.condition] : [];
}

export const namesRead = (statements: readonly Statement[]): Set<string> =>
  new Set(
    allStatements(statements)
      .flatMap(expressionsOf)
      .flatMap(referencesIn)
      .map(({ name }) => name),
  );

/** Iterators included. */
export const namesWritten = (statements: readonly Statement[]): Set<string> =>
  new Set(
    allStatements(statements).flatMap((each) =>
      each.kind === 'assign' ? each.target.name : each.kind === 'for' ? each.iterator : [],
    ),
  );

/** Given a reference with its subscripts already rewritten, and the original. */
export type Rewrite = (reference: Reference, original: Reference) => Expression;

export function rewriteExpression(expression: Expression, rewrite: Rewrite): Expression {
  if (expression.kind === 'number') return expression;
  const inner = operandsOf(expression).map((operand) => rewriteExpression(operand, rewrite));
  return expression.kind === 'reference'
    ? rewrite({ ...expression, subscripts: inner }, expression)
    : { ...expression, operands: inner };
}

/** A copy with every reference replaced. The target of an assignment must stay a reference. */
export function rewriteStatements(statements: readonly Statement[], rewrite: Rewrite): Statement[] {
  const change = (expression: Expression): Expression => rewriteExpression(expression, rewrite);
  return statements.map((each): Statement => {
    if (each.kind === 'assign')
      return { ...each, target: change(each.target) as Reference, value: change(each.value) };
    if (!('body' in each)) return each;
    const body = rewriteStatements(each.body, rewrite);
    if (each.kind === 'for') return { ...each, from: change(each.from), limit: change(each.limit), body };
    const condition = change(each.condition);
    return each.kind === 'if'
      ? { ...each, condition, body, otherwise: rewriteStatements(each.otherwise, rewrite) }
      : { ...each, condition, body };
  });
}

const variablesByName = new WeakMap<Variable[], Map<string, Variable>>();

export function variableNamed({ variables }: Pick<Kernel, 'variables'>, name: string): Variable {
  const found = cached(
    variablesByName,
    variables,
    () => new Map(variables.map((each) => [each.name, each])),
  ).get(name);
  if (!found) throw new Error(`The kernel has no variable ${name}`);
  return found;
}

export const isArray = ({ dimensions }: Variable): boolean => dimensions.length > 0;

/** Whether it lives outside the kernel, and so is an input or an output. */
export const isExternal = ({ scope }: Variable): boolean => scope === 'parameter' || scope === 'global';

export const elementsOf = ({ dimensions }: Pick<Variable, 'dimensions'>): number =>
  dimensions.reduce((a, b) => a * b, 1);

/** The elements from one value of each subscript to the next. */
export const pitchesOf = ({ dimensions }: Pick<Variable, 'dimensions'>): number[] =>
  dimensions.map((_, index) => elementsOf({ dimensions: dimensions.slice(index + 1) }));

/** `wanted`, or that with a number, which it adds to `taken`. */
export function freshName(taken: Set<string>, wanted: string): string {
  let name = wanted;
  for (let ordinal = 2; taken.has(name); ordinal++) name = `${wanted}_${ordinal}`;
  taken.add(name);
  return name;
}
