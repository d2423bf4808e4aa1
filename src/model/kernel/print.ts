import { range } from '../../search/collections';
import { isComparison } from './arithmetic';
import { binary, isSame, refer, valueOf, withoutCasts } from './build';
import type { Assignment, Expression, Kernel, KernelLoop, Statement, Variable } from './kernel';
import { implied, printExpression, printNumber, uncast } from './print-expression';
import {
  allStatements,
  expressionsOf,
  isArray,
  namesRead,
  namesWritten,
  operandsOf,
  variableNamed,
} from './walk';

export const indent = (lines: readonly string[]): string[] =>
  lines.map((line) => (line && line[0] !== '#' ? `  ${line}` : line));

export const printBlock = (head: string, lines: readonly string[]): string[] => [
  `${head} {`,
  ...indent(lines),
  '}',
];

function printAssignment({ target, value }: Assignment): string {
  const [name, stored] = [printExpression(target), uncast(value)];
  if (stored.kind === 'binary' && !isComparison(stored.operator) && !['&&', '||'].includes(stored.operator)) {
    const [left, right] = implied(stored.operands);
    const isStep = '+-'.includes(stored.operator) && valueOf(right) === 1 && target.subscripts.length === 0;
    if (isSame(left, target))
      return isStep
        ? `${name}${stored.operator.repeat(2)};`
        : `${name} ${stored.operator}= ${printExpression(right)};`;
  }
  return `${name} = ${printExpression(stored)};`;
}

export function printLoopHead(loop: KernelLoop): string {
  if (loop.kind === 'while') return `while (${printExpression(loop.condition)})`;
  const { iterator, from, limit, step } = loop;
  const counter = refer({ name: iterator, type: from.type });
  const start = isSame(withoutCasts(from), counter) ? '' : `${iterator} = ${printExpression(uncast(from))}`;
  const sign = step > 0 ? '+' : '-';
  const advance = Math.abs(step) === 1 ? sign + sign : ` ${sign}= ${Math.abs(step)}`;
  return `for (${start}; ${printExpression(binary(step > 0 ? '<' : '>', counter, limit))}; ${iterator}${advance})`;
}

/** Prints a loop in its own way, or returns nothing to leave it as it is. `body` is already printed. */
export type LoopPrinter = (loop: KernelLoop, body: string[]) => string[] | undefined;

/** Lines of C. */
export function printStatements(statements: readonly Statement[], printLoop?: LoopPrinter): string[] {
  return statements.flatMap((statement): string[] => {
    if (statement.kind === 'assign') return [printAssignment(statement)];
    if (!('body' in statement)) return [`${statement.kind};`];
    const body = printStatements(statement.body, printLoop);
    if (statement.kind !== 'if')
      return printLoop?.(statement, body) ?? printBlock(printLoopHead(statement), body);
    const first = printBlock(`if (${printExpression(statement.condition)})`, body);
    const otherwise = printStatements(statement.otherwise, printLoop);
    if (otherwise.length === 0) return first;
    const isChain = statement.otherwise.length === 1 && statement.otherwise[0].kind === 'if';
    const rest = isChain ? otherwise.with(0, `} else ${otherwise[0]}`) : printBlock('} else', otherwise);
    return [...first.slice(0, -1), ...rest];
  });
}

/** Such as `const float a[8][8]`. */
export function printDeclaration({
  name,
  type,
  dimensions,
  isReadOnly,
}: Pick<Variable, 'name' | 'type' | 'dimensions' | 'isReadOnly'>): string {
  return `${isReadOnly ? 'const ' : ''}${type} ${name}${dimensions.map((length) => `[${length}]`).join('')}`;
}

const LINE_WIDTH = 100;

/** `head(a, b)`, over several lines if it is long. */
export function printCall(head: string, items: readonly string[], tail = ''): string[] {
  const lines = [`${head}(`];
  items.forEach((item, index) => {
    const text = item + (index < items.length - 1 ? ',' : '');
    if (index > 0 && lines[lines.length - 1].length + text.length >= LINE_WIDTH) lines.push(`    ${text}`);
    else lines[lines.length - 1] += (index > 0 ? ' ' : '') + text;
  });
  return lines.with(-1, `${lines.at(-1)})${tail}`);
}

