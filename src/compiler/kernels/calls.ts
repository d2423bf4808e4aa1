import { cast } from '../../model/kernel/build';
import type { Expression, Reference } from '../../model/kernel/kernel';
import { referencesIn } from '../../model/kernel/walk';
import type { Definition } from '../driver/kernel';
import { bodyOf, childrenOf, parametersOf, type SyntaxNode } from '../driver/syntax-tree';
import type { Builder, Frame } from './builder';
import { declareLocal, isChanged } from './declarations';
import { placeOf, pointerOf, typeOf, valueOf } from './expressions';
import { translate } from './statements';
import { type Place, scalarTypeOf } from './storage';

/** Translates the function in the current frame, and gives the scalar that holds its result. */
export function translateFunction(builder: Builder): Reference | undefined {
  const { frame } = builder;
  const { node, name, types } = frame.definition;
  const spelling = node.type?.qualType.replace(/\(.*/, '').trim() ?? '';
  const type = scalarTypeOf(types.read(spelling), types);
  if (!type && spelling !== 'void')
    builder.refuse(`needs ${name}, which returns ${spelling} and not a number`);
  frame.result =
    type && builder.variables.temporary(builder.frames.length > 1 ? `${name}_result` : 'result', type);
  translate(builder, childrenOf(bodyOf(node)), true);
  return frame.result;
}

/** Emits a callee's statements in place of the call, and gives its result. */
export function inline(
  builder: Builder,
  definition: Definition,
  given: SyntaxNode[],
): Expression | undefined {
  if (builder.frames.some((frame) => frame.definition === definition))
    builder.refuse(`calls ${definition.name} recursively`);
  const [{ at }, parameters] = [builder, parametersOf(definition.node)];
  if (parameters.length !== given.length)
    builder.refuse(`calls ${definition.name} with a variable number of arguments`);
  const isAlias = (index: number): boolean => parameters[index].type?.qualType.includes('&') ?? false;
  const passed = given.map((node, index): Place | Expression => {
    const { kind } = typeOf(builder, node);
    if (isAlias(index) || kind === 'record') return placeOf(builder, node);
    return kind === 'pointer' ? pointerOf(builder, node) : valueOf(builder, node);
  });
  // The callee can change the caller's scalars only through their addresses.
  const isSteady = (value: Expression): boolean =>
    referencesIn(value).every(
      ({ name, subscripts }) =>
        subscripts.length === 0 &&
        !builder.globals.has(name) &&
        !passed.some(
          (each) =>
            'storage' in each &&
            (each.storage.fields ? each.subscripts.length === 0 : each.storage.variable?.name === name),
        ),
    );
  const frame: Frame = { definition, bindings: new Map(), loopsOutside: builder.loops.length };
  builder.frames.push(frame);
  parameters.forEach((parameter, index) => {
    const [value, { id, name = '' }] = [passed[index], parameter];
    const [type, isFixed] = [typeOf(builder, parameter), !isChanged(definition.node, parameter)];
    const scalar = scalarTypeOf(type, definition.types);
    if (!('storage' in value)) {
      const isShort = (value.kind === 'number' || value.kind === 'reference') && isSteady(value);
      if (scalar && isFixed && isShort) frame.bindings.set(id, { kind: 'value', value: cast(value, scalar) });
      else declareLocal(builder, parameter, value);
    } else if (isAlias(index))
      frame.bindings.set(id, {
        kind: 'object',
        place: { ...value, subscripts: value.subscripts.map((each) => builder.freeze(each, `${name}_at`)) },
      });
    else if (type.kind === 'pointer' && isFixed && value.subscripts.every(isSteady))
      frame.bindings.set(id, { kind: 'pointer', name, place: value, isMoved: false });
    else declareLocal(builder, parameter, value);
  });
  const [statements, result] = builder.capture(() => translateFunction(builder));
  builder.frames.pop();
  builder.at = at;
  const [only] = statements;
  if (statements.length === 1 && only.kind === 'assign' && only.target === result && isSteady(only.value))
    return only.value;
  builder.emit(...statements);
  return result;
}
