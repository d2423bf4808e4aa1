import { cached } from '../../search/collections';
import { childrenOf, type Declaration, descendantsOf, type SyntaxNode } from './syntax-tree';

export type CType = { isConstant?: boolean } & (
  | { kind: 'integer'; spelling: string; most: number; isText?: boolean; isEnumeration?: boolean }
  | { kind: 'real'; spelling: string }
  | { kind: 'record'; spelling: string; node: SyntaxNode }
  /** The length is a C expression. */
  | { kind: 'array'; element: CType; length: string }
  | { kind: 'pointer'; element: CType }
  /** Nothing that a driver can make up. */
  | { kind: 'other'; spelling: string }
);

const MOST_INT = 2 ** 31 - 1;
const QUALIFIERS = /\b(?:const|volatile|register|static|_*restrict_*)\b|__attribute__\(\(.*\)\)/g;
const UNNAMED = /(?:(?:struct|union|enum) )?(?:\w+::)*\((?:unnamed|anonymous)[^)]*\)/;
const TYPE = /^([^*&[(]+)([*& ]*)(?:\(([*& ]+)\))? *(\[.*\])?$/;

function arithmeticType(spelling: string): CType | undefined {
  const name = spelling.replace(/^std::/, '');
  if (/^(_Complex )?(float|(long )?double)$/.test(name)) return { kind: 'real', spelling };
  if (/^(_Bool|bool)$/.test(name)) return { kind: 'integer', spelling, most: 1 };
  if (!/^(((un)?signed|char|short|int|long) ?)+$|^(u?int\w*|s?size|ptrdiff)_t$/.test(name)) return undefined;
  const bits = /char|\D8_t/.test(name) ? 8 : /short|16_t/.test(name) ? 16 : 32;
  const most = Math.min(MOST_INT, 2 ** (name.startsWith('u') ? bits : bits - 1) - 1);
  return { kind: 'integer', spelling, most, isText: name === 'char' };
}

/** Reads types in the regular spelling that Clang gives them, through one file's typedefs and tags. */
export class TypeTable {
  private readonly aliases = new Map<string, string>();
  private readonly tags = new Map<string, SyntaxNode>();
  private readonly spellings = new Map<SyntaxNode, string>();
  private readonly known = new Map<string, CType>();

  constructor(declarations: readonly Declaration[]) {
    this.declare(declarations.map(({ node }) => node));
  }

  typeOf(node: SyntaxNode): CType {
    return this.read(this.spellings.get(node) ?? node.type?.qualType ?? '');
  }

  /** The built-in type behind a chain of typedefs. */
  unaliased(spelling: string): string {
    const name = spelling.replace(QUALIFIERS, '').replace(/\w+::/g, '').trim();
    const alias = this.aliases.get(name);
    return alias === undefined ? name : this.unaliased(alias);
  }

  /** A union is taken as its first member. */
  fieldsOf(record: SyntaxNode): { name: string; type: CType }[] {
    const fields = childrenOf(record).filter(({ kind }) => kind === 'FieldDecl');
    return fields.slice(0, record.tagUsed === 'union' ? 1 : undefined).flatMap((field) => {
      const type = this.typeOf(field);
      if (field.name) return [{ name: field.name, type }];
      return type.kind === 'record' ? this.fieldsOf(type.node) : [];
    });
  }

  read(text: string): CType {
    return cached(this.known, text, () => {
      const plain = text.replace(QUALIFIERS, '').replace(/ +/g, ' ').trim();
      const [, base, stars, groupedStars = '', bounds = ''] = TYPE.exec(plain) ?? [];
      if (!base) return { kind: 'other', spelling: text.trim() };
      const pointTo = (type: CType, marks: string): CType =>
        [...marks].reduce<CType>(
          (element, mark) => (mark === '*' ? { kind: 'pointer', element } : element),
          type,
        );
      const named = this.named(base.trim());
      const leaf = /^[^*[(]*\bconst\b/.test(text) ? { ...named, isConstant: true } : named;
      const lengths = bounds ? bounds.slice(1, -1).split('][') : [];
      const array = lengths.reduceRight<CType>(
        (element, length) =>
          length.trim() ? { kind: 'array', element, length: length.trim() } : { kind: 'pointer', element },
        pointTo(leaf, stars),
      );
      return pointTo(array, groupedStars);
    });
  }

  private named(spelling: string): CType {
    const name = spelling.replace(/\w+::/g, '');
    const alias = this.aliases.get(name);
    if (alias !== undefined) {
      const type = this.read(alias);
      return 'spelling' in type && !type.isConstant ? { ...type, spelling } : type;
    }
    const node = this.tags.get(name.replace(/^(struct|union|class|enum) /, ''));
    if (!node) return arithmeticType(spelling) ?? { kind: 'other', spelling };
    if (node.kind !== 'EnumDecl') return { kind: 'record', spelling, node };
    return { kind: 'integer', spelling, most: childrenOf(node).length - 1, isEnumeration: true };
  }

  private declare(nodes: readonly SyntaxNode[]): void {
    let latestTag = '';
    for (const node of nodes.filter(({ kind, isImplicit }) => !isImplicit || kind === 'FieldDecl')) {
      const { kind = '', name, id, inner } = node;
      if (/(Record|Enum)Decl$/.test(kind) && inner) {
        latestTag = `tag_${id}`;
        this.tags.set(latestTag, node).set(name || latestTag, node);
        this.declare(inner);
      }
      const spelling = node.type?.qualType.replace(UNNAMED, latestTag);
      if (spelling === undefined) continue;
      this.spellings.set(node, spelling);
      if (!/^Type(def|Alias)Decl$/.test(kind) || !name) continue;
      // A struct with no tag is spelled with the name of its typedef.
      const tag = `tag_${descendantsOf(node).find(({ decl }) => decl)?.decl?.id}`;
      if (spelling !== name && !spelling.endsWith(` ${name}`)) this.aliases.set(name, spelling);
      else if (this.tags.has(tag)) this.aliases.set(name, tag);
    }
  }
}

/** A C declaration. Only what lies behind a pointer stays const, since the driver writes the rest. */
export function declare(type: CType, name: string, isPointedTo = false): string {
  if (type.kind === 'array') return declare(type.element, `${name}[${type.length}]`, isPointedTo);
  if (type.kind === 'pointer')
    return declare(type.element, type.element.kind === 'array' ? `(*${name})` : `*${name}`, true);
  return `${isPointedTo && type.isConstant ? 'const ' : ''}${type.spelling} ${name}`;
}

/** Settings are named after the variable: `rows` for a pointer, `rows_each` for the pointers in it. */
export const elementKey = (key: string, element: CType): string =>
  element.kind === 'pointer' ? `${key}_each` : key;
