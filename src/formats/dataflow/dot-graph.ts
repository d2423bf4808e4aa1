import type { DataflowNode, NamedGraph } from '../../model/dataflow';
import { type Diagnostic, InputError, type Place, warning } from '../../model/input-error';
import type { ValueType } from '../../model/opcode';
import { formatCount } from '../../model/quantity';
import { baseName } from '../../model/source-file';
import { groupBy } from '../../search/collections';
import { type DotAttributes, type DotEdge, type DotNode, parseDot } from '../dot';
import { quoted, readNumber } from '../numbers';
import { GraphDraft, type Signal } from './draft';
import { hiddenOperand, operationNamed, TYPE_NAMES, typeNamed } from './operations';

/** What a node is: with no `node` it is a delay. It takes from `least` to `most` operands. */
interface Meaning {
  node?: DataflowNode;
  least: number;
  most: number;
  /** A constant first operand that its word implies. */
  hidden?: number;
}

const firstOf = (attributes: DotAttributes, ...keys: string[]): string | undefined =>
  keys.map((key) => attributes.get(key)?.trim()).find((value) => value && value !== '\\N');

const writtenOperation = ({ id, attributes }: DotNode): string =>
  firstOf(attributes, 'op', 'opcode', 'operation', 'label') ?? id;

function numberAt(attributes: DotAttributes, keys: string[], place: Place, otherwise: number): number {
  const text = firstOf(attributes, ...keys);
  return text === undefined ? otherwise : readNumber(text, `the ${keys[0]}`, place);
}

