// Seeded kernels of the usual kinds, for the forest to learn from.
import { isReal, type ScalarType } from '../../../model/kernel/arithmetic';
import { assign, binary, literal, refer, select } from '../../../model/kernel/build';
import type {
  BinaryOperator,
  Expression,
  Kernel,
  Reference,
  Statement,
  Variable,
} from '../../../model/kernel/kernel';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';

const TYPES: ScalarType[] = ['int', 'int', 'int', 'short', 'unsigned char', 'float', 'double'];
const TRIPS = [
  3, 4, 5, 8, 8, 10, 12, 16, 16, 20, 30, 32, 50, 64, 64, 100, 128, 250, 256, 500, 1000, 1024, 4096,
];
const KINDS = [
  'map',
  'map',
  'map',
  'fill',
  'sum',
  'sum',
  'stencil',
  'recurrence',
  'largest',
  'gather',
  'histogram',
  'update',
] as const;
const AT = { line: 1 };

export function generateKernel(seed: number): Kernel {
  const random = seededRandom(seed);
  const { pick } = random;
  const variables: Variable[] = [];
  const declare = (
    type: ScalarType,
    dimensions: number[],
    scope: Variable['scope'] = 'parameter',
  ): Variable => variables[variables.push({ name: `v${variables.length}`, type, dimensions, scope }) - 1];
  const loop = (trips: number, bodyOf: (counter: Expression) => Statement[]): Statement => {
    const counter = declare('int', [], 'local');
    return {
      kind: 'for',
      name: counter.name,
      iterator: counter.name,
      from: literal(0),
      limit: literal(trips),
      step: 1,
      body: bodyOf(refer(counter)),
      endLine: 1,
      ...AT,
    };
  };
  const type = pick(TYPES);
  const operators: BinaryOperator[] = isReal(type)
    ? ['+', '+', '-', '*', '*']
    : ['+', '+', '-', '*', '^', '&'];
  const combine = (terms: Expression[]): Expression => {
    const value = terms.reduce((a, b) => binary(pick(operators), a, b));
    const last = pick<BinaryOperator | null>([
      null,
      null,
      null,
      '*',
      '+',
      isReal(type) ? null : '>>',
      random.below(3) === 0 ? '/' : null,
    ]);
    return last
      ? binary(
          last,
          value,
          last === '>>' || random.below(2) ? literal(3 + random.below(5)) : refer(declare(type, [])),
        )
      : value;
  };

  const innermost = (trips: number, rows = 1): Statement =>
    loop(trips, (counter) => {
      const array = (of = type): Variable => declare(of, [(trips + 8) * pick([1, rows])]);
      const at = (own: Variable, offset = 0): Reference =>
        refer(own, [binary('+', counter, literal(offset))]);
      const reads = (most: number): Expression[] => range(1 + random.below(most)).map(() => at(array()));
      const total = (): Reference => refer(declare(isReal(type) ? type : 'int', [], 'global'));
      const statementOf = (kind: (typeof KINDS)[number]): Statement => {
        const [own, other] = [array(), array()];
        const target =
          kind === 'sum' || kind === 'largest'
            ? total()
            : kind === 'histogram'
              ? refer(own, [at(array('int'))])
              : at(own, 1);
        const values = {
          map: () => combine(reads(3)),
          fill: () => literal(0),
          sum: () => binary('+', target, combine(reads(2))),
          stencil: () => combine(range(2 + random.below(7)).map((offset) => at(other, offset))),
          recurrence: () => combine([at(own), ...reads(2)]),
          largest: () => select(binary('>', at(other), target), at(other), target),
          gather: () => combine([refer(other, [at(array('int'))]), ...reads(2).slice(1)]),
          histogram: () => binary('+', target, literal(1)),
          update: () => binary('+', target, combine(reads(2))),
        };
        return assign(target, values[kind](), AT);
      };
      return range(pick([1, 1, 1, 2, 2, 4])).map(() => statementOf(pick(KINDS)));
    });

  const nest = (): Statement => {
    const rows = pick(TRIPS.slice(0, 16));
    const inner = (): Statement[] =>
      range(pick([1, 1, 2])).map(() => innermost(pick(TRIPS.slice(0, 17)), rows));
    return random.below(2) ? innermost(pick(TRIPS)) : loop(rows, inner);
  };
  const body = range(pick([1, 1, 1, 2, 2, 3])).map(nest);
  return JSON.parse(
    JSON.stringify({ name: `generated_${seed}`, file: 'generated', line: 1, variables, body }),
  ) as Kernel;
}
