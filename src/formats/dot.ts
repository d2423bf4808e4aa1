import type { SyntaxNode, Tree } from '@lezer/common';
import type { LRParser } from '@lezer/lr';
import { dot } from '@viz-js/lang-dot';
import { InputError, type Place } from '../model/input-error';
import { formatCount } from '../model/quantity';
import { MOST_DOT_EDGES, MOST_NESTING } from './limits';
import { locator } from './lines';
import { quoted } from './numbers';

/** Keys are in lower case. Defaults from `node […]` and `edge […]` are filled in. */
export type DotAttributes = ReadonlyMap<string, string>;

export interface DotNode {
  id: string;
  attributes: DotAttributes;
  /** The last statement that gives it attributes, or else its first mention. */
  place: Place;
}

export interface DotEdge {
  source: string;
  target: string;
  attributes: DotAttributes;
  place: Place;
}

/** Subgraphs are flattened, and `a -> b -> {c d}` is three edges. */
export interface DotGraph {
  directed: boolean;
  attributes: DotAttributes;
  nodes: DotNode[];
  edges: DotEdge[];
}

type Defaults = Record<'node' | 'edge' | 'graph', DotAttributes>;

// This grammar takes all of DOT in linear time; the PEG parsers for it backtrack exponentially in subgraphs.
const parser = (dot().language as unknown as { parser: LRParser }).parser.configure({ strict: true });

const IDENTIFIERS = ['Name', 'Number', 'String', 'ConcatString', 'HTMLString'];
const STRINGS_AND_COMMENTS = /"(?:[^"\\]|\\[^])*"?|\/\*[^]*?(?:\*\/|$)|(?:\/\/|#)[^\n]*/g;

function childrenOf(node: SyntaxNode | null, ...names: string[]): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling)
    if (names.length === 0 || names.includes(child.name)) found.push(child);
  return found;
}

function parseTree(text: string, placeAt: (offset: number) => Place): Tree {
  let depth = 0;
  const bare = text.replace(STRINGS_AND_COMMENTS, (found) => ' '.repeat(found.length));
  for (const { 0: brace, index } of bare.matchAll(/[{}]/g))
    if ((depth += brace === '{' ? 1 : -1) > MOST_NESTING)
      throw new InputError(`subgraphs are nested deeper than the limit of ${MOST_NESTING}`, placeAt(index));
  try {
    return parser.parse(text);
  } catch (error) {
    const offset = Number(/\d+$/.exec((error as Error).message)?.[0] ?? 0);
    const found = /\S+/.exec(text.slice(offset))?.[0];
    const cause = found
      ? `${quoted(found)} is not expected here; a name or value with spaces or units needs quotation marks`
      : 'it ends before its closing brace';
    throw new InputError(`not valid DOT: ${cause}`, placeAt(found ? offset : text.trimEnd().length));
  }
}

