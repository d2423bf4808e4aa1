// Translates expressions. Their side effects are emitted as statements ahead of the one that uses their value.
import { isReal, libraryFunction, type ScalarType } from '../../model/kernel/arithmetic';
import { assign, binary, cast, literal, select, unary } from '../../model/kernel/build';
import type { BinaryOperator, Expression, Reference } from '../../model/kernel/kernel';
import { childrenOf, isUpdate, namedBy, type SyntaxNode } from '../driver/syntax-tree';
import type { CType } from '../driver/types';
import type { Builder } from './builder';
import { copyBytes, copyObject } from './copies';
import { bytesOf, type Place, referenceTo, scalarTypeOf } from './storage';

const WRAPPERS = /^(ParenExpr|ConstantExpr|ExprWithCleanups|MaterializeTemporaryExpr|CXXConstructExpr)$/;
const isCast = ({ kind = '' }: SyntaxNode): boolean => kind.endsWith('CastExpr');

export const typeOf = (builder: Builder, node: SyntaxNode): CType =>
  builder.frame.definition.types.typeOf(node);
const isPointer = (builder: Builder, node: SyntaxNode): boolean => 'element' in typeOf(builder, node);

function scalarType(builder: Builder, node: SyntaxNode): ScalarType {
  const type = scalarTypeOf(typeOf(builder, node), builder.frame.definition.types);
  return type ?? builder.refuse(`computes with ${node.type?.qualType}, which is not a plain number`);
}

function moved(
  builder: Builder,
  { storage, subscripts }: Place,
  operator: '+' | '-',
  offset: Expression,
): Place {
  const last = subscripts.at(-1);
  if (last) return { storage, subscripts: subscripts.with(-1, binary(operator, last, offset)) };
  if (offset.kind === 'number' && offset.value === 0) return { storage, subscripts };
  return builder.refuse(`steps a pointer to the single variable ${storage.name}`);
}

/** Points a pointer variable, which may only ever point into one array. */
export function point(builder: Builder, declaration: SyntaxNode | undefined, target: Place): Place {
  const binding = declaration && builder.bindingOf(declaration);
  if (binding?.kind !== 'pointer') return builder.refuse('keeps a pointer in memory');
  const { name, isMoved } = binding;
  const subscripts = (): Expression[] =>
    target.subscripts.map((subscript) =>
      isMoved ? builder.variables.temporary(`${name}_at`, 'int') : builder.freeze(subscript, `${name}_at`),
    );
  const place = (binding.place ??= { storage: target.storage, subscripts: subscripts() });
  if (place.storage !== target.storage || place.subscripts.length !== target.subscripts.length)
    builder.refuse(`points ${name} at both ${place.storage.name} and ${target.storage.name}`);
  if (isMoved)
    place.subscripts.forEach((own, index) => builder.set(own as Reference, target.subscripts[index]));
  return place;
}

/** The object that an expression of pointer type points at. */
export function pointerOf(builder: Builder, node: SyntaxNode): Place {
  const [first, second] = childrenOf(node);
  const { kind = '', opcode = '', castKind } = node;
  if (castKind === 'ArrayToPointerDecay') {
    const { storage, subscripts } = placeOf(builder, first);
    return { storage, subscripts: [...subscripts, literal(0)] };
  }
  if (castKind === 'BitCast')
    builder.refuse(`casts a pointer from ${first.type?.qualType} to ${node.type?.qualType}`);
  if (WRAPPERS.test(kind) || castKind === 'LValueToRValue' || castKind === 'NoOp')
    return pointerOf(builder, first);
  if (opcode === '&') return placeOf(builder, first);
  if (opcode === '=') return point(builder, namedBy(first), pointerOf(builder, second));
  if (/^[-+]/.test(opcode)) {
    const [base, offset] = isPointer(builder, first) ? [first, second] : [second, first];
    const before = pointerOf(builder, base);
    const after = moved(
      builder,
      before,
      opcode[0] as '+' | '-',
      offset ? valueOf(builder, offset) : literal(1),
    );
    if (!isUpdate(node)) return after;
    const old =
      node.isPostfix &&
      before.subscripts.map((subscript) => builder.freeze(subscript, `${before.storage.name}_was`));
    const place = point(builder, namedBy(base), after);
    return old ? { ...before, subscripts: old } : place;
  }
  const binding = node.referencedDecl && builder.bindingOf(node.referencedDecl);
  if (binding?.kind === 'pointer' && binding.place) return binding.place;
  if (kind === 'CallExpr')
    builder.refuse(
      `takes a pointer from ${namedBy(first)?.name ?? 'a call'}, and hardware allocates no memory`,
    );
  return builder.refuse('follows a pointer whose array is not known');
}

