import { operandEdges } from '../../../model/dataflow';
import { bitsOf } from '../../../model/opcode';
import type { Extraction, Origin } from '../../dataflow/extraction';
import { combinational } from '../operators/expressions';
import { bitsOfValue, literal, resize, type Signal } from '../signal';
import type { Values, View } from './values';

/** An extracted graph as its builder numbered it, with what its inputs and constants stand for. */
export class GraphValues {
  readonly operands: number[][];

  constructor(
    readonly extraction: Extraction,
    private readonly values: Values,
  ) {
    extraction.builder.finish();
    this.operands = operandEdges(extraction.builder).map((edges) => edges.map(({ from }) => from));
  }

  /** A node that needs no operator: a constant, an input, or wiring on what `read` gives. */
  wiring(index: number, view: Omit<View, 'lane'>, read: (operand: number) => Signal): Signal {
    const { builder, origins, flattener } = this.extraction;
    const node = builder.nodes[index];
    const [origin, constant] = [origins.get(index), flattener.constants.get(index)];
    if (origin) return resize(view.name, this.input(origin, node.type, view), bitsOf(node.type));
    if (constant !== undefined) return this.values.signal(constant, node.type, { ...view, lane: 0 });
    if (node.opcode === 'constant')
      return literal(bitsOfValue(node.value ?? 0, node.type), bitsOf(node.type));
    return combinational(node, this.operands[index].map(read), view.name);
  }

  private input(origin: Origin, type: string, view: Omit<View, 'lane'>): Signal {
    const { values } = this;
    const seen = { ...view, lane: origin.lane };
    if ('stepsOf' in origin) return values.steps(origin.stepsOf, origin.iterations, seen);
    return 'held' in origin ? values.register(origin) : values.signal(origin.operation, type, seen);
  }
}
