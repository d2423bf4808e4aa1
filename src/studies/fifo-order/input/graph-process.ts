import { type NamedGraph, type NamedNode, operandEdges } from '../../../model/dataflow';
import { InputError } from '../../../model/input-error';
import { isReal, type ScalarType } from '../../../model/kernel/arithmetic';
import { assign, binary, cast, literal, refer, select, unary } from '../../../model/kernel/build';
import type { BinaryOperator, Expression, Statement, Variable } from '../../../model/kernel/kernel';
import { freshName } from '../../../model/kernel/walk';
import { isCast, isConversion } from '../../../model/opcode';
import { graphPart } from '../../dataflow-input';
import type { ProcessSource } from './kind';

const TYPES: Record<string, ScalarType> = {
  i8: 'signed char',
  i16: 'short',
  i64: 'long long',
  f32: 'float',
  f64: 'double',
};
const OPERATORS: Record<string, BinaryOperator> = {
  ...{
    add: '+',
    sub: '-',
    mul: '*',
    sdiv: '/',
    srem: '%',
    and: '&',
    or: '|',
    xor: '^',
    shl: '<<',
    ashr: '>>',
  },
  ...{ fadd: '+', fsub: '-', fmul: '*', fdiv: '/', lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=' },
};
const RESERVED =
  'auto break case char const continue default do double else enum extern float for goto if inline int long main register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while';

const identifierOf = (name: string): string => name.replace(/\W/g, '_').replace(/^(?=\d)|^$/, 'v');

function expressionOf(
  { opcode, name = '' }: NamedNode,
  type: ScalarType,
  operands: Expression[],
): Expression | undefined {
  const [a, b, c] = operands;
  const call = (base: string): Expression => {
    const real = type === 'float' ? 'float' : 'double';
    return {
      kind: 'call',
      type: real,
      name: base + (real === 'float' ? 'f' : ''),
      operands: operands.map((each) => cast(each, real)),
    };
  };
  if (opcode in OPERATORS) return binary(OPERATORS[opcode], a, b);
  if (isCast(opcode) || isConversion(opcode)) return cast(a, type);
  switch (opcode) {
    case 'icmp':
    case 'fcmp':
      return binary(OPERATORS[name.slice(-2)], a, b);
    case 'select':
      return select(a, b, c);
    case 'fneg':
      return unary('-', a);
    case 'abs':
      return select(binary('<', a, literal(0)), unary('-', a), a);
    case 'smin':
    case 'smax':
      return select(binary(opcode === 'smin' ? '<' : '>', a, b), a, b);
    case 'lshr':
    case 'udiv': {
      const unsigned = `unsigned ${type.replace('signed ', '')}` as ScalarType;
      return binary(opcode === 'lshr' ? '>>' : '/', cast(a, unsigned), cast(b, unsigned));
    }
    case 'round':
    case 'elementary':
      return call(name);
    default:
      return ['fabs', 'fmin', 'fmax', 'sqrt', 'copysign'].includes(opcode) ? call(opcode) : undefined;
  }
}

/** One assignment for each operation. An input is a parameter, and an output a parameter of one element. */
export function processOfGraph(graph: NamedGraph): ProcessSource {
  const { name, nodes, edges, place } = graph;
  const { file = '', line = 1 } = place;
  if (edges.some(({ distance }) => distance > 0))
    throw new InputError(
      `${name} has a delay; this study orders one pass, so make the delayed value an input`,
      place,
    );
  const taken = new Set([
    ...RESERVED.split(' '),
    ...nodes.flatMap((node) =>
      node.opcode === 'elementary' || node.opcode === 'round' ? [`${node.name}`, `${node.name}f`] : [],
    ),
  ]);
  const variables: Variable[] = [];
  const storage: ProcessSource['storage'] = {};
  const body: Statement[] = [];
  const values: Expression[] = [];
  const incoming = operandEdges(graph);
  const declare = (node: NamedNode, scope: Variable['scope'], dimensions: number[] = []): Variable => {
    const label = scope === 'local' ? node.id : (node.name ?? node.id);
    const variable: Variable = {
      name: freshName(taken, identifierOf(label)),
      type: TYPES[node.type] ?? 'int',
      dimensions,
      scope,
    };
    variables.push(variable);
    if (scope === 'parameter') storage[variable.name] = label;
    return variable;
  };
  const ends = nodes.map((node) =>
    node.opcode === 'input' || node.opcode === 'output'
      ? declare(node, 'parameter', node.opcode === 'output' ? [1] : [])
      : undefined,
  );
  nodes.forEach((node, index) => {
    const type = TYPES[node.type] ?? 'int';
    const operands = incoming[index].map(({ from }) => values[from]);
    const end = ends[index];
    if (node.opcode === 'constant')
      values[index] = literal(
        type === 'float'
          ? Math.fround(node.value ?? 0)
          : isReal(type)
            ? (node.value ?? 0)
            : Math.trunc(node.value ?? 0),
        type,
      );
    else if (end && node.opcode === 'input') values[index] = refer(end);
    else if (!end) {
      const value = expressionOf(node, type, operands);
      if (!value)
        throw new InputError(
          `${name} has a ${node.opcode}, ${node.id}; this study takes graphs of inputs, arithmetic and outputs`,
          place,
        );
      // An operation writes its first output itself, so that an output costs no step of its own.
      const output =
        ends[edges.find(({ from, to }) => from === index && nodes[to].opcode === 'output')?.to ?? -1];
      const target = output?.type === type ? refer(output, [literal(0)]) : refer(declare(node, 'local'));
      body.push(assign(target, value, { line }));
      values[index] = target;
    } else if (operands[0].kind !== 'reference' || operands[0].name !== end.name)
      body.push(assign(refer(end, [literal(0)]), operands[0], { line }));
  });
  return {
    name,
    kernel: {
      name: freshName(new Set(RESERVED.split(' ')), identifierOf(name)),
      file,
      line,
      variables,
      body,
    },
    storage,
    part: graphPart(graph),
  };
}