export function printFunction(
  head: string,
  parameters: readonly string[],
  lines: readonly string[],
): string[] {
  return [...printCall(head, parameters.length > 0 ? parameters : ['void'], ' {'), ...indent(lines), '}'];
}

export const parametersOf = ({ variables }: Kernel): Variable[] =>
  variables.filter(({ scope }) => scope === 'parameter');

/** A function with the kernel's own signature around these lines, which returns the kernel's result. */
export function printAsKernel(kernel: Kernel, lines: readonly string[]): string[] {
  const { name, result } = kernel;
  const head = `${result ? variableNamed(kernel, result).type : 'void'} ${name}`;
  return printFunction(head, parametersOf(kernel).map(printDeclaration), [
    ...lines,
    ...(result ? [`return ${result};`] : []),
  ]);
}

/** Declares the kernel's local variables that these statements use. */
export function printLocals(kernel: Kernel, statements: readonly Statement[] = kernel.body): string[] {
  const used = new Set([...namesRead(statements), ...namesWritten(statements)]);
  const locals = kernel.variables.filter(({ name, scope }) => scope === 'local' && used.has(name));
  const scalars = locals.filter((variable) => !isArray(variable));
  return [
    ...[...new Set(scalars.map(({ type }) => type))].flatMap((type) =>
      chunks(
        scalars.flatMap((each) => (each.type === type ? each.name : [])),
        8,
      ).map((names) => `${type} ${names.join(', ')};`),
    ),
    ...locals.filter(isArray).map((array) => `${printDeclaration({ ...array, isReadOnly: undefined })};`),
  ];
}

const chunks = <Item>(items: readonly Item[], length: number): Item[][] =>
  range(Math.ceil(items.length / length)).map((index) => items.slice(index * length, (index + 1) * length));

function printTable(table: Variable): string[] {
  const rows = chunks(
    (table.values ?? []).map((value) => printNumber(value, table.type)),
    table.dimensions.at(-1) ?? 1,
  );
  const lines = rows.flatMap((row) =>
    table.dimensions.length === 2
      ? `{${row.join(', ')}},`
      : chunks(row, 16).map((part) => `${part.join(', ')},`),
  );
  return [`static ${printDeclaration({ ...table, isReadOnly: true })} = {`, ...indent(lines), '};'];
}

const callsIn = (expression: Expression): string[] => [
  ...(expression.kind === 'call' ? [expression.name] : []),
  ...operandsOf(expression).flatMap(callsIn),
];

/** What a file needs ahead of the kernel's code: headers, tables and globals. */
export function printPreamble(kernel: Kernel): string[] {
  const calls = allStatements(kernel.body).flatMap(expressionsOf).flatMap(callsIn);
  const lines = [
    ...new Set(calls.map((name) => `#include <${/^l*abs$/.test(name) ? 'stdlib' : 'math'}.h>`)),
    ...kernel.variables.flatMap((each) =>
      each.scope === 'global' ? `extern ${printDeclaration(each)};` : [],
    ),
    ...kernel.variables.flatMap((each) => (each.scope === 'constant' ? printTable(each) : [])),
  ];
  return lines.length > 0 ? [...lines, ''] : [];
}

/** A comment that names the sizes for which rewritten code holds, if the kernel has any. */
export function printSizes({ variables }: Kernel): string[] {
  const sizes = variables.flatMap(({ name, size }) => (size === undefined ? [] : `${name} = ${size}`));
  return sizes.length > 0 ? [`// It holds for ${sizes.join(', ')} only.`] : [];
}

/** A C file that holds the kernel alone. */
export function printKernel(kernel: Kernel, printLoop?: LoopPrinter): string {
  const body = [...printLocals(kernel), ...printStatements(kernel.body, printLoop)];
  return [...printPreamble(kernel), ...printAsKernel(kernel, body), ''].join('\n');
}
