import { InputError, type Place } from '../../model/input-error';
import { converterTo, operationOf, unaryOperationOf } from '../../model/kernel/arithmetic';
import type { CountedLoop, Expression, Kernel, Reference, Statement } from '../../model/kernel/kernel';
import {
  elementsOf,
  expressionsOf,
  jumpsOut,
  namesRead,
  namesWritten,
  pitchesOf,
  variableNamed,
} from '../../model/kernel/walk';
import { formatCount } from '../../model/quantity';
import { cached } from '../../search/collections';

/** A statement at the top of a process: perfectly nested loops, or none, around a body that is never split. */
export interface Nest {
  loops: CountedLoop[];
  body: Statement[];
}

/** One execution of a nest's body. Cells are elements of variables, numbered through the whole process. */
export interface Step {
  nest: number;
  indices: number[];
  cycles: number;
  /** What it needs from before it, and what it may change. */
  reads: Set<number>;
  writes: Set<number>;
}

export interface Expansion {
  nests: Nest[];
  steps: Step[];
  firstCell: Map<string, number>;
}

const MOST_STEPS = 4096;
const MOST_ACCESSES = 3_000_000;
const DEEPEST = 6;

export const placeOf = ({ file, line }: Kernel): Place => ({ file, line });

class TooManySteps extends Error {}

/** Section 3.1: runs a process with its data unknown. Only counters, sizes and what follows from them have values. */
class Expander {
  readonly nests: Nest[] = [];
  readonly steps: Step[] = [];
  readonly firstCell = new Map<string, number>();
  private known = new Map<string, number>();
  private step: Step = { nest: 0, indices: [], cycles: 0, reads: new Set(), writes: new Set() };
  /** Cells that the step has written on every path so far. */
  private defined = new Set<number>();
  private accesses = 0;
  private readonly written = new Map<Statement[], Set<string>>();

  constructor(private readonly kernel: Kernel) {
    let cells = 0;
    for (const variable of kernel.variables) {
      this.firstCell.set(variable.name, cells);
      cells += elementsOf(variable);
      if (variable.size !== undefined) this.known.set(variable.name, variable.size);
    }
  }

  private count(accesses: number): void {
    if ((this.accesses += accesses) > MOST_ACCESSES)
      throw new InputError(
        `${this.kernel.name} makes more than ${formatCount(MOST_ACCESSES)} accesses, too many to expand; use smaller sizes`,
        placeOf(this.kernel),
      );
  }

  /** The element, or undefined if it depends on data. Subscripts take no time. */
  private locate({ name, subscripts }: Reference): number | undefined {
    const [{ cycles }, pitches] = [this.step, pitchesOf(variableNamed(this.kernel, name))];
    const element = subscripts.reduce(
      (total, each, axis) => total + pitches[axis] * (this.valueOf(each) ?? NaN),
      0,
    );
    this.step.cycles = cycles + Number(subscripts.length > 0);
    return Number.isNaN(element) ? undefined : element;
  }

  private touch(name: string, element: number | undefined, action: (cell: number) => void): void {
    const [first = 0, length] = [this.firstCell.get(name), elementsOf(variableNamed(this.kernel, name))];
    this.count(element === undefined ? length : 1);
    // An element out of range lies on a path that the data must rule out.
    for (let at = Math.max(0, element ?? 0); at <= Math.min(length - 1, element ?? Infinity); at++)
      action(first + at);
  }

  private readonly read = (cell: number): void => void (this.defined.has(cell) || this.step.reads.add(cell));

  private write(name: string, element: number | undefined, value?: number): void {
    this.touch(name, element, (cell) => {
      this.step.writes.add(cell);
      if (element !== undefined) this.defined.add(cell);
    });
    if (value === undefined) this.known.delete(name);
    else this.known.set(name, value);
  }

  private valueOf(expression: Expression): number | undefined {
    if (expression.kind === 'number') return expression.value;
    if (expression.kind === 'reference') {
      const { name, subscripts } = expression;
      const element = this.locate(expression);
      const { values } = variableNamed(this.kernel, name);
      if (values) return values[element ?? -1];
      this.touch(name, element, this.read);
      return subscripts.length === 0 ? this.known.get(name) : undefined;
    }
    if (expression.kind !== 'cast') this.step.cycles++;
    const [first, ...rest] = expression.operands;
    const a = this.valueOf(first);
    if (a !== undefined && expression.kind === 'select') return this.valueOf(rest[a === 0 ? 1 : 0]);
    if (a !== undefined && expression.kind === 'binary' && expression.operator === (a === 0 ? '&&' : '||'))
      return Number(a !== 0);
    const [b] = rest.map((operand) => this.valueOf(operand));
    if (a === undefined || expression.kind === 'call' || expression.kind === 'select') return undefined;
    if (expression.kind === 'cast') return converterTo(expression.type)(a);
    if (expression.kind === 'unary') return unaryOperationOf(expression.operator, expression.type)(a);
    if (b === undefined || (b === 0 && '/%'.includes(expression.operator))) return undefined;
    return expression.operator === '&&' || expression.operator === '||'
      ? Number(b !== 0)
      : operationOf(expression.operator, expression.type)(a, b);
  }

  private forget(body: Statement[]): void {
    for (const name of cached(this.written, body, () => namesWritten(body))) this.known.delete(name);
  }

  /** Runs statements that the data may skip, and returns their cycles and what they define. */
  private perhaps(body: Statement[]): { cycles: number; defined: Set<number> } {
    const [known, defined, { cycles }] = [this.known, this.defined, this.step];
    this.count(defined.size / 8);
    [this.known, this.defined] = [new Map(known), new Set(defined)];
    this.run(body);
    const outcome = { cycles: this.step.cycles - cycles, defined: this.defined };
    [this.known, this.defined, this.step.cycles] = [known, defined, cycles];
    return outcome;
  }

