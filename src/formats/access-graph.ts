import {
  accessBits,
  type AccessGraph,
  type AccessNode,
  type Channel,
  MOST_ACCESS_NODES,
  MOST_CHANNELS,
  SETTINGS,
} from '../model/access-graph';
import { type Diagnostic, InputError, type Mark } from '../model/input-error';
import type { SourceFile } from '../model/source-file';
import { groupBy, largest, sum } from '../search/collections';
import { readAmount, readWhole } from './amounts';
import type { DotEdge, DotNode } from './dot';
import { inFlowOrder, isDotWith, readDigraph } from './dot-file';
import { quoted } from './numbers';

const KINDS = ['behaviour', 'variable', 'port'] as const;
const GATES_PER_BIT = 8;

export const holdsAccessGraph = (file: SourceFile): boolean => isDotWith(file, 'software|hardware|accfreq');

function amountOf(
  { attributes, place }: DotNode | DotEdge,
  key: string,
  owner: string,
  read = readAmount,
): number | undefined {
  const text = attributes.get(key);
  return text ? read(text, `the ${key} of ${owner}`, place) : undefined;
}

function kindOf({ id, attributes, place }: DotNode): AccessNode['kind'] {
  const written = attributes.get('kind')?.toLowerCase().replace('behavior', 'behaviour');
  const implied =
    attributes.has('software') || attributes.has('hardware')
      ? 'behaviour'
      : attributes.has('bits') && 'variable';
  const kind = KINDS.find((known) => known === (written || implied));
  if (kind) return kind;
  throw new InputError(
    written
      ? `the kind of ${id} is ${quoted(written)}; use ${KINDS.join(', ')}`
      : `${quoted(id)} is not described; give a behaviour its software or hardware time, and a variable its bits`,
    place,
  );
}

function unitsOf({ id, attributes, place }: DotNode): AccessNode['units'] {
  const entries = (attributes.get('units') ?? '').split(/[,;]/).filter((entry) => entry.trim());
  const units = entries.map((entry): [string, number] => {
    const [name, size, ...rest] = entry.split(':').map((part) => part.trim());
    if (size === undefined || rest.length > 0)
      throw new InputError(`the units of ${id} have ${quoted(entry)} where name:size belongs`, place);
    return [name, readAmount(size, `the size of ${id}'s ${name}`, place)];
  });
  return [...groupBy(units, ([name]) => name)].map(([name, alike]) => [name, sum(alike, ([, size]) => size)]);
}

function nodeOf(node: DotNode): AccessNode & { words: number } {
  const { id: name, place } = node;
  const kind = kindOf(node);
  const [size, software, hardware, deadline, code] = ['size', 'software', 'hardware', 'deadline', 'code'].map(
    (key) => amountOf(node, key, name),
  );
  const [bits = 0, words = 1] = ['bits', 'words'].map((key) => amountOf(node, key, name, readWhole));
  const common = { name, kind, bits, words, units: [], part: `object:${name}` };
  if (kind !== 'behaviour') {
    if (bits * words === 0)
      throw new InputError(`the ${kind} ${quoted(name)} needs bits and words above 0`, place);
    return kind === 'port'
      ? { ...common, size: 0, bytes: 0 }
      : { ...common, size: size ?? GATES_PER_BIT * bits * words, bytes: Math.ceil(bits / 8) * words };
  }
  if (software === undefined && hardware === undefined)
    throw new InputError(`the behaviour ${quoted(name)} needs a software or a hardware time`, place);
  if (hardware !== undefined && size === undefined)
    throw new InputError(`the behaviour ${quoted(name)} has a hardware time, but no size`, place);
  const units = unitsOf(node);
  if (sum(units, ([, own]) => own) > (size ?? 0))
    throw new InputError(`the units of ${name} add up to more than its size, which includes them`, place);
  return { ...common, size: size ?? 0, units, bytes: code ?? 0, software, hardware, deadline };
}

export function readAccessGraph(files: readonly SourceFile[]): {
  graph: AccessGraph;
  marks: Mark[];
  warnings: Diagnostic[];
} {
  const limits = { nodes: MOST_ACCESS_NODES, edges: MOST_CHANNELS };
  const { dot, file, warnings } = readDigraph(files, 'a C program, or an access graph in DOT', limits);
  const backwards = dot.edges.find(({ source }) =>
    dot.nodes.some((node) => node.id === source && kindOf(node) !== 'behaviour'),
  );
  if (backwards)
    throw new InputError(
      `${quoted(backwards.source)} is no behaviour; an edge runs from the accessor, even for a read`,
      backwards.place,
    );
  const callersFirst = inFlowOrder(
    dot,
    (names) => `${names} call each other; make a recursion one behaviour`,
  );
  const all = KINDS.flatMap((kind) =>
    (kind === 'behaviour' ? callersFirst : dot.nodes).filter((node) => kindOf(node) === kind),
  ).map(nodeOf);
  if (all[0].kind !== 'behaviour') throw new InputError('there is no behaviour', { file });
  const indexOf = new Map(all.map(({ name }, index) => [name, index]));

  const written = dot.edges.map((edge): Channel => {
    const [from, to] = [edge.source, edge.target].map((name) => indexOf.get(name) ?? 0);
    const owner = `${edge.source}->${edge.target}`;
    return {
      from,
      to,
      accesses: amountOf(edge, 'accfreq', owner) ?? amountOf(edge, 'accesses', owner) ?? 1,
      bits: amountOf(edge, 'bits', owner, readWhole) ?? accessBits(all[to].bits, all[to].words),
    };
  });
  const channels = [...groupBy(written, ({ from, to }) => `${from} ${to}`).values()].map((alike) => ({
    ...alike[0],
    accesses: sum(alike, ({ accesses }) => accesses),
    bits: largest(alike, ({ bits }) => bits),
  }));
  const settings = SETTINGS.flatMap((key) => {
    const text = dot.attributes.get(key.toLowerCase());
    return text
      ? [[key, (['budget', 'transfer'].includes(key) ? readAmount : readWhole)(text, key, { file })] as const]
      : [];
  });
  return {
    graph: { nodes: all.map(({ words, ...node }) => node), channels, settings: Object.fromEntries(settings) },
    marks: dot.nodes.map(({ id, place }) => ({ part: `object:${id}`, place })),
    warnings,
  };
}
