import { assign, binary, literal, refer, select } from '../../../model/kernel/build';
import type { BinaryOperator, Expression, Kernel, Statement, Variable } from '../../../model/kernel/kernel';

export interface LibraryKernel {
  /** The subscripts of the result, then of each argument. A letter that the result lacks is summed over. */
  shapes: string[];
  value(operands: Expression[], counter: (letter: string) => Expression): Expression;
  /** For a lower triangle: the first letter goes no further than the second. */
  triangle?: string;
}

const real = (value: number): Expression => literal(value, 'float');
const kernelOf = (shapes: string, value: LibraryKernel['value'], triangle?: string): LibraryKernel => ({
  shapes: shapes.split(' ').map((shape) => shape.replace('-', '')),
  value,
  triangle,
});
const arithmetic = (operator: BinaryOperator) => (shapes: string, triangle?: string) =>
  kernelOf(shapes, (operands) => operands.reduce((a, b) => binary(operator, a, b)), triangle);
const [add, subtract, multiply, divide] = (['+', '-', '*', '/'] as const).map(arithmetic);
const root = (shapes: string): LibraryKernel =>
  kernelOf(shapes, (operands) => ({ kind: 'call', type: 'float', name: 'sqrtf', operands }));
const unitDiagonal: LibraryKernel['value'] = ([other = real(0)], counter) =>
  select(binary('==', counter('i'), counter('j')), real(1), other);
/** As in PolyBench's correlation, where it keeps a deviation from dividing by nearly zero. */
const LEAST_KEPT = 0.1;

/** Table 4, and the two kernels of the paper's running example. */
export const LIBRARY: Record<string, LibraryKernel> = {
  mulmm: multiply('ij ik kj'),
  mulmv: multiply('i ik k'),
  multrmm: multiply('ij ik kj', 'ki'),
  multrmv: multiply('i ik k', 'ki'),
  mulsm: multiply('ij - ij'),
  multrsm: multiply('ij - ij', 'ji'),
  mulsv: multiply('i - i'),
  muls: multiply('- - -'),
  trm: add('ij ji'),
  addm: add('ij ij ij'),
  addv: add('i i i'),
  adds: add('- - -'),
  addtrm: add('ij ij ij', 'ji'),
  subm: subtract('ij ij ij'),
  subcmv: subtract('ij ij j'),
  subv: subtract('i i i'),
  subs: subtract('- - -'),
  pmulm: multiply('ij ij ij'),
  pmulv: multiply('i i i'),
  oprodv: multiply('ij i j'),
  sqrtv: root('i i'),
  sqrts: root('- -'),
  accsumcm: add('j ij'),
  cutminv: kernelOf('i i', ([x]) => select(binary('<=', x, real(Math.fround(LEAST_KEPT))), real(1), x)),
  divms: divide('ij ij -'),
  divvs: divide('i i -'),
  divcmv: divide('ij ij j'),
  set0m: kernelOf('ij', () => real(0)),
  setidm: kernelOf('ij', unitDiagonal),
  setd1: kernelOf('ij ij', unitDiagonal),
  matscale: multiply('ij ij -'),
  matmulscalea: kernelOf('ij ij ik kj -', ([start, a, b, scale], counter) =>
    binary(
      '+',
      select(binary('==', counter('k'), literal(0)), start, real(0)),
      binary('*', binary('*', scale, a), b),
    ),
  ),
};

/** Its parameters are named `p0`, for the result, then `p1` and so on. */
export function instantiate(
  name: string,
  { shapes, value, triangle }: LibraryKernel,
  sizes: ReadonlyMap<string, number>,
): Kernel {
  const counter = (letter: string): Expression => refer({ name: letter, type: 'int' });
  const letters = [...new Set(shapes.join(''))];
  const parameters = shapes.map((shape, index): Variable => ({
    name: `p${index}`,
    type: 'float',
    dimensions: shape ? [...shape].map((letter) => sizes.get(letter) ?? 1) : [1],
    scope: 'parameter',
  }));
  const [target, ...operands] = parameters.map((each, index) =>
    refer(each, shapes[index] ? [...shapes[index]].map(counter) : [literal(0)]),
  );
  const summed = letters.find((letter) => !shapes[0].includes(letter));
  const term = value(operands, counter);
  const stored = summed
    ? binary('+', select(binary('==', counter(summed), literal(0)), real(0), target), term)
    : term;
  const body = letters.reduceRight<Statement>(
    (inner, letter) => ({
      ...{
        kind: 'for',
        name: letter,
        iterator: letter,
        line: 0,
        endLine: 0,
        step: 1,
        from: literal(0),
        body: [inner],
      },
      limit:
        letter === triangle?.[0]
          ? binary('+', counter(triangle[1]), literal(1))
          : literal(sizes.get(letter) ?? 1),
    }),
    assign(target, stored, { line: 0 }),
  );
  const counters = letters.map((letter): Variable => ({
    name: letter,
    type: 'int',
    dimensions: [],
    scope: 'local',
  }));
  return { name, file: '', line: 0, variables: [...parameters, ...counters], body: [body] };
}
