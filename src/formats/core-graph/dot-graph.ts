import { type Diagnostic, warning } from '../../model/input-error';
import type { DotEdge, DotGraph, DotNode } from '../dot';
import { DATA_RATE, hasUnit, LENGTH, looksLikeNumber, readNumber } from '../numbers';
import { assumedUnit, type Draft, type DraftLink, readRole } from './draft';

const LOAD_KEYS = ['mbps', 'bandwidth', 'load', 'bw'];
/** Graphviz itself reads `width` and `height`, as inches on the page. No node is drawn this large. */
const MOST_INCHES = 20;

/** `weight` comes after a numeric label, since it may only be there to steer the layout. */
function loadOf({ attributes }: DotEdge): { key: string; text: string } | undefined {
  const isLabelled = looksLikeNumber(attributes.get('label') ?? '', DATA_RATE);
  const key = [...LOAD_KEYS, ...(isLabelled ? ['label'] : []), 'weight'].find((name) => attributes.get(name));
  return key ? { key, text: attributes.get(key) ?? '' } : undefined;
}

/** Generated files number their nodes and keep the names in the labels. */
function namesOf(nodes: DotNode[]): Map<string, string> {
  const labels = nodes.map(
    ({ attributes }) =>
      attributes
        .get('label')
        ?.replace(/\\[nlr]|\s+/g, ' ')
        .trim() ?? '',
  );
  const useLabels =
    nodes.every(({ id }) => /^(n|node)?_?\d+$/i.test(id)) &&
    labels.every((label) => /^[^\\<{]+$/.test(label)) &&
    new Set(labels).size === nodes.length;
  return new Map(nodes.map(({ id }, index) => [id, useLabels ? labels[index] : id.trim()]));
}

export function draftOfDot(file: string, { directed, nodes, edges }: DotGraph): Draft {
  const names = namesOf(nodes);
  const nameOf = (id: string): string => names.get(id) ?? id;
  const sideOf = ({ attributes, place }: DotNode, side: string): number | undefined => {
    const [exact, drawn] = [attributes.get(`${side}_um`), attributes.get(side)];
    const text = exact || drawn;
    if (!text) return undefined;
    const value = readNumber(text, `the ${side}`, place, { dimension: LENGTH });
    return exact || hasUnit(text) || value > MOST_INCHES ? value : undefined;
  };
  const cores = nodes.map((node) => {
    const role = node.attributes.get('role');
    return {
      name: nameOf(node.id),
      role: role ? readRole(role, node.place) : undefined,
      widthUm: sideOf(node, 'width'),
      heightUm: sideOf(node, 'height'),
      place: node.place,
    };
  });

  const visible = edges.filter(({ attributes }) => !attributes.get('style')?.includes('invis'));
  const links = visible.map((edge): DraftLink => {
    const load = loadOf(edge);
    const isBack = edge.attributes.get('dir') === 'back';
    return {
      source: nameOf(isBack ? edge.target : edge.source),
      target: nameOf(isBack ? edge.source : edge.target),
      mbps: load && readNumber(load.text, 'the load', edge.place, { dimension: DATA_RATE }),
      place: edge.place,
    };
  });
  const warnings: Diagnostic[] = [];
  if (visible.map(loadOf).some((load) => load && load.key !== 'mbps' && !hasUnit(load.text)))
    warnings.push(assumedUnit(file));
  if (!directed || visible.some(({ attributes }) => attributes.get('dir') === 'both'))
    warnings.push(
      warning('an edge without one direction is taken to run from its first core to its second', { file }),
    );
  return { file, cores, links, warnings };
}