/** The object that an expression names. */
export function placeOf(builder: Builder, node: SyntaxNode): Place {
  const [first, second] = childrenOf(node);
  if (WRAPPERS.test(node.kind ?? '') || isCast(node)) return placeOf(builder, first);
  if (node.kind === 'UnaryOperator' && node.opcode === '*') return pointerOf(builder, first);
  if (node.kind === 'ArraySubscriptExpr') {
    const [base, index] = isPointer(builder, first) ? [first, second] : [second, first];
    return moved(builder, pointerOf(builder, base), '+', valueOf(builder, index));
  }
  if (node.kind === 'MemberExpr') {
    const { storage, subscripts } = node.isArrow ? pointerOf(builder, first) : placeOf(builder, first);
    return { storage: storage.fields?.get(node.name ?? '') ?? { name: storage.name }, subscripts };
  }
  const binding = node.referencedDecl && builder.bindingOf(node.referencedDecl);
  return binding?.kind === 'object'
    ? binding.place
    : builder.refuse('uses an object that is not a variable or a part of one');
}

function update(builder: Builder, node: SyntaxNode, isUsed: boolean): Expression {
  const [first, second] = childrenOf(node);
  const { opcode = '' } = node;
  const given = second ? valueOf(builder, second) : literal(1);
  const target = referenceTo(placeOf(builder, first), builder.at);
  const old = isUsed && node.isPostfix ? builder.freeze(target, `${target.name}_was`) : undefined;
  builder.set(target, opcode === '=' ? given : binary(opcode.slice(0, -1) as BinaryOperator, target, given));
  return old ?? target;
}

/** `?:`, `&&` and `||`. They stay expressions unless a side that may be skipped has effects. */
function choose(builder: Builder, node: SyntaxNode): Expression {
  const [first, ...rest] = childrenOf(node);
  const condition = valueOf(builder, first);
  const sides = rest.map((side) => builder.capture(() => valueOf(builder, side)));
  const operator = node.opcode as '&&' | '||' | undefined;
  if (sides.every(([effects]) => effects.length === 0))
    return operator ? binary(operator, condition, sides[0][1]) : select(condition, sides[0][1], sides[1][1]);
  if (operator) {
    sides[0][1] = binary('!=', sides[0][1], literal(0));
    sides.splice(operator === '&&' ? 1 : 0, 0, [[], literal(Number(operator === '||'))]);
  }
  const result = builder.variables.temporary('choice', scalarType(builder, node));
  const [body, otherwise] = sides.map(([effects, value]) => [...effects, assign(result, value, builder.at)]);
  builder.emit({ kind: 'if', condition, body, otherwise, ...builder.at });
  return result;
}

function call(builder: Builder, node: SyntaxNode): Expression | undefined {
  const [callee, ...given] = childrenOf(node);
  const { name = '', kind } = namedBy(callee) ?? {};
  if (kind !== 'FunctionDecl') builder.refuse('calls a function through a pointer');
  const definition = builder.surroundings.definitionOf(name, builder.frame.definition);
  if (definition) return builder.inline(builder, definition, given);
  if (name === 'memset' || name === 'memcpy') {
    const bare = (pointer: SyntaxNode): Place =>
      pointer.castKind === 'BitCast' ? bare(childrenOf(pointer)[0]) : pointerOf(builder, pointer);
    return void copyBytes(
      builder,
      bare(given[0]),
      name === 'memcpy' ? bare(given[1]) : valueOf(builder, given[1]),
      valueOf(builder, given[2]),
    );
  }
  if (
    builder.frame.definition.unit.declarations.some(
      (each) => each.name === name && each.node.kind === 'FunctionTemplateDecl',
    )
  )
    builder.refuse(`calls the template ${name}, which cannot be inlined into a kernel`);
  if (!libraryFunction(name) && !(/^m(in|ax)$/.test(name) && given.length === 2))
    builder.refuse(`calls ${name}, which cannot become hardware`);
  const [type, operands] = [scalarType(builder, node), given.map((each) => valueOf(builder, each))];
  const [a, b] = operands;
  if (!libraryFunction(name))
    return cast(select(name === 'max' ? binary('<', a, b) : binary('<', b, a), b, a), type);
  // C++ has one name for every precision.
  const plain = name === 'abs' && isReal(type) ? 'fabs' : name;
  return {
    kind: 'call',
    type,
    name: type === 'float' && !plain.endsWith('f') ? `${plain}f` : plain,
    operands,
  };
}