/** Reads one Graphviz graph. */
export function parseDot(file: string, text: string): DotGraph {
  const placeAt = locator(file, text);
  const top = parseTree(text, placeAt).topNode;
  const written = (node: SyntaxNode): string => text.slice(node.from, node.to);
  const header = top.getChild('Header');
  const directed = Boolean(header?.getChild('Graphtype')?.getChild('digraph'));
  const isStrict = Boolean(header?.getChild('strict'));
  const nodes = new Map<string, DotNode>();
  const edges = new Map<string | number, DotEdge>();
  let edgeCount = 0;

  const valueOf = (node: SyntaxNode): string => {
    if (node.name === 'ConcatString') return childrenOf(node, 'String').map(valueOf).join('');
    if (node.name === 'HTMLString') return written(node).slice(1, -1);
    if (node.name === 'String')
      return written(node)
        .slice(1, -1)
        .replace(/\\[^]/g, (escape) => ({ '\\"': '"', '\\\n': '' })[escape] ?? escape);
    // Graphviz would read 2dfft as two nodes.
    if (node.name === 'Number' && /[\p{L}_.]/u.test(text[node.to] ?? ''))
      throw new InputError('a name that starts with a digit needs quotation marks', placeAt(node.from));
    return written(node);
  };
  const identifierIn = (parent: SyntaxNode | null): string =>
    childrenOf(parent, ...IDENTIFIERS)
      .slice(0, 1)
      .map(valueOf)
      .join('');
  const merged = (base: DotAttributes, statement: SyntaxNode): DotAttributes => {
    const own = [statement, ...childrenOf(statement, 'Attributes')].flatMap((list) =>
      childrenOf(list, 'Attribute'),
    );
    const entries = own.map((attribute): [string, string] => [
      identifierIn(attribute.getChild('AttributeName')).toLowerCase(),
      identifierIn(attribute.getChild('AttributeValue')),
    ]);
    return entries.length === 0 ? base : new Map([...base, ...entries]);
  };

  const membersOf = (end: SyntaxNode, defaults: Defaults): DotNode[] => {
    if (end.name === 'Subgraph') return [...readBody(end.getChild('Body'), { ...defaults })];
    return (end.name === 'Node' ? [end] : childrenOf(end, 'Node')).map((mention) => {
      const id = identifierIn(mention);
      const node = nodes.get(id) ?? { id, attributes: defaults.node, place: placeAt(mention.from) };
      nodes.set(id, node);
      return node;
    });
  };

  const addEdges = (statement: SyntaxNode, ends: DotNode[][], defaults: DotAttributes): void => {
    const place = placeAt(statement.from);
    const wrong = childrenOf(statement, 'Edgeop').find((arrow) => (written(arrow) === '->') !== directed);
    if (wrong)
      throw new InputError(
        directed
          ? 'edges in a digraph are written ->'
          : 'edges in a graph are written --; for -> use digraph',
        placeAt(wrong.from),
      );
    const attributes = merged(defaults, statement);
    ends.slice(1).forEach((targets, step) => {
      if ((edgeCount += ends[step].length * targets.length) > MOST_DOT_EDGES)
        throw new InputError(`there are more edges than the limit of ${formatCount(MOST_DOT_EDGES)}`, place);
      for (const { id: source } of ends[step])
        for (const { id: target } of targets) {
          const key = isStrict
            ? JSON.stringify(directed ? [source, target] : [source, target].sort())
            : edges.size;
          const earlier = edges.get(key);
          edges.set(
            key,
            earlier
              ? { ...earlier, attributes: merged(earlier.attributes, statement) }
              : { source, target, attributes, place },
          );
        }
    });
  };

  function readBody(body: SyntaxNode | null, defaults: Defaults): Set<DotNode> {
    const members = new Set<DotNode>();
    for (const statement of childrenOf(body)) {
      if (statement.name.endsWith('AttributeStatement')) {
        const kind = statement.getChild('node') ? 'node' : statement.getChild('edge') ? 'edge' : 'graph';
        defaults[kind] = merged(defaults[kind], statement);
      }
      const parts = childrenOf(statement, 'Node', 'NodeList', 'Subgraph');
      const ends = parts.map((end) => membersOf(end, defaults));
      for (const node of ends.flat()) members.add(node);
      if (statement.name === 'EdgeStatement') addEdges(statement, ends, defaults.edge);
      else if (parts[0]?.name !== 'Subgraph')
        for (const node of ends.flat())
          Object.assign(node, {
            attributes: merged(node.attributes, statement),
            place: statement.getChild('Attributes') ? placeAt(statement.from) : node.place,
          });
    }
    return members;
  }

  const defaults: Defaults = { node: new Map(), edge: new Map(), graph: new Map() };
  readBody(top.getChild('Body'), defaults);
  return { directed, attributes: defaults.graph, nodes: [...nodes.values()], edges: [...edges.values()] };
}
