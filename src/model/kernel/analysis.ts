import { cached } from '../../search/collections';
import type { Bounds } from '../../search/linear-bounds';
import { type Affine, affineOf, boundsOver, fixed, isFixed, plus, symbol, times } from './affine';
import { isSigned } from './arithmetic';
import type {
  CountedLoop,
  Expression,
  Kernel,
  KernelLoop,
  Obstacle,
  Reference,
  Statement,
  Variable,
} from './kernel';
import { printExpression } from './print-expression';
import { jumpsOut, namesWritten, operandsOf, pitchesOf, variableNamed } from './walk';

export interface LoopShape {
  loop: KernelLoop;
  /** The loops around it, outermost first. */
  around: LoopShape[];
  /** Empty for a `while`. */
  iterator: string;
  step: number;
  /** In the iterators of the loops around it. Null where it is not affine. */
  from: Affine | null;
  limit: Affine | null;
  /** Every value of its iterator lies within these. */
  bounds: Bounds;
  /** Its iterations, where every entry makes as many. */
  trips: number | null;
  /** The scalars that are affine where an iteration starts. */
  scalars: ReadonlyMap<string, Affine>;
}

/** One place in the source that reads or writes an array. */
export interface ArrayAccess {
  kind: 'read' | 'write';
  array: Variable;
  reference: Reference;
  statement: Statement;
  /** Outermost first. */
  loops: LoopShape[];
  subscripts: (Affine | null)[];
  /** Its element, counted row by row from the array's first. */
  address: Affine | null;
  /** Each is at least 0 whenever it runs. */
  guards: Affine[];
  /** Whether it may be skipped even where its guards hold. */
  isConditional: boolean;
}

export interface Analysis {
  /** Both in source order. */
  loops: LoopShape[];
  accesses: ArrayAccess[];
  /** The first bound or subscript that is not affine. */
  obstacle?: Obstacle;
}

type Scalars = Map<string, Affine>;
type Context = Pick<ArrayAccess, 'loops' | 'guards' | 'isConditional'>;

/** A condition as affine forms that are all at least 0 when it comes out as `holds`; null stands for a part that has none. */
function guardsOf(condition: Expression, holds: boolean, scalars: Scalars): (Affine | null)[] {
  if (condition.kind === 'unary' && condition.operator === '!')
    return guardsOf(condition.operands[0], !holds, scalars);
  if (condition.kind !== 'binary') return [null];
  const { operator, operands } = condition;
  if (operator === (holds ? '&&' : '||'))
    return operands.flatMap((operand) => guardsOf(operand, holds, scalars));
  const [a, b] = operands.map((operand) => affineOf(operand, scalars));
  if (!a || !b || !isSigned(operands[0].type)) return [null];
  if (operator === (holds ? '==' : '!=')) return [plus(a, b, -1), plus(b, a, -1)];
  if (!/^[<>]=?$/.test(operator)) return [null];
  const gap = plus(operator[0] === '<' ? plus(b, a, -1) : plus(a, b, -1), fixed(operator.length - 2));
  return [holds ? gap : plus(fixed(-1), gap, -1)];
}

function narrowed(context: Context, condition: Expression, holds: boolean, scalars: Scalars): Context {
  const guards = guardsOf(condition, holds, scalars);
  return {
    loops: context.loops,
    guards: [...context.guards, ...guards.filter((guard) => guard !== null)],
    isConditional: context.isConditional || guards.includes(null),
  };
}

/** Bounds on a form in the iterators of these loops. */
export function boundsAmong(loops: readonly LoopShape[], form: Affine | null): Bounds {
  const unknown = { low: -Infinity, high: Infinity };
  return form
    ? boundsOver(form, (name) => loops.findLast(({ iterator }) => iterator === name)?.bounds ?? unknown)
    : unknown;
}

/** Bounds on the element that an access touches. They ignore its guards. */
export const reachOf = ({ loops, address }: ArrayAccess): Bounds => boundsAmong(loops, address);

function shapeOf(loop: KernelLoop, around: LoopShape[], scalars: Scalars): LoopShape {
  const [from, limit] =
    loop.kind === 'for' ? [affineOf(loop.from, scalars), affineOf(loop.limit, scalars)] : [null, null];
  const { iterator, step } = loop.kind === 'for' ? loop : { iterator: '', step: 1 };
  const span = from && limit && plus(limit, from, -1);
  const count = span && isFixed(span) ? Math.max(0, Math.ceil(span.constant / step)) : null;
  const last =
    from && count ? plus(from, fixed((count - 1) * step)) : limit && plus(limit, fixed(-Math.sign(step)));
  const [lowest, highest] = (step > 0 ? [from, last] : [last, from]).map((form) => boundsAmong(around, form));
  const bounds = { low: lowest.low, high: highest.high };
  return {
    loop,
    around,
    iterator,
    step,
    from,
    limit,
    bounds,
    trips: jumpsOut(loop.body, ['break']) ? null : count,
    scalars,
  };
}

/** Walks the statements in order, following which scalars are affine in the iterators. */
class Analyser implements Analysis {
  loops: LoopShape[] = [];
  accesses: ArrayAccess[] = [];
  obstacle?: Obstacle;

  constructor(private readonly kernel: Kernel) {}