function operate(builder: Builder, node: SyntaxNode): Expression {
  const [first, second] = childrenOf(node);
  const operator = node.opcode as BinaryOperator;
  if (!second)
    return operator === '+'
      ? valueOf(builder, first)
      : unary(node.opcode as '-' | '~' | '!', valueOf(builder, first));
  if (!isPointer(builder, first)) return binary(operator, valueOf(builder, first), valueOf(builder, second));
  const [a, b] = [pointerOf(builder, first), pointerOf(builder, second)];
  if (a.storage !== b.storage || a.subscripts.length !== 1)
    builder.refuse('compares pointers that are not into one row');
  return binary(operator, a.subscripts[0], b.subscripts[0]);
}

export function valueOf(builder: Builder, node: SyntaxNode): Expression {
  const { kind = '', opcode, referencedDecl } = node;
  const [first, second] = childrenOf(node);
  if (WRAPPERS.test(kind)) return valueOf(builder, first);
  if (isCast(node)) return cast(valueOf(builder, first), scalarType(builder, node));
  if (/^(Integer|Floating|Character)Literal$|^CXXBoolLiteralExpr$/.test(kind)) {
    const [type, value] = [scalarType(builder, node), Number(node.value)];
    if (kind === 'IntegerLiteral' && !Number.isSafeInteger(value))
      builder.refuse(`has the constant ${node.value}, which is beyond 2^53`);
    return literal(
      type === 'float' ? Math.fround(value) : kind === 'CharacterLiteral' ? value | 0 : value,
      type,
    );
  }
  if (kind === 'UnaryExprOrTypeTraitExpr') {
    const bytes = bytesOf(typeOf(builder, first ?? { type: node.argType }), builder.frame.definition.types);
    return bytes > 0
      ? literal(bytes, 'unsigned long')
      : builder.refuse('takes the size of a struct or a pointer');
  }
  if (isUpdate(node)) return update(builder, node, true);
  if (kind === 'ConditionalOperator' || opcode === '&&' || opcode === '||') return choose(builder, node);
  if (kind === 'CallExpr')
    return call(builder, node) ?? builder.refuse('uses the result of a call that gives none');
  if (opcode === ',') {
    perform(builder, first);
    return valueOf(builder, second);
  }
  if (kind === 'BinaryOperator' || /^[-+~!]$/.test(opcode ?? '')) return operate(builder, node);
  const binding = referencedDecl && builder.bindingOf(referencedDecl);
  if (binding?.kind === 'value') return binding.value;
  if (binding?.kind === 'pointer') builder.refuse(`uses the pointer ${binding.name} as a number`);
  return referenceTo(placeOf(builder, node), builder.at);
}

/** An expression whose value is not used. */
export function perform(builder: Builder, node: SyntaxNode): void {
  const parts = childrenOf(node);
  if (WRAPPERS.test(node.kind ?? '') || isCast(node) || node.opcode === ',')
    parts.forEach((part) => perform(builder, part));
  else if (node.kind === 'CallExpr') call(builder, node);
  else if (!isUpdate(node)) valueOf(builder, node);
  else if (isPointer(builder, node)) pointerOf(builder, { ...node, isPostfix: false });
  else if (typeOf(builder, node).kind === 'record')
    copyObject(builder, placeOf(builder, parts[0]), placeOf(builder, parts[1]));
  else update(builder, node, false);
}
