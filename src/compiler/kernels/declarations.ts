import { converterTo } from '../../model/kernel/arithmetic';
import { literal } from '../../model/kernel/build';
import type { Expression, Variable } from '../../model/kernel/kernel';
import { elementsOf, pitchesOf } from '../../model/kernel/walk';
import { cached, range } from '../../search/collections';
import { childrenOf, descendantsOf, isUpdate, namedBy, type SyntaxNode } from '../driver/syntax-tree';
import type { CType } from '../driver/types';
import type { Binding, Builder } from './builder';
import { copyObject } from './copies';
import { placeOf, point, pointerOf, typeOf, valueOf } from './expressions';
import { type Place, referenceTo } from './storage';

const changes = new WeakMap<SyntaxNode, Set<string | undefined>>();

/** Whether anything under `scope` assigns a variable or takes its address. */
export function isChanged(scope: SyntaxNode, { id }: SyntaxNode): boolean {
  const changers = (): SyntaxNode[] =>
    descendantsOf(scope).filter(
      (node) => isUpdate(node) || (node.kind === 'UnaryOperator' && node.opcode === '&'),
    );
  return cached(
    changes,
    scope,
    () => new Set(changers().map((node) => namedBy(childrenOf(node)[0])?.id)),
  ).has(id);
}

const initialiserOf = (node: SyntaxNode): SyntaxNode | undefined =>
  node.init ? childrenOf(node).find(({ kind = '' }) => !/Attr$|Comment$/.test(kind)) : undefined;

/** An initialiser's items. Clang moves them behind the filler where some are left out. */
function itemsOf(node: SyntaxNode): SyntaxNode[] | undefined {
  if (node.kind === 'InitListExpr') return node.array_filler?.slice(1) ?? childrenOf(node);
  const text = node.kind === 'StringLiteral' && /^"([^\\]*)"$/.exec(String(node.value));
  if (!text) return undefined;
  return [...text[1]].map((letter) => ({
    kind: 'CharacterLiteral',
    type: { qualType: 'int' },
    value: letter.charCodeAt(0),
  }));
}

function initialise(builder: Builder, place: Place, node: SyntaxNode): void {
  const { storage, subscripts } = place;
  const items = itemsOf(node);
  const type = typeOf(builder, node);
  if (node.kind === 'ImplicitValueInitExpr') return copyObject(builder, place, literal(0));
  if (!items) {
    if (type.kind !== 'record') builder.set(referenceTo(place, builder.at), valueOf(builder, node));
    else if (childrenOf(node).length > 0) copyObject(builder, place, placeOf(builder, node));
  } else if (type.kind === 'array') {
    if (items.length < Number(type.length)) copyObject(builder, place, literal(0));
    items.forEach((item, index) =>
      initialise(builder, { storage, subscripts: [...subscripts, literal(index)] }, item),
    );
  } else {
    const parts = storage.fields ? [...storage.fields.values()] : [storage];
    items.forEach((item, index) => initialise(builder, { storage: parts[index], subscripts }, item));
  }
}

/** An initialiser's value, if it is a constant. */
export function constantOf(builder: Builder, declaration: SyntaxNode): Expression | undefined {
  const node = initialiserOf(declaration);
  const isPlain =
    node && descendantsOf(node).every(({ kind }) => !/Call|InitList|Subscript|Member/.test(kind ?? ''));
  const [, value] = builder.capture(() => (isPlain ? valueOf(builder, node) : undefined));
  return value?.kind === 'number' ? value : undefined;
}

function tableOf(builder: Builder, variable: Variable, node: SyntaxNode): number[] | undefined {
  const [values, pitches, convert] = [
    range(elementsOf(variable)).fill(0),
    pitchesOf(variable),
    converterTo(variable.type),
  ];
  const fill = (item: SyntaxNode, start: number, depth: number): boolean => {
    if (item.kind === 'ImplicitValueInitExpr') return true;
    if (depth < pitches.length)
      return (
        itemsOf(item)?.every((each, index) => fill(each, start + index * pitches[depth], depth + 1)) ?? false
      );
    const [, value] = builder.capture(() => valueOf(builder, item));
    if (value.kind === 'number') values[start] = convert(value.value);
    return value.kind === 'number';
  };
  return fill(node, 0, 0) ? values : undefined;
}

const leafOf = (type: CType): CType => (type.kind === 'array' ? leafOf(type.element) : type);