function meaningOf(dot: DotNode, type: ValueType, isUsed: boolean): Meaning | undefined {
  const written = writtenOperation(dot).toLowerCase();
  const value = Number(firstOf(dot.attributes, 'value') ?? (written === dot.id ? NaN : written));
  const name = dot.id;
  for (const word of [written, written.replace(/[_\s#]*\d+$/, '')]) {
    const is = (names: string): boolean => names.split(' ').includes(word);
    if (is('imp in input')) return { node: { opcode: 'input', type, name }, least: 0, most: 0 };
    if (is('const constant coefficient') || (Number.isFinite(value) && word === String(value))) {
      const node: DataflowNode = Number.isFinite(value)
        ? { opcode: 'constant', type: Number.isInteger(value) || type === 'f64' ? type : 'f32', value }
        : { opcode: 'input', type, name, isCoefficient: true };
      return { node, least: 0, most: 0 };
    }
    // ExPRESS writes exp for an export. One whose result is used must be the exponential.
    if (is('out output') || (is('exp') && !isUsed))
      return { node: { opcode: 'output', type, name }, least: 1, most: 1 };
    if (is('lod load ld memr read')) return { node: { opcode: 'load', type }, least: 0, most: 1 };
    if (is('str store st memw write')) return { node: { opcode: 'store', type }, least: 1, most: 2 };
    if (is('delay d reg z-1 z^-1')) return { least: 1, most: 1 };
    const known = operationNamed(word, type);
    if (known)
      return {
        node: known.node,
        least: known.arity,
        most: known.arity,
        hidden: hiddenOperand(word, known.node),
      };
  }
  return undefined;
}

/** Edges with a `port` take that operand, and the others fill the rest in the file's order. */
function byPort(edges: DotEdge[], most: number): { operands: (DotEdge | undefined)[]; surplus: DotEdge[] } {
  const operands: (DotEdge | undefined)[] = [];
  const loose = edges.filter((edge) => {
    const port = numberAt(edge.attributes, ['port', 'operand'], edge.place, NaN);
    if (Number.isNaN(port)) return true;
    if (!Number.isInteger(port) || port < 0 || port >= most || operands[port])
      throw new InputError(`${edge.target} has no free port ${port}; ports count from 0`, edge.place);
    operands[port] = edge;
    return false;
  });
  for (let port = 0; port < most && loose.length > 0; port++) operands[port] ??= loose.shift();
  return { operands, surplus: loose };
}

function typeOf(attributes: DotAttributes, file: string): ValueType {
  const word = firstOf(attributes, 'type') ?? 'i32';
  const type = typeNamed(word);
  if (!type) throw new InputError(`there is no type ${quoted(word)}; the types are ${TYPE_NAMES}`, { file });
  return type;
}

/** A graph in the style of the ExPRESS benchmarks: a node's label is its operation. */
export function readDotGraph(file: string, text: string, warnings: Diagnostic[]): NamedGraph[] {
  const { directed, attributes, nodes, edges } = parseDot(file, text);
  if (!directed) throw new InputError('a dataflow graph must be a digraph, with edges written ->', { file });
  const draft = new GraphDraft(typeOf(attributes, file));
  const sources = new Set(edges.map(({ source }) => source));
  const meanings = nodes.map((node) => meaningOf(node, draft.type, sources.has(node.id)));
  const unknown = nodes.filter((_, index) => !meanings[index]);
  if (unknown.length > 0)
    throw new InputError(
      unknown.map((node) => ({
        severity: 'error',
        message: `node ${node.id} has the operation ${quoted(writtenOperation(node))}, which is not supported; label it add, sub, mul, div, input, output or the like`,
        ...node.place,
      })),
    );

  const signals = new Map(
    nodes.map((dot, index): [string, Signal] => {
      const node = meanings[index]?.node;
      const core = firstOf(dot.attributes, 'core');
      const site = { label: dot.id, place: dot.place, groups: core ? [core] : [] };
      if (node) return [dot.id, draft.add({ ...node, written: writtenOperation(dot) }, [], site)];
      return [dot.id, draft.wire(site, undefined, numberAt(dot.attributes, ['delay'], dot.place, 1))];
    }),
  );
  const carried = ({ source, target, attributes: own, place }: DotEdge): Signal => {
    const delay = numberAt(own, ['delay', 'delays', 'distance'], place, 0);
    const from = signals.get(source) as Signal;
    return delay === 0 ? from : draft.wire({ label: `${source} -> ${target}`, place }, from, delay);
  };
  const incoming = groupBy(edges, ({ target }) => target);
  const [read, crowded] = [new Set<string>(), [] as DotNode[]];
  nodes.forEach((dot, index) => {
    const { least, most, hidden } = meanings[index] as Meaning;
    const signal = signals.get(dot.id) as Signal;
    const { operands, surplus } = byPort(incoming.get(dot.id) ?? [], most);
    if (hidden !== undefined) signal.operands.push(draft.constant(hidden, dot.place));
    for (let port = 0; port < Math.max(least, operands.length); port++) {
      const edge = operands[port];
      signal.operands.push(edge ? carried(edge) : draft.input(`${dot.id}.${'abc'[port]}`, dot.place));
      if (edge) read.add(edge.source);
    }
    if (surplus.length > 0 && !signal.node)
      throw new InputError(`the delay ${dot.id} has more than one input`, dot.place);
    signal.after = surplus.map(carried);
    if (surplus.length > 0) crowded.push(dot);
  });
  for (const { id, place } of nodes) {
    const signal = signals.get(id) as Signal;
    if (!read.has(id) && !['input', 'constant', 'output', 'store'].includes(signal.node?.opcode ?? ''))
      draft.output(signal, { label: `${id}.out`, place });
  }
  if (crowded.length > 0)
    warnings.push(
      warning(
        `more edges than operands enter ${formatCount(crowded.length, 'node')}, such as ${crowded[0].id}; the surplus edges only set an order`,
        crowded[0].place,
      ),
    );
  const weight = numberAt(attributes, ['weight', 'frequency', 'count'], { file }, 1);
  if (weight < 0) throw new InputError('the weight must not be negative', { file });
  const name = baseName(file).replace(/\.\w+$/, '');
  return [draft.finish({ name, weight, origin: 'dot', place: { file } }, true)];
}
