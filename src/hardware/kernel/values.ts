import { type Affine, isFixed } from '../../model/kernel/affine';
import { bitsOfType, isComparison, isReal, isSigned, type ScalarType } from '../../model/kernel/arithmetic';
import type { Expression } from '../../model/kernel/kernel';
import { bitsOf, type PureOpcode, type ValueType } from '../../model/opcode';
import { cached, largest } from '../../search/collections';
import type { GraphBuilder } from '../dataflow/graph-builder';

/** Terms whose adders are not built yet, so that they can form a balanced tree. */
interface Sum {
  terms: number[];
  type: ScalarType;
}

/** A node; or a form in the loop counters, which costs nothing; or a sum. */
export type Value = number | Affine | Sum;

export const isForm = (value: Value): value is Affine => typeof value === 'object' && 'constant' in value;
export const valueTypeOf = (type: ScalarType): ValueType => `${isReal(type) ? 'f' : 'i'}${bitsOfType(type)}`;

const INTEGER: Record<string, PureOpcode> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'sdiv',
  '%': 'srem',
  '<<': 'shl',
  '>>': 'ashr',
  '&': 'and',
  '|': 'or',
  '^': 'xor',
};
const UNSIGNED: Record<string, PureOpcode> = { ...INTEGER, '/': 'udiv', '%': 'urem', '>>': 'lshr' };
const REAL: Record<string, PureOpcode> = { '+': 'fadd', '-': 'fsub', '*': 'fmul', '/': 'fdiv' };

function libraryOpcode(name: string): PureOpcode {
  if (/^l*abs$/.test(name)) return 'abs';
  const plain = (['fabs', 'fmin', 'fmax', 'sqrt'] as const).find((each) => name.startsWith(each));
  return plain ?? (/^(floor|ceil|round|trunc)/.test(name) ? 'round' : 'elementary');
}

/** Builds the operators of expressions, each only as wide as its operands need. */
export class Operators {
  /** Inputs that arrive from the iteration before. A sum takes them last, to keep the recurrence short. */
  readonly late = new Set<number>();
  /** A sum that is used a second time is built, so that its terms are not added twice. */
  private readonly extended = new WeakSet<Sum>();
  private readonly trees = new WeakMap<Sum, number>();

  constructor(
    private readonly graph: GraphBuilder,
    private readonly reordersReals: boolean,
  ) {}

  nodeOf(value: Value): number {
    if (typeof value === 'number') return value;
    if (!isForm(value)) return cached(this.trees, value, () => this.tree(value));
    if (!isFixed(value)) return this.graph.named(JSON.stringify(value), { opcode: 'input', type: 'i32' });
    return this.graph.constant(value.constant, `i${1 + Math.ceil(Math.log2(Math.abs(value.constant) + 1))}`);
  }

  select(condition: number, chosen: Value, otherwise: Value): Value {
    if (chosen === otherwise) return chosen;
    const [a, b] = [this.nodeOf(chosen), this.nodeOf(otherwise)];
    return this.graph.select(condition, a, b, this.graph.nodes[this.bits(a) > this.bits(b) ? a : b].type);
  }

  apply(expression: Extract<Expression, { operands: Expression[] }>, values: Value[]): Value {
    const { type, operands } = expression;
    const from = operands[0].type;
    if (expression.kind === 'select') return this.select(this.nodeOf(values[0]), values[1], values[2]);
    if (expression.kind === 'cast' && !isReal(from) && !isReal(type) && bitsOfType(type) >= bitsOfType(from))
      return values[0];
    if (expression.kind === 'binary' && expression.operator === '+' && (this.reordersReals || !isReal(type)))
      return { terms: values.flatMap((value) => this.termsOf(value)), type };
    const nodes = values.map((value) => this.nodeOf(value));
    const node = (opcode: PureOpcode, name?: string): number =>
      this.graph.pure({ opcode, type: valueTypeOf(type), operandType: valueTypeOf(from), name }, nodes);
    switch (expression.kind) {
      case 'cast':
        if (isReal(from)) return node(isReal(type) ? 'fpext' : 'fptosi');
        return node(isReal(type) ? 'sitofp' : 'trunc');
      case 'call':
        return isReal(type)
          ? node(libraryOpcode(expression.name), expression.name)
          : this.sized('abs', type, nodes);
      case 'unary':
        if (expression.operator === '!') return this.graph.not(nodes[0]);
        return isReal(type)
          ? node('fneg')
          : this.sized(expression.operator === '-' ? 'sub' : 'xor', type, nodes);
      case 'binary':
        return this.binary(expression.operator, from, nodes);
    }
  }

  private bits(node: number): number {
    return bitsOf(this.graph.nodes[node].type);
  }

  private termsOf(value: Value): number[] {
    if (isForm(value)) return isFixed(value) && value.constant === 0 ? [] : [this.nodeOf(value)];
    if (typeof value === 'number' || this.trees.has(value) || this.extended.has(value))
      return [this.nodeOf(value)];
    this.extended.add(value);
    return value.terms;
  }

  private binary(operator: string, type: ScalarType, nodes: number[]): number {
    if (operator === '&&' || operator === '||')
      return this.graph.pure({ opcode: operator === '&&' ? 'and' : 'or', type: 'i1' }, nodes);
    if (isComparison(operator)) {
      const operandType = isReal(type) ? valueTypeOf(type) : `i${largest(nodes, (node) => this.bits(node))}`;
      return this.graph.pure(
        { opcode: isReal(type) ? 'fcmp' : 'icmp', type: 'i1', operandType, name: operator },
        nodes,
      );
    }
    if (isReal(type)) return this.graph.pure({ opcode: REAL[operator], type: valueTypeOf(type) }, nodes);
    const factor =
      operator === '*' ? nodes.findLastIndex((node) => this.graph.nodes[node].opcode === 'constant') : -1;
    const fixed = this.graph.nodes[nodes[factor]]?.value;
    if (fixed === 0 || fixed === 1) return nodes[fixed === 0 ? factor : 1 - factor];
    return this.sized(
      (isSigned(type) ? INTEGER : UNSIGNED)[operator],
      type,
      factor === 0 ? nodes.toReversed() : nodes,
    );
  }

  private sized(opcode: PureOpcode, type: ScalarType, nodes: number[]): number {
    const [a, b = 0] = nodes.map((node) => this.bits(node));
    const grown: Partial<Record<PureOpcode, number>> = {
      add: Math.max(a, b) + 1,
      sub: Math.max(a, b) + 1,
      mul: a + b,
      shl: Infinity,
    };
    const bits = Math.min(bitsOfType(type), grown[opcode] ?? Math.max(a, b));
    return this.graph.pure({ opcode, type: `i${bits}`, operandType: `i${Math.max(a, b)}` }, nodes);
  }

  private tree({ terms, type }: Sum): number {
    const isZero = (node: number): boolean => this.graph.nodes[node].value === 0;
    const queue = terms.filter((node) => !this.late.has(node) && !isZero(node));
    for (let next = 0; next + 1 < queue.length; next += 2)
      queue.push(this.binary('+', type, queue.slice(next, next + 2)));
    const [first = this.graph.constant(0), ...rest] = [
      ...queue.slice(-1),
      ...terms.filter((node) => this.late.has(node)),
    ];
    return rest.reduce((total, node) => this.binary('+', type, [total, node]), first);
  }
}