/** Whether the source only ever reads elements of a local or static array. */
function isOnlyRead(scope: SyntaxNode, { id }: SyntaxNode): boolean {
  const nodes = descendantsOf(scope);
  const rootOf = (node: SyntaxNode): string | undefined =>
    /Subscript|Cast|Paren/.test(node.kind ?? '') ? rootOf(childrenOf(node)[0]) : node.referencedDecl?.id;
  const reads = nodes.filter((node) => node.castKind === 'LValueToRValue' && rootOf(node) === id);
  return reads.length === nodes.filter(({ referencedDecl }) => referencedDecl?.id === id).length;
}

/** Makes the variables of a declaration. `users` holds all the code that can change it, if that is known. */
export function bind(
  builder: Builder,
  node: SyntaxNode,
  type: CType,
  traits: Pick<Variable, 'scope'> & Partial<Variable>,
  users?: SyntaxNode,
): Binding {
  const { name = 'unnamed' } = node;
  const leaf = leafOf(type);
  const isNumber = type.kind === 'integer' || type.kind === 'real';
  const constant = isNumber && type.isConstant ? constantOf(builder, node) : undefined;
  if (constant) return { kind: 'value', value: constant };
  // A C++ reference to one object is passed as C would pass it, by its address.
  const isAlias = node.kind === 'ParmVarDecl' && /&/.test(node.type?.qualType ?? '');
  const declared: CType =
    isAlias && type.kind !== 'array' ? { kind: 'array', element: type, length: '1' } : type;
  const storage = builder.variables.declare(
    name,
    declared,
    builder.frame.definition.types,
    traits,
    builder.lengthOf,
  );
  const [{ variable }, initialiser] = [storage, initialiserOf(node)];
  if (
    variable &&
    initialiser &&
    type.kind === 'array' &&
    (leaf.isConstant || (users && isOnlyRead(users, node)))
  ) {
    const values = tableOf(builder, variable, initialiser);
    if (values) Object.assign(variable, { scope: 'constant', values, within: undefined });
  }
  const isPointer = type.kind === 'pointer' || (type.kind === 'array' && node.kind === 'ParmVarDecl');
  if (isAlias && type.kind !== 'array')
    return { kind: 'object', place: { storage, subscripts: [literal(0)] } };
  if (isAlias || !isPointer) return { kind: 'object', place: { storage, subscripts: [] } };
  const isMoved = isChanged(builder.frame.definition.node, node);
  const start = isMoved
    ? builder.set(builder.variables.temporary(`${name}_at`, 'int'), literal(0))
    : literal(0);
  return { kind: 'pointer', name, isMoved, place: { storage, subscripts: [start] } };
}

/** A local variable, or the parameter of an inlined function, with its first value. */
export function declareLocal(builder: Builder, node: SyntaxNode, first?: Place | Expression): void {
  const { bindings, definition } = builder.frame;
  const [type, initialiser] = [typeOf(builder, node), initialiserOf(node)];
  if (node.storageClass === 'extern') return;
  if (initialiser && /&/.test(node.type?.qualType ?? '')) {
    const { storage, subscripts } = placeOf(builder, initialiser);
    return void bindings.set(node.id, {
      kind: 'object',
      place: { storage, subscripts: subscripts.map((each) => builder.freeze(each, `${node.name}_at`)) },
    });
  }
  if (type.kind === 'pointer') {
    bindings.set(node.id, {
      kind: 'pointer',
      name: node.name ?? 'unnamed',
      isMoved: isChanged(definition.node, node),
    });
    const target = first ?? (initialiser && pointerOf(builder, initialiser));
    if (target && 'storage' in target) point(builder, node, target);
    return;
  }
  const binding = bind(
    builder,
    node,
    type,
    { scope: 'local', within: builder.loops.at(-1) },
    definition.node,
  );
  bindings.set(node.id, binding);
  if (binding.kind !== 'object' || binding.place.storage.variable?.values) return;
  if (node.storageClass === 'static') {
    // Large buffers are made static to keep them off the stack.
    if (type.kind !== 'array' || initialiser) builder.refuse(`keeps ${node.name} from one call to the next`);
    if (binding.place.storage.variable) delete binding.place.storage.variable.within;
  }
  if (first) copyObject(builder, binding.place, first);
  else if (initialiser) initialise(builder, binding.place, initialiser);
}
