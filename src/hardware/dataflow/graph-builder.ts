import {
  type DataflowEdge,
  type DataflowGraph,
  type DataflowNode,
  incomingEdges,
} from '../../model/dataflow';
import type { ValueType } from '../../model/opcode';
import { cached } from '../../search/collections';
import { reachable } from '../../search/graph';

/** A node's index, or null for "always". */
export type Condition = number | null;

/** Builds a dataflow graph in which equal computations are one node and unused ones are dropped. */
export class GraphBuilder {
  readonly nodes: DataflowNode[] = [];
  readonly edges: DataflowEdge[] = [];
  private readonly shared = new Map<string, number>();
  private readonly roots: number[] = [];
  readonly carried = new Map<number, number>();
  /** Once finished: the node that stands at each place of the graph. */
  kept: number[] = [];

  /** A node that is never merged with another. */
  add(node: DataflowNode, operands: readonly number[] = []): number {
    const to = this.nodes.push(node) - 1;
    operands.forEach((from, port) => this.edges.push({ from, to, port, distance: 0 }));
    return to;
  }

  /** The one node with this key. */
  named(key: string, node: DataflowNode, operands: readonly number[] = []): number {
    return cached(this.shared, key, () => this.add(node, operands));
  }

  pure(node: DataflowNode, operands: readonly number[]): number {
    return this.named(`${node.opcode} ${node.type} ${node.name} ${operands.join()}`, node, operands);
  }

  constant(value: number, type: ValueType = 'i32'): number {
    return this.named(`${type} ${Object.is(value, -0) ? '-0' : value}`, { opcode: 'constant', type, value });
  }

  not(condition: number): number {
    return this.pure({ opcode: 'xor', type: 'i1' }, [condition, this.constant(1, 'i1')]);
  }

  and(a: Condition, b: Condition): Condition {
    return a === null || b === null ? (a ?? b) : this.pure({ opcode: 'and', type: 'i1' }, [a, b]);
  }

  or(a: Condition, b: Condition): Condition {
    return a === null || b === null ? null : this.pure({ opcode: 'or', type: 'i1' }, [a, b]);
  }

  select(condition: Condition, chosen: number, otherwise: number, type: ValueType): number {
    return condition === null || chosen === otherwise
      ? chosen
      : this.pure({ opcode: 'select', type }, [condition, chosen, otherwise]);
  }

  order(from: number, to: number, distance = 0): void {
    this.edges.push({ from, to, port: null, distance });
  }

  keep(node: number): void {
    this.roots.push(node);
  }

  /** Keeps a value in a register for code outside the graph. */
  output(value: number): void {
    const { type, opcode } = this.nodes[value];
    if (opcode !== 'constant' && opcode !== 'input')
      this.keep(this.pure({ opcode: 'output', type }, [value]));
  }

  /** Whoever uses `placeholder` gets the previous iteration's `value`. */
  carry(placeholder: number, value: number): void {
    this.carried.set(placeholder, value);
  }

  finish(): DataflowGraph {
    const edges = this.edges.map((edge) => {
      let { from, distance } = edge;
      for (let hops = 0; hops < this.carried.size && this.carried.has(from); hops++, distance++) {
        from = this.carried.get(from) ?? from;
      }
      return { ...edge, from, distance };
    });
    const incoming = incomingEdges({ nodes: this.nodes, edges });
    const used = reachable(this.roots, (node) =>
      incoming[node].filter(({ port }) => port !== null).map(({ from }) => from),
    );
    const kept = (this.kept = [...used].sort((a, b) => a - b));
    const indexOf = new Int32Array(this.nodes.length);
    kept.forEach((node, index) => (indexOf[node] = index));
    return {
      nodes: kept.map((node) => this.nodes[node]),
      edges: edges
        .filter(({ from, to }) => used.has(from) && used.has(to))
        .map(({ from, to, port, distance }) => ({ from: indexOf[from], to: indexOf[to], port, distance })),
    };
  }
}
