import type { Place } from './input-error';
import type { PureOpcode, ValueType } from './opcode';

export type DataflowOpcode = PureOpcode | 'input' | 'constant' | 'output' | 'load' | 'store' | 'call';

export interface DataflowNode {
  opcode: DataflowOpcode;
  /** Of the result; for a store or an output, of the value that it takes. */
  type: ValueType;
  /** The first operand's type, where it differs from the result's. */
  operandType?: ValueType;
  /** A variable, an array, a comparison's predicate or a function. */
  name?: string;
  /** For a constant. */
  value?: number;
  /** For a graph taken from a program: the source line, and for a load or a store its access. */
  line?: number;
  access?: number;
  /** In a `NamedGraph`: unique within the graph, and as the file has it where the file names it. */
  id?: string;
  /** For a node of a DOT file, its operation as written. Inputs and outputs that were filled in have none. */
  written?: string;
  /** An input that changes rarely or never, such as a gain or a rate constant. */
  isCoefficient?: true;
  /** The subsystems, calls or marked cores that hold it, outermost first. */
  groups?: string[];
}

export interface DataflowEdge {
  from: number;
  to: number;
  /** Which operand of `to` this is; null where the edge only orders the two. */
  port: number | null;
  /** Iterations, or sample delays, between producer and consumer. */
  distance: number;
}

/** Edges of distance 0 run from a lower index to a higher one. */
export interface DataflowGraph {
  nodes: DataflowNode[];
  edges: DataflowEdge[];
}

export function incomingEdges({ nodes, edges }: DataflowGraph): DataflowEdge[][] {
  const incoming = nodes.map((): DataflowEdge[] => []);
  for (const edge of edges) incoming[edge.to].push(edge);
  return incoming;
}

export function outgoingEdges({ nodes, edges }: DataflowGraph): DataflowEdge[][] {
  const outgoing = nodes.map((): DataflowEdge[] => []);
  for (const edge of edges) outgoing[edge.from].push(edge);
  return outgoing;
}

/** For each node, the edges that bring its operands, by port. */
export const operandEdges = (graph: DataflowGraph): DataflowEdge[][] =>
  incomingEdges(graph).map((edges) =>
    edges.filter(({ port }) => port !== null).sort((a, b) => (a.port ?? 0) - (b.port ?? 0)),
  );

/** Whether a node does work, as opposed to standing for a value that comes in or goes out. */
export const isOperation = ({ opcode }: DataflowNode): boolean =>
  opcode !== 'input' && opcode !== 'constant' && opcode !== 'output';

export type NamedNode = DataflowNode & { id: string };

/** One of the graphs of an input. */
export interface NamedGraph extends DataflowGraph {
  nodes: NamedNode[];
  /** Unique among the graphs of the input. */
  name: string;
  /** How often it runs: a block's execution count, or else 1 unless the file says. */
  weight: number;
  origin: 'program' | 'dot' | 'formula' | 'sbml' | 'simulink';
  place: Place;
  /** For a graph from a program, its block and that block's region. */
  block?: number;
  region?: number;
}

/** Gives the name itself the first time, then `name#2`, `name#3` and so on. */
export function uniqueNamer(): (name: string) => string {
  const uses = new Map<string, number>();
  return (name) => {
    let unique = name;
    while (uses.has(unique)) {
      const count = (uses.get(name) ?? 1) + 1;
      uses.set(name, count);
      unique = `${name}#${count}`;
    }
    uses.set(unique, 1);
    return unique;
  };
}

const COMMUTATIVE = 'add mul and or xor smin smax umin umax fadd fmul'.split(' ');

export const isCommutative = ({ opcode }: DataflowNode): boolean => COMMUTATIVE.includes(opcode);

/** What a node does, in a word that is the same for integers and floats: add, div, sin, lt. */
export function operationName({ opcode, name = '' }: DataflowNode): string {
  if (opcode === 'elementary' || opcode === 'round') return name;
  if (opcode === 'icmp' || opcode === 'fcmp') return name.replace(/^[suo](?=eq|ne|[lg][te])/, '');
  return opcode.replace(/^[fs](?=add|sub$|mul|div|rem|neg|abs|min|max)/, '');
}
