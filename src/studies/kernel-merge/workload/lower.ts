// Turns an affine kernel into calls, each of one statement over one box of iterations (section 3.3).
import { InputError } from '../../../model/input-error';
import {
  type Affine,
  coefficientOf,
  fixed,
  isFixed,
  plus,
  symbol,
  times,
  valueAt,
} from '../../../model/kernel/affine';
import { analyse, type ArrayAccess, type LoopShape } from '../../../model/kernel/analysis';
import { refer } from '../../../model/kernel/build';
import { type ArrayDependence, dependencesOf } from '../../../model/kernel/dependences';
import type { Assignment, Expression, Kernel, SourceLine, Statement } from '../../../model/kernel/kernel';
import { printExpression } from '../../../model/kernel/print-expression';
import {
  allStatements,
  isArray,
  namesWritten,
  operandsOf,
  statementsUnder,
  variableNamed,
} from '../../../model/kernel/walk';
import { formatCount } from '../../../model/quantity';
import { cached } from '../../../search/collections';
import { chooseLoopOrder } from './loop-order';
import { normalise } from './normalise';
import { type Call, type Form, MOST_CALLS, type Storage } from './workload';

export interface Lowered {
  arrays: Storage[];
  /** Named after their targets. */
  calls: Call[];
}

const OPERATORS: Record<string, string> = { '+': 'add', '-': 'add', '*': 'mul', '/': 'div', '%': 'div' };

/** Comparisons, selections and logic take no DSP, and every unit has them. */
function operatorsIn(expression: Expression): string[] {
  if (expression.kind === 'reference' || expression.kind === 'number') return [];
  const own =
    expression.kind === 'binary'
      ? OPERATORS[expression.operator]
      : expression.kind === 'call'
        ? expression.name.replace(/f$/, '')
        : undefined;
  return [
    ...(own && !/abs$|^fm(in|ax)$/.test(own) ? [own] : []),
    ...expression.operands.flatMap(operatorsIn),
  ];
}

class Lowering {
  readonly calls: Call[] = [];
  private readonly writes: Map<Statement, ArrayAccess>;
  private readonly dependences: ArrayDependence[];
  private readonly positions: Map<Statement, number>;
  private readonly distributable = new Map<Statement, boolean>();

  constructor(private readonly kernel: Kernel) {
    const { accesses, obstacle } = analyse(kernel);
    if (obstacle) this.refuse(obstacle, obstacle.message);
    this.writes = new Map(
      accesses.flatMap((access) => (access.kind === 'write' ? [[access.statement, access]] : [])),
    );
    const branching = [...this.writes.values()].find(({ isConditional }) => isConditional);
    if (branching)
      this.refuse(branching.statement, 'has a branch on its data that is too large to become a selection');
    this.dependences = [...dependencesOf(kernel)];
    this.positions = new Map(allStatements(kernel.body).map((statement, index) => [statement, index]));
  }

  private refuse({ line, file = this.kernel.file }: SourceLine, message: string): never {
    throw new InputError(message, { file, line });
  }

  /** A nest is distributed over its statements where no dependence runs backwards. Otherwise the instruction stream steps its outer loop. */
  visit(statements: readonly Statement[], counters: Record<string, number>): void {
    const depth = Object.keys(counters).length;
    for (const statement of statements) {
      const shape = analyse(this.kernel).loops.find(({ loop }) => loop === statement);
      if (statement.kind === 'if') this.visit(statementsUnder(statement), counters);
      else if (!shape || this.isDistributable(statement, depth)) {
        for (const each of allStatements([statement])) this.addCall(this.writes.get(each), counters);
      } else {
        const [from, limit] = [shape.from, shape.limit].map((form) => valueAt(form ?? fixed(0), counters));
        for (let value = from; (limit - value) * shape.step > 0; value += shape.step) {
          this.visit(shape.loop.body, { ...counters, [shape.iterator]: value });
          if (this.calls.length > MOST_CALLS)
            this.refuse(
              statement,
              `has a loop whose statements depend on each other, so it would take more than ${formatCount(MOST_CALLS, 'instruction')}`,
            );
        }
      }
    }
  }

  private isDistributable(loop: Statement, depth: number): boolean {
    const positionOf = ({ statement }: ArrayAccess): number => this.positions.get(statement) ?? 0;
    return cached(this.distributable, loop, () =>
      this.dependences.every(
        ({ from, to, level, common }) =>
          common[depth]?.loop !== loop || level < depth || positionOf(from) <= positionOf(to),
      ),
    );
  }