  visit(statements: readonly Statement[], scalars: Scalars, outer: Context): void {
    let context = outer;
    for (const statement of statements) {
      if (statement.kind === 'assign') {
        const { target, value } = statement;
        this.read(value, statement, scalars, context);
        this.touch('write', target, statement, scalars, context);
        const form = target.subscripts.length === 0 && affineOf(value, scalars);
        if (form) scalars.set(target.name, form);
        else scalars.delete(target.name);
      } else if (statement.kind === 'if') {
        this.read(statement.condition, statement, scalars, context);
        for (const holds of [true, false]) {
          const inside = narrowed(context, statement.condition, holds, scalars);
          this.visit(holds ? statement.body : statement.otherwise, new Map(scalars), inside);
        }
        for (const name of namesWritten([statement])) scalars.delete(name);
        if (jumpsOut([statement])) context = { ...context, isConditional: true };
      } else if ('body' in statement) this.enter(statement, scalars, context);
      else if (statement.kind === 'break') this.stop(statement, 'it leaves a loop early');
    }
  }

  private stop({ line, file }: Statement, cause: string): void {
    this.obstacle ??= { message: `is not affine: ${cause}`, line, ...(file && { file }) };
  }

  private read(expression: Expression, statement: Statement, scalars: Scalars, context: Context): void {
    if (expression.kind === 'reference') return this.touch('read', expression, statement, scalars, context);
    const operator = expression.kind === 'binary' ? expression.operator : '';
    const isLazy = expression.kind === 'select' || operator === '&&' || operator === '||';
    operandsOf(expression).forEach((operand, index, [first]) => {
      const inside =
        isLazy && index > 0 ? narrowed(context, first, index === 1 && operator !== '||', scalars) : context;
      this.read(operand, statement, scalars, inside);
    });
  }

  private touch(
    kind: ArrayAccess['kind'],
    reference: Reference,
    statement: Statement,
    scalars: Scalars,
    context: Context,
  ): void {
    if (reference.subscripts.length === 0) return;
    for (const subscript of reference.subscripts) this.read(subscript, statement, scalars, context);
    const array = variableNamed(this.kernel, reference.name);
    const subscripts = reference.subscripts.map((subscript) => affineOf(subscript, scalars));
    const address = pitchesOf(array).reduce<Affine | null>(
      (total, pitch, index) => total && subscripts[index] && plus(total, subscripts[index], pitch),
      fixed(0),
    );
    // Looking a value up in a constant table is arithmetic, and orders nothing.
    if (!address && array.scope !== 'constant')
      this.stop(
        statement,
        `the subscript of ${printExpression(reference)} is not a sum of multiples of loop counters`,
      );
    this.accesses.push({ kind, array, reference, statement, subscripts, address, ...context });
  }

  /** The scalars that every iteration moves on by one constant, such as a pointer that is stepped. */
  private inductionsOf(
    loop: CountedLoop,
    scalars: Scalars,
    written: Set<string>,
    context: Context,
  ): Map<string, number> {
    const candidates = [...written].filter((name) => scalars.has(name) && name !== loop.iterator);
    if (candidates.length === 0 || jumpsOut(loop.body)) return new Map();
    const trial = new Map([
      ...scalars,
      ...[...candidates, loop.iterator].map((name) => [name, symbol(name)] as const),
    ]);
    new Analyser(this.kernel).visit(loop.body, trial, context);
    return new Map(
      candidates.flatMap((name) => {
        const after = trial.get(name);
        const change = after && plus(after, symbol(name), -1);
        return change && isFixed(change) && change.constant % loop.step === 0
          ? [[name, change.constant]]
          : [];
      }),
    );
  }

  private enter(loop: KernelLoop, scalars: Scalars, context: Context): void {
    const before = new Map(scalars);
    const shape = shapeOf(loop, context.loops, before);
    const written = namesWritten([loop]);
    for (const name of written) scalars.delete(name);
    const inside = new Map(scalars);
    const isCutShort = jumpsOut(loop.body, ['break']) || !shape.from || !shape.limit;
    const within = {
      ...context,
      loops: [...context.loops, shape],
      isConditional: context.isConditional || isCutShort,
    };
    if (loop.kind === 'while') {
      this.stop(
        loop,
        `the loop runs while ${printExpression(loop.condition)}, not for a count that is known when it starts`,
      );
      this.read(loop.condition, loop, inside, within);
    } else {
      const open = shape.from ? loop.limit : loop.from;
      if (!shape.from || !shape.limit)
        this.stop(
          loop,
          `the loop's bound ${printExpression(open)} is not a sum of multiples of loop counters and fixed sizes`,
        );
      for (const bound of [loop.from, loop.limit]) this.read(bound, loop, before, context);
      inside.set(loop.iterator, symbol(loop.iterator));
      for (const [name, change] of this.inductionsOf(loop, before, written, within)) {
        const start = before.get(name) ?? fixed(0);
        if (shape.from)
          inside.set(
            name,
            plus(start, times(plus(symbol(loop.iterator), shape.from, -1), change / loop.step)),
          );
        if (shape.trips !== null) scalars.set(name, plus(start, fixed(change * shape.trips)));
      }
      if (shape.from && shape.trips !== null)
        scalars.set(loop.iterator, plus(shape.from, fixed(loop.step * shape.trips)));
    }
    shape.scalars = new Map(inside);
    this.loops.push(shape);
    this.visit(loop.body, inside, within);
  }
}

const analyses = new WeakMap<Kernel, Analysis>();

/** The affine forms of a kernel's bounds and subscripts, with its sizes taken as constants. */
export function analyse(kernel: Kernel): Analysis {
  return cached(analyses, kernel, () => {
    const analyser = new Analyser(kernel);
    const sizes = kernel.variables.flatMap(({ name, size }) =>
      size === undefined ? [] : [[name, fixed(size)] as const],
    );
    analyser.visit(kernel.body, new Map(sizes), { loops: [], guards: [], isConditional: false });
    return analyser;
  });
}

export const accessesUnder = (kernel: Kernel, loop: KernelLoop): ArrayAccess[] =>
  analyse(kernel).accesses.filter(({ loops }) => loops.some((shape) => shape.loop === loop));
