import { assign, binary, cast, isSame, literal, unary, withoutCasts } from '../../model/kernel/build';
import { affineOf, fixed, isFixed } from '../../model/kernel/affine';
import { isReal } from '../../model/kernel/arithmetic';
import type { CountedLoop, Expression, Statement } from '../../model/kernel/kernel';
import { freshName, jumpsOut, namesWritten, operandsOf, referencesIn } from '../../model/kernel/walk';
import { childrenOf, descendantsOf, type SyntaxNode } from '../driver/syntax-tree';
import type { Builder } from './builder';
import { declareLocal } from './declarations';
import { perform, valueOf } from './expressions';

export const isLoopNode = ({ kind = '' }: SyntaxNode): boolean => /^(For|While|Do)Stmt$/.test(kind);
const returns = (node: SyntaxNode): boolean => descendantsOf(node).some(({ kind }) => kind === 'ReturnStmt');
const listOf = (node: SyntaxNode | undefined): SyntaxNode[] =>
  node?.kind === 'CompoundStmt' ? childrenOf(node) : node?.kind ? [node] : [];
const endsInReturn = (node: SyntaxNode | undefined): boolean => listOf(node).at(-1)?.kind === 'ReturnStmt';
const blockOf = (builder: Builder, nodes: SyntaxNode[], isLast = false): Statement[] =>
  builder.capture(() => translate(builder, nodes, isLast))[0];

/** A constant, or a sum of sizes. */
function stepOf(builder: Builder, amount: Expression): number | undefined {
  const sizes = referencesIn(amount).map(({ name }) => [name, fixed(builder.lengthOf(name))] as const);
  const form = affineOf(amount, new Map(sizes));
  return form && isFixed(form) && form.constant ? form.constant : undefined;
}

/** The parts of a counted loop, if a condition and an advance make one. */
function countOf(
  builder: Builder,
  condition: Expression,
  advance: Statement,
  body: Statement[],
): Pick<CountedLoop, 'iterator' | 'from' | 'limit' | 'step'> | undefined {
  if (advance.kind !== 'assign' || condition.kind !== 'binary') return undefined;
  const [{ target }, sum] = [advance, withoutCasts(advance.value)];
  const isCounter = (operand: Expression): boolean => isSame(withoutCasts(operand), target);
  const isOffset = (operand: Expression): boolean =>
    operand.kind === 'binary' &&
    operand.operator === '+' &&
    isCounter(operand.operands[0]) &&
    operand.operands[1].kind === 'number';
  const side = condition.operands.findIndex((operand) => isCounter(operand) || isOffset(operand));
  if (side < 0 || target.subscripts.length > 0 || isReal(condition.operands[0].type)) return undefined;
  if (sum.kind !== 'binary' || !'+-'.includes(sum.operator) || !isCounter(sum.operands[0])) return undefined;
  const step = (sum.operator === '+' ? 1 : -1) * (stepOf(builder, sum.operands[1]) ?? 0);
  const [tested, other, { operator }] = [condition.operands[side], condition.operands[1 - side], condition];
  const bound = isCounter(tested)
    ? other
    : binary('-', cast(other, 'int'), cast(operandsOf(tested)[1], 'int'));
  const heads =
    operator === '!='
      ? Math.abs(step) === 1
      : new RegExp(step > 0 === (side === 0) ? '^<=?$' : '^>=?$').test(operator);
  const written = namesWritten(body);
  const inputs = [bound, sum.operands[1]].flatMap(referencesIn);
  if (
    !step ||
    !heads ||
    written.has(target.name) ||
    inputs.some(({ name }) => written.has(name) || name === target.name)
  )
    return undefined;
  const limit = /^[<>]=$/.test(operator) ? binary(step > 0 ? '+' : '-', bound, literal(1)) : bound;
  return { iterator: target.name, from: target, limit, step };
}

/** What follows an `if` that ends in `continue` becomes its `else`. */
function withoutContinue(statements: Statement[]): Statement[] {
  const index = statements.findIndex((each) => each.kind === 'if' && each.body.at(-1)?.kind === 'continue');
  const skip = statements[index];
  if (skip?.kind !== 'if') return statements;
  const [body, otherwise] = [
    skip.body.slice(0, -1),
    withoutContinue([...skip.otherwise, ...statements.slice(index + 1)]),
  ];
  const branch =
    body.length > 0
      ? { body, otherwise }
      : { condition: unary('!', skip.condition), body: otherwise, otherwise: body };
  return [...statements.slice(0, index), { ...skip, ...branch }];
}