  private iterationsOf(loop: CountedLoop): number[] | undefined {
    const { cycles } = this.step;
    const [from, limit] = [this.valueOf(loop.from), this.valueOf(loop.limit)];
    this.step.cycles = cycles;
    if (from === undefined || limit === undefined || jumpsOut(loop.body)) return undefined;
    const length = Math.max(0, Math.ceil((limit - from) / loop.step));
    this.count(length);
    return Array.from({ length }, (_, iteration) => from + iteration * loop.step);
  }

  private run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === 'assign') {
        const { target } = statement;
        const value = this.valueOf(statement.value);
        this.write(target.name, this.locate(target), target.subscripts.length === 0 ? value : undefined);
      } else if (statement.kind === 'if') {
        const condition = this.valueOf(statement.condition);
        if (condition !== undefined) this.run(condition === 0 ? statement.otherwise : statement.body);
        else {
          // As in the paper, the longer path gives the time.
          const [one, other] = [this.perhaps(statement.body), this.perhaps(statement.otherwise)];
          this.step.cycles += Math.max(one.cycles, other.cycles);
          for (const cell of one.defined) if (other.defined.has(cell)) this.defined.add(cell);
          this.forget(statement.body);
          this.forget(statement.otherwise);
        }
      } else if (statement.kind === 'for' || statement.kind === 'while') {
        const iterations = statement.kind === 'for' && this.iterationsOf(statement);
        if (iterations && statement.kind === 'for') {
          for (const value of iterations) {
            this.write(statement.iterator, 0, value);
            this.run(statement.body);
          }
          this.write(statement.iterator, 0);
          continue;
        }
        if (statement.kind === 'for') this.write(statement.iterator, 0);
        this.forget(statement.body);
        for (const expression of expressionsOf(statement)) this.valueOf(expression);
        const { cycles } = this.perhaps(statement.body);
        this.step.cycles += Math.ceil(cycles * (statement.observed?.mean ?? 1));
      }
    }
  }

  /** The loops whose iterations become steps: those whose bounds are known, and that their body leaves alone. */
  private nestOf(statement: Statement, deepest: number): Nest {
    const nest: Nest = { loops: [], body: [statement] };
    const changed = namesWritten([statement]);
    for (
      let [loop] = nest.body;
      nest.body.length === 1 && loop.kind === 'for' && nest.loops.length < deepest;
      [loop] = nest.body
    ) {
      const isKnown = (name: string): boolean =>
        nest.loops.some(({ iterator }) => iterator === name) || (this.known.has(name) && !changed.has(name));
      if (jumpsOut(loop.body) || ![...namesRead([{ ...loop, body: [] }])].every(isKnown)) break;
      nest.loops.push(loop);
      nest.body = loop.body;
    }
    return nest;
  }

  private expand(nest: Nest, indices: number[]): void {
    const loop = nest.loops.at(indices.length);
    if (loop) {
      // The bounds are no part of the step before.
      this.step = { ...this.step, reads: new Set() };
      for (const value of this.iterationsOf(loop) ?? []) {
        this.known.set(loop.iterator, value);
        this.expand(nest, [...indices, value]);
      }
      return;
    }
    if (this.steps.length >= MOST_STEPS) throw new TooManySteps();
    const step = (this.step = {
      nest: this.nests.length,
      indices,
      cycles: 0,
      reads: new Set<number>(),
      writes: new Set<number>(),
    });
    this.defined = new Set();
    nest.loops.forEach((each, depth) => {
      for (const bound of expressionsOf(each)) this.valueOf(bound);
      this.write(each.iterator, 0, indices[depth]);
    });
    step.cycles = 0;
    this.run(nest.body);
    // What is written only on some paths keeps its old value on the others.
    for (const cell of step.writes)
      if (!this.defined.has(cell) && !this.isLocalScalar(cell)) step.reads.add(cell);
    this.steps.push({ ...step, cycles: Math.max(1, step.cycles) });
  }

  private isLocalScalar(cell: number): boolean {
    return this.kernel.variables.some(
      ({ name, scope, dimensions }) =>
        scope === 'local' && dimensions.length === 0 && this.firstCell.get(name) === cell,
    );
  }

  expandAll(deepest: number): Expansion {
    for (const statement of this.kernel.body) {
      const nest = this.nestOf(statement, deepest);
      this.expand(nest, []);
      for (const { iterator } of nest.loops) this.known.delete(iterator);
      this.nests.push(nest);
    }
    return this;
  }
}

/** A counter that is read after its loop would need its final value, which no step gives it. */
function leaksCounter({ nests, steps, firstCell }: Expansion): boolean {
  const counters = new Set(
    nests.flatMap(({ loops }) => loops.map(({ iterator }) => firstCell.get(iterator))),
  );
  return steps.some(({ reads }) => [...counters].some((cell) => cell !== undefined && reads.has(cell)));
}

/** Expands as many levels of loops as give a number of steps that can be searched. */
export function expand(kernel: Kernel): Expansion {
  for (let deepest = DEEPEST; deepest >= 0; deepest--) {
    try {
      const { nests, steps, firstCell } = new Expander(kernel).expandAll(deepest);
      if (!leaksCounter({ nests, steps, firstCell })) return { nests, steps, firstCell };
    } catch (error) {
      if (!(error instanceof TooManySteps)) throw error;
    }
  }
  throw new InputError(`${kernel.name} has more than ${formatCount(MOST_STEPS)} statements`, placeOf(kernel));
}