  /** A loop's iterator in terms of a counter from 0, with the guards that cut its box down to its bounds. */
  private boxOf(
    shape: LoopShape,
    known: (form: Affine) => Affine,
  ): { trips: number; iterator: Affine; guards: Affine[] } {
    const { iterator, step, bounds, loop } = shape;
    const [from, limit] = [shape.from, shape.limit].map((form) => known(form ?? fixed(0)));
    if (!isFixed(from) && Math.abs(step) > 1)
      this.refuse(loop, 'has a loop that both strides and starts at another counter');
    const first = isFixed(from) ? from.constant : step > 0 ? bounds.low : bounds.high;
    const end = isFixed(limit) ? limit.constant : step > 0 ? bounds.high + 1 : bounds.low - 1;
    const past = (form: Affine): Affine => times(plus(symbol(iterator), form, -1), Math.sign(step));
    return {
      trips: Math.max(0, Math.ceil((end - first) / step)),
      iterator: plus(fixed(first), symbol(iterator), step),
      guards: [
        ...(isFixed(from) ? [] : [past(from)]),
        ...(isFixed(limit) ? [] : [plus(fixed(-1), past(limit), -1)]),
      ],
    };
  }

  private addCall(write: ArrayAccess | undefined, counters: Record<string, number>): void {
    if (!write) return;
    const [statement, depth] = [write.statement as Assignment, Object.keys(counters).length];
    const substitute = (form: Affine, valueOf: (name: string) => Affine): Affine =>
      Object.entries(form.terms).reduce(
        (total, [name, factor]) => plus(total, valueOf(name), factor),
        fixed(form.constant),
      );
    const known = (form: Affine): Affine =>
      substitute(form, (name) => (Object.hasOwn(counters, name) ? fixed(counters[name]) : symbol(name)));
    const shapes = write.loops.slice(depth);
    const boxes = shapes.map((shape) => this.boxOf(shape, known));
    const guards = [...boxes.flatMap((box) => box.guards), ...write.guards.map(known)];
    if (
      boxes.some(({ trips }) => trips === 0) ||
      guards.some((guard) => isFixed(guard) && guard.constant < 0)
    )
      return;

    const own = this.dependences.filter(
      ({ from, to, level, common }) =>
        from.statement === statement && to.statement === statement && level >= depth && level < common.length,
    );
    const { order, ...pipelining } = chooseLoopOrder(
      boxes.map(({ trips }) => trips),
      own,
      depth,
    );
    const formOf = (form: Affine): Form => {
      const counted = substitute(
        known(form),
        (name) => boxes[shapes.findIndex(({ iterator }) => iterator === name)].iterator,
      );
      return [counted.constant, ...order.map((loop) => coefficientOf(counted, shapes[loop].iterator))];
    };
    const operands: Call['operands'] = [];
    const abstract = (expression: Expression): Expression => {
      if (expression.kind === 'number') return expression;
      if (expression.kind !== 'reference')
        return { ...expression, operands: operandsOf(expression).map(abstract) };
      const isElement = expression.subscripts.length > 0;
      const form = isElement
        ? analyse(this.kernel).accesses.find(
            (access) => access.statement === statement && access.reference === expression,
          )?.address
        : this.scalarAt(write, expression.name);
      if (!form)
        this.refuse(
          statement,
          `is not affine: it uses ${printExpression(expression)}, which is no sum of loop counters`,
        );
      const index = operands.push({ ...(isElement && { array: expression.name }), form: formOf(form) }) - 1;
      return refer({ name: `$${index}`, type: expression.type });
    };
    const [target, value] = [statement.target, statement.value].map(abstract);
    this.calls.push({
      name: statement.target.name,
      kernel: this.kernel.name,
      line: statement.line,
      body: `${printExpression(target)} = ${printExpression(value)}`,
      operators: operatorsIn(value).sort(),
      loops: order.map((loop) => ({ name: shapes[loop].iterator, trips: boxes[loop].trips })),
      operands,
      guards: guards.filter((guard) => !isFixed(guard)).map(formOf),
      ...pipelining,
    });
  }

  private scalarAt({ loops }: ArrayAccess, name: string): Affine | undefined {
    const { size } = variableNamed(this.kernel, name);
    const innermost = loops.at(-1);
    if (namesWritten(innermost?.loop.body ?? this.kernel.body).has(name)) return undefined;
    return innermost ? innermost.scalars.get(name) : size === undefined ? undefined : fixed(size);
  }
}

const lowerings = new WeakMap<Kernel, Lowered>();

/** Throws an InputError, whose message follows the kernel's name, at the line that stops it. */
export function lower(given: Kernel): Lowered {
  return cached(lowerings, given, () => {
    const { obstacle } = analyse(given);
    const kernel = obstacle ? given : normalise(given);
    const lowering = new Lowering(kernel);
    lowering.visit(kernel.body, {});
    const arrays = kernel.variables
      .filter(isArray)
      .map(({ name, type, dimensions, values }) => ({ name, type, dimensions, values }));
    return { arrays, calls: lowering.calls };
  });
}