function translateLoop(builder: Builder, node: SyntaxNode, label?: string): void {
  const at = builder.moveTo(node);
  const parts = childrenOf(node);
  const [start, , test, next, inner] =
    node.kind === 'ForStmt'
      ? parts
      : node.kind === 'DoStmt'
        ? [{}, {}, parts[1], {}, parts[0]]
        : [{}, {}, parts[0], {}, parts[1]];
  const name = freshName(builder.loopNames, label ?? `L${at.line}`);
  const setUp = blockOf(builder, listOf(start));
  const [effects, condition] = builder.capture(() => (test.kind ? valueOf(builder, test) : literal(1)));
  const exit: Statement[] = [
    ...effects,
    { kind: 'if', condition: unary('!', condition), body: [{ kind: 'break', ...at }], otherwise: [], ...at },
  ];
  let advance = node.kind === 'DoStmt' ? exit : blockOf(builder, listOf(next));
  builder.loops.push(name);
  let body = withoutContinue(blockOf(builder, listOf(inner)));
  builder.loops.pop();
  const common = {
    name,
    ...at,
    endLine: node.endLine ?? at.line,
    observed: builder.observedOf(builder.frame.definition, node),
  };
  // The counter may be any one of several things that advance, or the last statement of a `while`.
  if (node.kind === 'WhileStmt' && !jumpsOut(body, ['continue']))
    [body, advance] = [body.slice(0, -1), body.slice(-1)];
  const isSimple =
    effects.length === 0 && node.kind !== 'DoStmt' && (advance.length === 1 || !jumpsOut(body, ['continue']));
  for (const own of isSimple ? advance : []) {
    const others = advance.filter((other) => other !== own);
    const count = countOf(builder, condition, own, [...body, ...others]);
    const later = advance.slice(advance.indexOf(own) + 1);
    if (
      !count ||
      later.some(
        (each) =>
          each.kind !== 'assign' ||
          referencesIn(each.value).some(({ name: read }) => read === count.iterator),
      )
    )
      continue;
    const last = setUp.at(-1);
    const isStart = last?.kind === 'assign' && last.target.name === count.iterator;
    builder.emit(...setUp.slice(0, isStart ? -1 : undefined));
    return builder.emit({
      kind: 'for',
      ...common,
      ...count,
      ...(isStart && { from: last.value }),
      body: [...body, ...others],
    });
  }
  const isTestedFirst = effects.length === 0 && node.kind !== 'DoStmt';
  const whole = [
    ...(isTestedFirst || node.kind === 'DoStmt' ? [] : exit),
    ...beforeContinue(body, advance),
    ...advance,
  ];
  builder.emit(...setUp, {
    kind: 'while',
    ...common,
    condition: isTestedFirst ? condition : literal(1),
    body: whole,
  });
}

const beforeContinue = (statements: Statement[], advance: Statement[]): Statement[] =>
  statements.flatMap((each): Statement[] => {
    if (each.kind === 'continue') return [...structuredClone(advance), each];
    return each.kind === 'if'
      ? [
          {
            ...each,
            body: beforeContinue(each.body, advance),
            otherwise: beforeContinue(each.otherwise, advance),
          },
        ]
      : [each];
  });

/** A chain of ifs. A case that falls through gets a copy of the next. */
function translateSwitch(builder: Builder, node: SyntaxNode): void {
  const at = builder.moveTo(node);
  const subject = builder.freeze(valueOf(builder, childrenOf(node)[0]), 'subject');
  const unfold = (each: SyntaxNode): SyntaxNode[] =>
    /^(Case|Default|Compound)Stmt$/.test(each.kind ?? '')
      ? each.kind === 'CompoundStmt'
        ? childrenOf(each).flatMap(unfold)
        : [each, ...unfold(childrenOf(each).at(-1) ?? {})]
      : [each];
  const items = unfold(childrenOf(node)[1]);
  const isLabel = ({ kind }: SyntaxNode): boolean => kind === 'CaseStmt' || kind === 'DefaultStmt';
  const bodyFrom = (label: SyntaxNode | undefined): Statement[] => {
    const rest = label ? items.slice(items.indexOf(label)) : [];
    const end = rest.findIndex(({ kind }) => kind === 'BreakStmt');
    const nodes = rest.slice(0, end < 0 ? undefined : end).filter((each) => !isLabel(each));
    const body = blockOf(builder, nodes);
    if (jumpsOut(body, ['break']) && !nodes.some(returns))
      builder.refuse('breaks out of a switch from inside an if');
    return body;
  };
  const chain = items
    .filter(({ kind }) => kind === 'CaseStmt')
    .reduceRight(
      (otherwise, label): Statement[] => {
        const condition = binary('==', subject, valueOf(builder, childrenOf(label)[0]));
        return [{ kind: 'if', condition, body: bodyFrom(label), otherwise, ...at }];
      },
      bodyFrom(items.find(({ kind }) => kind === 'DefaultStmt')),
    );
  builder.emit(...chain);
}

