import { InputError, type Place } from '../../model/input-error';
import { extensionOf } from '../../model/source-file';
import { cached } from '../../search/collections';
import { reachable } from '../../search/graph';
import {
  bodyOf,
  childrenOf,
  type Declaration,
  declaredParameterTypes,
  descendantsOf,
  isUpdate,
  namedBy,
  parametersOf,
  type SyntaxNode,
} from './syntax-tree';
import { type CType, TypeTable } from './types';

/** One file, as Clang has parsed it. */
export interface ParsedUnit {
  name: string;
  /** Each has the user's name for its file, or none if it is from a system header. */
  declarations: (Declaration & Place)[];
  printed: string;
}

export interface Definition extends Declaration, Omit<Place, 'line'> {
  unit: ParsedUnit;
  types: TypeTable;
}

/** A parameter, or a global variable that nothing else gives a value. */
export interface KernelInput {
  name: string;
  node: SyntaxNode;
  type: CType;
  scope: 'parameter' | 'global' | 'undefined global';
}

export interface Kernel {
  entry: Definition;
  inputs: KernelInput[];
  /** Each enumerator's value, and each constant integer's initialiser. */
  constants: Map<string | undefined, number | SyntaxNode>;
  definitionOf(name: string | undefined, caller: Definition): Definition | undefined;
}

const referencesByNode = new WeakMap<SyntaxNode, SyntaxNode[]>();

const referencesIn = (node: SyntaxNode): SyntaxNode[] =>
  cached(referencesByNode, node, () => descendantsOf(node).flatMap((each) => each.referencedDecl ?? []));

function constantsOf({ unit, types }: Definition): Kernel['constants'] {
  const constants: Kernel['constants'] = new Map();
  for (const { node, name } of unit.declarations.filter(({ file }) => file)) {
    let next = 0;
    for (const enumerator of node.kind === 'EnumDecl' ? childrenOf(node) : []) {
      next = Number(descendantsOf(enumerator).find(({ kind }) => kind === 'ConstantExpr')?.value ?? next);
      constants.set(enumerator.name, next++);
    }
    const type = node.kind === 'VarDecl' && node.init ? types.typeOf(node) : undefined;
    const usesOnlyEarlier = referencesIn(node).every((used) => constants.has(used.name));
    if (type?.kind === 'integer' && type.isConstant && usesOnlyEarlier && !constants.has(name))
      constants.set(name, childrenOf(node)[0]);
  }
  return constants;
}

/** The functions of a program that has no main. */
export class Library {
  readonly functions: Definition[];

  constructor(private readonly units: readonly ParsedUnit[]) {
    this.functions = units.flatMap((unit) => {
      const types = new TypeTable(unit.declarations);
      return unit.declarations
        .filter(({ node, file }) => file && node.kind === 'FunctionDecl' && bodyOf(node))
        .filter(({ name }) => !/^operator\W/.test(name))
        .map((declaration) => ({ ...declaration, unit, types }));
    });
  }

  /** The functions that nothing else refers to. A header's spare helpers do not count. */
  uncalled(): Definition[] {
    const declarations = this.units.flatMap((unit) => unit.declarations.filter(({ file }) => file));
    const called = new Set(
      declarations.flatMap(({ node, name }) =>
        referencesIn(node).flatMap((used) =>
          used.kind === 'FunctionDecl' && used.name !== name ? used.name : [],
        ),
      ),
    );
    const roots = this.functions.filter(({ name }) => !called.has(name));
    const outsideHeaders = roots.filter(({ path }) => !extensionOf(path).startsWith('h'));
    return [outsideHeaders, roots, this.functions.slice(-1)].find((list) => list.length > 0) ?? [];
  }

  named(name: string): Definition {
    const found = this.functions.find((other) => other.name === name);
    if (found) return found;
    const known = [...new Set(this.functions.map((other) => other.name))].join(', ');
    throw new InputError(`there is no function ${name} to drive; the functions are ${known}`, {
      file: this.units[0].name,
    });
  }

  kernelOf(entry: Definition): Kernel {
    const definitionOf: Kernel['definitionOf'] = (name, { unit }) => {
      const namesakes = this.functions.filter((other) => other.name === name);
      return namesakes.find((other) => other.unit === unit) ?? namesakes[0];
    };
    const reached = reachable([entry], (caller) =>
      referencesIn(caller.node).flatMap(
        ({ kind, name }) => (kind === 'FunctionDecl' && definitionOf(name, caller)) || [],
      ),
    );
    const declared = declaredParameterTypes(entry, entry.unit.printed);
    const parameters = parametersOf(entry.node).map((node, index): KernelInput => {
      const type = entry.types.read(declared[index]);
      return { name: node.name ?? `unnamed${index + 1}`, node, type, scope: 'parameter' };
    });
    const globals = this.globalsOf(entry, [...reached]);
    const isShadowed = ({ name }: KernelInput): boolean => parameters.some((other) => other.name === name);
    return {
      entry,
      definitionOf,
      constants: constantsOf(entry),
      inputs: [...globals.filter((input) => !isShadowed(input)), ...parameters],
    };
  }

  private globalsOf({ unit, types }: Definition, reached: readonly Definition[]): KernelInput[] {
    const nodes = reached.flatMap(({ node }) => descendantsOf(node));
    const locals = new Set(nodes.filter(({ kind }) => kind?.endsWith('VarDecl')).map(({ id }) => id));
    const globalName = (used: SyntaxNode | undefined): string[] =>
      used?.kind === 'VarDecl' && used.name && !locals.has(used.id) ? [used.name] : [];
    const used = new Set(nodes.flatMap((node) => globalName(node.referencedDecl)));
    const assigned = new Set(
      nodes.filter(isUpdate).flatMap((node) => globalName(namedBy(childrenOf(node)[0]))),
    );
    const variablesOf = ({ declarations }: ParsedUnit, name: string): SyntaxNode[] =>
      declarations
        .filter((each) => each.file && each.name === name && each.node.kind === 'VarDecl')
        .map(({ node }) => node);
    return [...used].flatMap((name): KernelInput[] => {
      const node = variablesOf(unit, name).at(-1);
      const everywhere = this.units.flatMap((other) => variablesOf(other, name));
      // C++ gives every struct a constructor call, which is no value of the user's.
      if (
        !node ||
        everywhere.some((each) => each.init && (each.init !== 'call' || referencesIn(each).length > 0))
      )
        return [];
      const type = types.typeOf(node);
      if (everywhere.every(({ storageClass }) => storageClass === 'extern'))
        return [{ name, node, type, scope: 'undefined global' }];
      const isOwnState =
        assigned.has(name) || type.kind === 'other' || /\bconst\b[^*]*$/.test(node.type?.qualType ?? '');
      return isOwnState ? [] : [{ name, node, type, scope: 'global' }];
    });
  }
}
