import { isReal } from '../../model/kernel/arithmetic';
import { literal } from '../../model/kernel/build';
import type { Kernel, Statement } from '../../model/kernel/kernel';
import {
  allStatements,
  expressionsOf,
  isArray,
  isExternal,
  namesRead,
  namesWritten,
  referencesIn,
} from '../../model/kernel/walk';
import { cached } from '../../search/collections';
import { reachable } from '../../search/graph';
import type { Definition, Library } from '../driver/kernel';
import { childrenOf, descendantsOf, type SyntaxNode } from '../driver/syntax-tree';
import { type Binding, Builder } from './builder';
import { inline, translateFunction } from './calls';
import { bind, constantOf, isChanged } from './declarations';
import { typeOf } from './expressions';
import type { Run } from './run';
import { translate } from './statements';

const scopes = new WeakMap<object, SyntaxNode>();

function giveSize(binding: Binding, size: number | undefined): Binding {
  const variable = binding.kind === 'object' ? binding.place.storage.variable : undefined;
  if (variable && size !== undefined && !isArray(variable) && !isReal(variable.type)) variable.size = size;
  return binding;
}

/** A scalar's first value, where nothing under `scope` changes it. */
function steadyValue(builder: Builder, node: SyntaxNode, scope: SyntaxNode): number | undefined {
  const value =
    typeOf(builder, node).kind === 'integer' && !isChanged(scope, node)
      ? constantOf(builder, node)
      : undefined;
  return value?.kind === 'number' ? value.value : undefined;
}

function bindGlobal(builder: Builder, { name = '', kind }: SyntaxNode): Binding {
  const enumerator = kind === 'EnumConstantDecl' ? builder.surroundings.constants.get(name) : undefined;
  if (typeof enumerator === 'number') return { kind: 'value', value: literal(enumerator) };
  return cached(builder.globals, name, () => {
    const { unit } = builder.frame.definition;
    const own = unit.declarations.filter(({ file }) => file).map(({ node }) => node);
    const namesakes = own.filter((node) => node.kind === 'VarDecl' && node.name === name);
    const node =
      namesakes.find(({ init }) => init) ??
      namesakes.at(-1) ??
      builder.refuse(`uses ${name}, which is not a variable of the program`);
    const users = cached(scopes, unit, () => ({ inner: own }));
    const isPrivate = node.storageClass === 'static';
    const size = namesakes.length === 1 ? steadyValue(builder, node, users) : undefined;
    return giveSize(
      bind(builder, node, typeOf(builder, node), { scope: 'global' }, isPrivate ? users : undefined),
      size,
    );
  });
}

/** The integers that a bound or a subscript is computed from. */
function sizesIn(body: Statement[]): Set<string> {
  const statements = allStatements(body);
  const bounds = statements.flatMap((each) => (each.kind === 'for' ? expressionsOf(each) : []));
  const references = statements
    .flatMap((each) => [...expressionsOf(each), ...(each.kind === 'assign' ? [each.target] : [])])
    .flatMap(referencesIn);
  const roots = [...bounds, ...references.flatMap(({ subscripts }) => subscripts)].flatMap(referencesIn);
  return reachable(
    roots.map(({ name }) => name),
    (name) =>
      statements.flatMap((each) =>
        each.kind === 'assign' && each.target.name === name && each.target.subscripts.length === 0
          ? referencesIn(each.value).map((read) => read.name)
          : [],
      ),
  );
}

/** A function as a kernel, or one of its loops, for which the function's other variables become parameters. Throws a Refusal. */
export function kernelOf(
  library: Library,
  entry: Definition,
  run: Run,
  nest?: { node: SyntaxNode; name: string },
): Kernel {
  const surroundings = library.kernelOf(entry);
  const parameters = surroundings.inputs.filter(({ scope }) => scope === 'parameter');
  const locals = new Map(
    descendantsOf(entry.node)
      .filter(({ kind }) => kind?.endsWith('VarDecl'))
      .map((node) => [node.id, node]),
  );
  const counters = {
    inner: descendantsOf(nest?.node ?? {}).flatMap((node) =>
      node.kind === 'ForStmt' ? childrenOf(node)[0] : [],
    ),
  };

  const bindOuter = (builder: Builder, used: SyntaxNode): Binding => {
    const node = builder.frames.length === 1 ? locals.get(used.id) : undefined;
    if (!node || node.storageClass === 'extern') return bindGlobal(builder, used);
    const position = parameters.findIndex((parameter) => parameter.node === node);
    const type = parameters[position]?.type ?? typeOf(builder, node);
    const isMoved = nest && type.kind === 'pointer' && isChanged(nest.node, node);
    if (isMoved) builder.refuse(`steps the pointer ${node.name}, which is set outside it`);
    const isCounter = isChanged(counters, node);
    // What a loop leaves in a scalar must get out, so that scalar is passed by its address.
    const isOutput = nest && !isCounter && !('element' in type) && isChanged(nest.node, node);
    const passed = isOutput ? ({ kind: 'array', element: type, length: '1' } as const) : type;
    const declaration = nest
      ? { ...node, id: type.kind === 'pointer' ? 'unmoved' : node.id, kind: isOutput ? 'VarDecl' : node.kind }
      : node;
    const binding = bind(
      builder,
      declaration,
      passed,
      { scope: isCounter ? 'local' : 'parameter' },
      entry.node,
    );
    if (isOutput && binding.kind === 'object') binding.place.subscripts.push(literal(0));
    const isAsPassed = position >= 0 && !(nest && isChanged(entry.node, node));
    giveSize(binding, isAsPassed ? run.argumentOf(entry, position) : steadyValue(builder, node, entry.node));
    builder.frame.bindings.set(node.id, binding);
    return binding;
  };

  const builder = new Builder(
    surroundings,
    (definition, loop) => run.tripsOf(definition, loop),
    bindOuter,
    inline,
  );
  for (const { name, file, node } of entry.unit.declarations)
    if (file && node.kind === 'VarDecl' && !parameters.some((parameter) => parameter.name === name))
      builder.variables.reserve(name);
  const [body, result] = builder.capture(() => {
    if (nest) return void translate(builder, [nest.node]);
    for (const { node, name } of parameters) {
      const binding = builder.bindingOf(node);
      const { variable, fields } = (binding.kind !== 'value' && binding.place?.storage) || {};
      if (!variable && !fields)
        builder.refuse(
          `takes ${name} as ${node.type?.qualType}, which is not a number, a struct or an array of them`,
        );
    }
    return translateFunction(builder);
  });

  const used = new Set([...namesRead(body), ...namesWritten(body), result?.name]);
  const sizes = new Set([...sizesIn(body), ...builder.variables.sizesUsed]);
  const variables = builder.variables.all.filter(
    ({ name, scope }) => scope === 'parameter' || used.has(name),
  );
  for (const variable of variables) {
    if (!sizes.has(variable.name) || !isExternal(variable)) delete variable.size;
    if (variable.isPointer)
      variable.dimensions = variable.dimensions.with(0, run.rowsTouched(entry, variable));
  }
  variables.sort((a, b) => Number(b.scope === 'parameter') - Number(a.scope === 'parameter'));
  const name = nest ? `${entry.name}_${nest.name}` : entry.name;
  const kernel = {
    name,
    file: entry.file ?? '',
    line: nest?.node.line ?? entry.line,
    variables,
    body,
    result: result?.name,
  };
  // No part is shared, so that each can be told by its identity, as it can once it has been stored.
  return JSON.parse(JSON.stringify(kernel)) as Kernel;
}