function translateOne(builder: Builder, node: SyntaxNode, isLast: boolean): void {
  const at = builder.moveTo(node);
  const { kind = 'NullStmt' } = node;
  const parts = childrenOf(node);
  const { result, returned } = builder.frame;
  if (kind === 'CompoundStmt') translate(builder, parts, isLast);
  else if (kind === 'LabelStmt' && isLoopNode(parts[0])) translateLoop(builder, parts[0], node.name);
  else if (kind === 'LabelStmt' || kind === 'AttributedStmt') translate(builder, parts.slice(-1), isLast);
  else if (isLoopNode(node)) translateLoop(builder, node);
  else if (kind === 'SwitchStmt') translateSwitch(builder, node);
  else if (kind === 'DeclStmt')
    for (const part of parts.filter((each) => each.kind === 'VarDecl')) declareLocal(builder, part);
  else if (kind === 'BreakStmt' || kind === 'ContinueStmt')
    builder.emit({ kind: kind === 'BreakStmt' ? 'break' : 'continue', ...at });
  else if (kind === 'IfStmt') {
    const condition = valueOf(builder, parts[0]);
    const [body, otherwise] = [parts[1], parts[2]].map((side) => blockOf(builder, listOf(side), isLast));
    builder.emit({ kind: 'if', condition, body, otherwise, ...at });
  } else if (kind === 'ReturnStmt') {
    if (parts[0] && result) builder.set(result, cast(valueOf(builder, parts[0]), result.type));
    else if (parts[0]) perform(builder, parts[0]);
    if (returned && !isLast) builder.set(returned, literal(1));
    if (builder.loops.length > builder.frame.loopsOutside) builder.emit({ kind: 'break', ...at });
  } else if (kind.endsWith('Stmt') && kind !== 'NullStmt')
    builder.refuse(kind === 'GotoStmt' ? 'has a goto' : 'has a kind of statement that a kernel cannot hold');
  else if (kind !== 'NullStmt') perform(builder, node);
}

/** `isLast` says that the function ends with these statements, so that a `return` among them skips nothing else. */
export function translate(builder: Builder, nodes: SyntaxNode[], isLast = false): void {
  const { frame } = builder;
  for (const [index, node] of nodes.entries()) {
    const rest = nodes.slice(index + 1);
    if (!returns(node)) translateOne(builder, node, false);
    else if (
      node.kind === 'ReturnStmt' ||
      (isLast && rest.length === 0 && /^(If|Compound)Stmt$/.test(node.kind ?? ''))
    )
      return translateOne(builder, node, isLast);
    else if (isLast && node.kind === 'IfStmt' && endsInReturn(childrenOf(node)[1])) {
      const [test, first, second] = childrenOf(node);
      return translateOne(
        builder,
        { ...node, inner: [test, first, { kind: 'CompoundStmt', inner: [...listOf(second), ...rest] }] },
        true,
      );
    } else {
      const at = builder.moveTo(node);
      const returned = (frame.returned ??= builder.variables.temporary('returned', 'int'));
      if (isLast) builder.emit(assign(returned, literal(0), at));
      translateOne(builder, node, false);
      const body: Statement[] = builder.loops.length > frame.loopsOutside ? [{ kind: 'break', ...at }] : [];
      const otherwise = blockOf(builder, rest, isLast);
      if (body.length > 0)
        return builder.emit({ kind: 'if', condition: returned, body, otherwise: [], ...at }, ...otherwise);
      if (otherwise.length > 0)
        builder.emit({ kind: 'if', condition: unary('!', returned), body: otherwise, otherwise: [], ...at });
      return;
    }
  }
}
