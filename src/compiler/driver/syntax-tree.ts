import { skipBrackets, splitList } from '../ir/syntax';

/** A node of `-ast-dump=json`, as far as it is read here. */
export interface SyntaxNode {
  id?: string;
  kind?: string;
  name?: string;
  type?: { qualType: string };
  inner?: SyntaxNode[];
  opcode?: string;
  castKind?: string;
  value?: string | number | boolean;
  init?: string;
  storageClass?: string;
  tagUsed?: string;
  isArrow?: boolean;
  isImplicit?: boolean;
  isPostfix?: boolean;
  argType?: { qualType: string };
  array_filler?: SyntaxNode[];
  /** Not in the dump: `readDeclarations` adds them. */
  line?: number;
  endLine?: number;
  referencedDecl?: SyntaxNode;
  decl?: SyntaxNode;
  loc?: Location;
  range?: { begin: Location; end: Location };
}

interface Location {
  file?: string;
  line?: number;
  spellingLoc?: Location;
  expansionLoc?: Location;
}

/** A declaration at file scope. */
export interface Declaration {
  node: SyntaxNode;
  name: string;
  namespaces: string[];
  path: string;
  line: number;
}

/** C++ is dumped from inside this namespace, which spares us the standard library's tree. */
export const DUMP_NAMESPACE = 'paretoscope_dump';

export const childrenOf = (node: SyntaxNode | undefined): SyntaxNode[] => node?.inner ?? [];

export const descendantsOf = (node: SyntaxNode): SyntaxNode[] => [
  node,
  ...childrenOf(node).flatMap(descendantsOf),
];

export const bodyOf = (node: SyntaxNode): SyntaxNode | undefined =>
  childrenOf(node).find(({ kind }) => kind === 'CompoundStmt');

export const parametersOf = (node: SyntaxNode): SyntaxNode[] =>
  childrenOf(node).filter(({ kind }) => kind === 'ParmVarDecl');

/** The variable or function that an expression names, if it is only a name. */
export function namedBy(node: SyntaxNode | undefined): SyntaxNode | undefined {
  const isWrapper = node?.kind === 'ImplicitCastExpr' || node?.kind === 'ParenExpr';
  return isWrapper ? namedBy(childrenOf(node)[0]) : node?.referencedDecl;
}

export const isUpdate = ({ kind, opcode = '' }: SyntaxNode): boolean =>
  kind === 'CompoundAssignOperator' || ['=', '++', '--'].includes(opcode);

export function readDeclarations(dump: string): Declaration[] {
  const declarations: Declaration[] = [];
  // The dump gives a file or a line only where it differs from the one before.
  const current = { path: '', line: 0 };
  const pass = (location: Location | undefined): void => {
    if (!location) return;
    pass(location.spellingLoc);
    pass(location.expansionLoc);
    current.path = location.file ?? current.path;
    current.line = location.line ?? current.line;
  };
  const visit = (node: SyntaxNode, namespaces: string[] | null): void => {
    const { kind = '', name = '' } = node;
    const isScope = ['TranslationUnitDecl', 'LinkageSpecDecl', 'NamespaceDecl'].includes(kind);
    pass(node.loc);
    if (namespaces && !isScope) declarations.push({ node, name, namespaces, ...current });
    pass(node.range?.begin);
    node.line = current.line;
    pass(node.range?.end);
    node.endLine = current.line;
    const inside = isScope && namespaces ? [...namespaces, ...(name ? [name] : [])] : null;
    for (const child of node.array_filler ?? childrenOf(node)) visit(child, inside);
  };
  const root = JSON.parse(dump.replaceAll(`${DUMP_NAMESPACE}::`, '')) as SyntaxNode;
  visit({ ...root, name: undefined }, []);
  return declarations;
}

/**
 * The types of a definition's parameters as they were declared. In the dump `float a[8]` has decayed to a
 * pointer, but `-ast-print` keeps the 8, with every macro expanded.
 */
export function declaredParameterTypes({ node, name }: Declaration, printed: string): string[] {
  const parameters = parametersOf(node);
  const withoutName = (text: string, { name: own }: SyntaxNode): string =>
    own ? text.replace(new RegExp(`(?<![\\w$])${own.replaceAll('$', '\\$')}(?=[[)]| =|$)`), '') : text;
  for (let at = printed.indexOf(`${name}(`); at >= 0; at = printed.indexOf(`${name}(`, at + 1)) {
    if (!' *&'.includes(printed[at - 1])) continue;
    const end = skipBrackets(printed, at + name.length);
    const opening = /^(?:\n((?: {4}.*;\n)+)|[^;\n)]*) \{\n/.exec(printed.slice(end, end + 4000));
    if (!opening) continue;
    const texts = opening[1]?.split(';\n') ?? splitList(printed.slice(at + name.length + 1, end - 1));
    const types = parameters.map((parameter, index) => withoutName(texts[index] ?? '', parameter));
    if (parameters.every((parameter, index) => !parameter.name || types[index] !== (texts[index] ?? '')))
      return types.map((type) => type.replace(/ =.*/, '').replaceAll(`${DUMP_NAMESPACE}::`, ''));
  }
  return parameters.map(({ type }) => type?.qualType ?? '');
}
