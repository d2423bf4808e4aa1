import {
  type DataflowEdge,
  type DataflowNode,
  type NamedGraph,
  type NamedNode,
  operationName,
  uniqueNamer,
} from '../../model/dataflow';
import { InputError, type Place } from '../../model/input-error';
import type { ValueType } from '../../model/opcode';
import { formatCount } from '../../model/quantity';
import { cached } from '../../search/collections';
import { reachable, reversePostorder, stronglyConnectedComponents } from '../../search/graph';
import { MOST_DATAFLOW_NODES } from '../limits';
import { hiddenOperand, operationNamed } from './operations';

/** A node, or without one a wire that passes its operand on after `delay` samples. Operands may be set later. */
export interface Signal {
  index: number;
  label: string;
  node?: DataflowNode;
  operands: Signal[];
  /** What it must follow without taking its value. */
  after: Signal[];
  delay: number;
  place: Place;
}

/** Where in its file a node comes from. */
export interface Site {
  label: string;
  place: Place;
  groups?: string[];
}

const MOST_NAMED = 8;
const MOST_DELAY = 100_000;

/** A graph as a reader meets it: in any order, and with delays as parts of their own. */
export class GraphDraft {
  private readonly signals: Signal[] = [];
  private readonly shared = new Map<string, Signal>();

  constructor(readonly type: ValueType) {}

  add(node: DataflowNode | undefined, operands: Signal[], { label, place, groups = [] }: Site): Signal {
    if (this.signals.length >= 4 * MOST_DATAFLOW_NODES) throw tooLarge(place);
    const placed = node && { ...node, ...(place.line && { line: place.line }), ...(groups[0] && { groups }) };
    const signal = { index: this.signals.length, label, node: placed, operands, after: [], delay: 0, place };
    this.signals.push(signal);
    return signal;
  }

  wire(site: Site, from?: Signal, delay = 0): Signal {
    if (!Number.isInteger(delay) || delay < 0 || delay > MOST_DELAY)
      throw new InputError(
        `the delay of ${site.label} must be a whole number of samples from 0 to ${formatCount(MOST_DELAY)}`,
        site.place,
      );
    return Object.assign(this.add(undefined, from ? [from] : [], site), { delay });
  }

  constant(value: number, place: Place): Signal {
    const type = Number.isInteger(value) || this.type === 'f64' ? this.type : 'f32';
    return cached(this.shared, `constant ${value}`, () =>
      this.add({ opcode: 'constant', type, value }, [], { label: String(value), place }),
    );
  }

  input(name: string, place: Place, isCoefficient = false): Signal {
    const node: DataflowNode = {
      opcode: 'input',
      type: this.type,
      name,
      ...(isCoefficient && { isCoefficient }),
    };
    return cached(this.shared, `input ${name}`, () => this.add(node, [], { label: name, place }));
  }

  output(value: Signal, { label, place }: Site): Signal {
    return this.add({ opcode: 'output', type: this.type, name: label }, [value], { label, place });
  }

  /** For a word that `operationNamed` knows. */
  operate(word: string, operands: Signal[], site: Site): Signal {
    const known = operationNamed(word, this.type);
    if (!known) throw new InputError(`the operation ${word} is not supported`, site.place);
    const hidden = hiddenOperand(word, known.node);
    const all = hidden === undefined ? operands : [this.constant(hidden, site.place), ...operands];
    return this.add(known.node, all, { ...site, label: site.label || operationName(known.node) });
  }

  /** Moves delays onto edges, puts the nodes in order, and drops what no output or store needs. */
  finish(about: Omit<NamedGraph, 'nodes' | 'edges'>, keepsAll = false): NamedGraph {
    const before = ({ operands, after }: Signal): Signal[] => [...operands, ...after];
    const ends = this.signals.filter(
      ({ node }) => node && (keepsAll || ['output', 'store'].includes(node.opcode)),
    );
    const zero = this.constant(0, about.place);
    const drivers = new Map<Signal, { from: Signal; distance: number }>();
    const driverOf = (signal: Signal): { from: Signal; distance: number } =>
      cached(drivers, signal, () => followWires(signal, zero));
    this.refuseLoopsWithoutDelay(this.signals.map((signal) => (signal.delay > 0 ? [] : before(signal))));

    const needed = reachable(ends, (signal) => before(signal).map((source) => driverOf(source).from));
    if (needed.size > MOST_DATAFLOW_NODES) throw tooLarge(about.place);
    const undelayed = this.signals.map((signal) =>
      (needed.has(signal) ? before(signal).map(driverOf) : [])
        .flatMap(({ from, distance }) => (distance === 0 ? from.index : []))
        .reverse(),
    );
    const roots = [...needed].map(({ index }) => index).sort((a, b) => a - b);
    const order = reversePostorder(undelayed, roots).reverse();
    const position = new Map(order.map((index, at) => [this.signals[index], at]));
    const unique = uniqueNamer();
    const ids = new Map(roots.map((index) => [index, unique(this.signals[index].label)]));
    const edges = order.flatMap((index, to) => {
      const signal = this.signals[index];
      return before(signal).map((source, port): DataflowEdge => {
        const { from, distance } = driverOf(source);
        return {
          from: position.get(from) ?? 0,
          to,
          port: port < signal.operands.length ? port : null,
          distance,
        };
      });
    });
    const nodes = order.map((index) => ({ ...this.signals[index].node, id: ids.get(index) }) as NamedNode);
    return { ...about, nodes, edges };
  }

  private refuseLoopsWithoutDelay(sources: Signal[][]): void {
    const adjacency = sources.map((signals) => signals.map(({ index }) => index));
    const loop = stronglyConnectedComponents(adjacency)
      .find(([first, second]) => second !== undefined || adjacency[first].includes(first))
      ?.sort((a, b) => a - b)
      .map((index) => this.signals[index]);
    if (!loop) return;
    const names = [...new Set(loop.map(({ label }) => label))];
    const listed = names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ', …' : '');
    throw new InputError(
      `there is a loop with no delay, through ${listed}; put a delay on it`,
      loop[0].place,
    );
  }
}

const tooLarge = (place: Place): InputError =>
  new InputError(`the graph has more nodes than the limit of ${formatCount(MOST_DATAFLOW_NODES)}`, place);

/** A wire that nothing drives, or a ring of delays alone, holds zero. */
function followWires(start: Signal, zero: Signal): { from: Signal; distance: number } {
  const passed = new Set<Signal>();
  let [from, distance] = [start, 0];
  while (!from.node) {
    if (passed.has(from) || from.operands.length === 0) return { from: zero, distance: 0 };
    passed.add(from);
    [from, distance] = [from.operands[0], distance + from.delay];
  }
  return { from, distance };
}
