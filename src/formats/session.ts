import { type Diagnostic, InputError, type Mark } from '../model/input-error';
import { type Session, SESSION_SETTINGS, sessionPart, type SessionTransfer } from '../model/session';
import type { SourceFile } from '../model/source-file';
import { groupBy } from '../search/collections';
import { readWhole } from './amounts';
import type { DotEdge, DotNode } from './dot';
import { inFlowOrder, isDotWith, readDigraph } from './dot-file';
import { quoted } from './numbers';

const LIMITS = { nodes: 300, edges: 3000 };

export const holdsSession = (file: SourceFile): boolean => isDotWith(file, 'bytes|module|wait');

function wholeOf(
  { attributes, place }: Pick<DotNode | DotEdge, 'attributes' | 'place'>,
  key: string,
  owner: string,
): number | undefined {
  const text = attributes.get(key.toLowerCase());
  return text ? readWhole(text, `the ${key} of ${owner}`, place) : undefined;
}

export function readSession(files: readonly SourceFile[]): {
  session: Session;
  marks: Mark[];
  warnings: Diagnostic[];
} {
  const { dot, file, warnings } = readDigraph(
    files,
    'DOT whose nodes are transfers with a module and bytes',
    LIMITS,
  );
  const nodes = inFlowOrder(dot, (names) => `the transfers ${names} wait for each other`);
  const moduleOf = ({ id, attributes }: DotNode): string => attributes.get('module') || id;
  const modules = [...new Set(dot.nodes.map(moduleOf))];
  const indexOf = new Map(nodes.map(({ id }, index) => [id, index]));
  const incoming = groupBy(dot.edges, ({ target }) => target);
  const transfers = nodes.map((node): SessionTransfer => {
    const [bits, bytes, start, end] = ['bits', 'bytes', 'start', 'end'].map((key) =>
      wholeOf(node, key, node.id),
    );
    const size = bits ?? 8 * (bytes ?? 0);
    if (size === 0 || (bytes !== undefined && size !== 8 * bytes))
      throw new InputError(
        `the transfer ${quoted(node.id)} needs one size above 0, in bytes or in bits`,
        node.place,
      );
    return {
      name: node.id,
      module: modules.indexOf(moduleOf(node)),
      bits: size,
      earliest: start ?? 0,
      latest: end ?? null,
      after: (incoming.get(node.id) ?? []).map((edge) => ({
        transfer: indexOf.get(edge.source) ?? 0,
        wait: wholeOf(edge, 'wait', `${edge.source}->${edge.target}`) ?? 0,
      })),
    };
  });
  const settings = SESSION_SETTINGS.map((key) => [
    key,
    wholeOf({ attributes: dot.attributes, place: { file } }, key, 'the graph') || undefined,
  ]);
  return {
    session: { modules, transfers, settings: Object.fromEntries(settings) },
    marks: nodes.map(({ id, place }) => ({ part: sessionPart(id), place })),
    warnings,
  };
}
