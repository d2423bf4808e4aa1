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
