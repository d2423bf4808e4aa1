import type { DataflowGraph } from '../../model/dataflow';
import { type Affine, affineOf, fixed, isFixed, plus, symbol } from '../../model/kernel/affine';
import { accessesUnder, analyse } from '../../model/kernel/analysis';
import { isReal } from '../../model/kernel/arithmetic';
import { carriedBy } from '../../model/kernel/dependences';
import type {
  Expression,
  Kernel,
  KernelLoop,
  Reference,
  Statement,
  Variable,
} from '../../model/kernel/kernel';
import { exposedScalars } from '../../model/kernel/scalars';
import {
  allStatements,
  expressionsOf,
  isArray,
  namesWritten,
  pitchesOf,
  referencesIn,
  variableNamed,
} from '../../model/kernel/walk';
import { cached, range } from '../../search/collections';
import { GraphBuilder } from '../dataflow/graph-builder';
import { type Cells, type Element, termsKey, Traffic } from './cells';
import { isForm, Operators, type Value, valueTypeOf } from './values';

export interface PassOptions {
  /** The iterations that one pass makes. */
  copies?: number;
  /** The inner loops to unroll in full, whose trips must be fixed. Any other is left out of the graph. */
  expands?(loop: KernelLoop): boolean;
  /** Lets sums of reals be reordered, as sums of integers always are. */
  reordersReals?: boolean;
}

export interface LoopGraph extends DataflowGraph {
  /** What each load or store touches, by its node's `access`. */
  elements: Element[];
}

/** Executes statements on symbols. Branches become selections, and affine arithmetic is left to counters. */
class Expansion {
  readonly graph = new GraphBuilder();
  readonly operators: Operators;
  readonly traffic: Traffic;
  readonly inputs = new Map<string, number>();
  scalars = new Map<string, Value>();
  cells: Cells = new Map();

  constructor(
    private readonly kernel: Kernel,
    private readonly options: PassOptions,
    private readonly written: Set<string>,
    isHeld: (element: Element) => boolean,
  ) {
    this.operators = new Operators(this.graph, options.reordersReals ?? false);
    this.traffic = new Traffic(this.graph, this.operators, written, isHeld);
  }

  valueOf(expression: Expression): Value {
    if (expression.kind === 'number')
      return isReal(expression.type)
        ? this.graph.constant(expression.value, valueTypeOf(expression.type))
        : fixed(expression.value);
    if (expression.kind === 'reference') return this.read(expression);
    const values = expression.operands.map((operand) => this.valueOf(operand));
    const [first] = values;
    if (expression.kind === 'select' && isForm(first) && isFixed(first))
      return values[first.constant === 0 ? 2 : 1];
    if (!values.every(isForm)) return this.operators.apply(expression, values);
    const operands = expression.operands.map(({ type }, index): Expression => ({
      kind: 'reference',
      type,
      name: `${index}`,
      subscripts: [],
    }));
    return (
      affineOf({ ...expression, operands }, new Map(values.map((form, index) => [`${index}`, form]))) ??
      this.operators.apply(expression, values)
    );
  }

  run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === 'assign') {
        const { target } = statement;
        const value = this.valueOf(statement.value);
        if (target.subscripts.length === 0) this.scalars.set(target.name, value);
        else this.traffic.write(this.cells, this.elementOf(target), value);
      } else if (statement.kind === 'if')
        this.branch(this.valueOf(statement.condition), statement.body, statement.otherwise);
      else if ('body' in statement) this.enter(statement);
    }
  }

  flush(): void {
    for (const cell of this.cells.values()) this.traffic.flush(cell);
    this.cells.clear();
  }

  private scalar(name: string, scalars = this.scalars): Value {
    const { type } = variableNamed(this.kernel, name);
    const known = scalars.get(name) ?? (isReal(type) || this.written.has(name) ? undefined : symbol(name));
    if (known !== undefined) return known;
    const node = cached(this.inputs, name, () =>
      this.graph.add({ opcode: 'input', type: valueTypeOf(type), name }),
    );
    if (this.written.has(name)) this.operators.late.add(node);
    return node;
  }

  private read(reference: Reference): Value {
    if (reference.subscripts.length === 0) return this.scalar(reference.name);
    const element = this.elementOf(reference);
    const entry =
      element.address && isFixed(element.address)
        ? element.array.values?.[element.address.constant]
        : undefined;
    return entry === undefined
      ? this.traffic.read(this.cells, element)
      : this.valueOf({ kind: 'number', type: reference.type, value: entry });
  }

  private elementOf({ name, subscripts }: Reference): Element {
    const array = variableNamed(this.kernel, name);
    const [values, pitches] = [subscripts.map((subscript) => this.valueOf(subscript)), pitchesOf(array)];
    if (!values.every(isForm))
      return {
        array,
        address: null,
        family: null,
        indices: values.map((value) => this.operators.nodeOf(value)),
      };
    const address = values.reduce<Affine>(
      (total, form, index) => plus(total, form, pitches[index]),
      fixed(0),
    );
    return { array, address, family: termsKey(address), indices: [] };
  }

  private branch(test: Value, body: Statement[], otherwise: Statement[]): void {
    if (isForm(test) && isFixed(test)) return this.run(test.constant === 0 ? otherwise : body);
    const [condition, { scalars, cells }] = [this.operators.nodeOf(test), this];
    if (allStatements([...body, ...otherwise]).some(({ kind }) => kind !== 'assign' && kind !== 'if'))
      this.graph.output(condition);
    const [a, b] = [body, otherwise].map((side) => {
      [this.scalars, this.cells] = [
        new Map(scalars),
        new Map([...cells].map(([key, cell]) => [key, { ...cell }])),
      ];
      this.run(side);
      return { scalars: this.scalars, cells: this.cells };
    });
    this.cells = this.traffic.merge(condition, a.cells, b.cells);
    for (const name of new Set([...a.scalars.keys(), ...b.scalars.keys()]))
      b.scalars.set(
        name,
        this.operators.select(condition, this.scalar(name, a.scalars), this.scalar(name, b.scalars)),
      );
  }

  private enter(loop: KernelLoop): void {
    const [from, limit] = loop.kind === 'for' ? [this.valueOf(loop.from), this.valueOf(loop.limit)] : [];
    const span =
      from !== undefined && limit !== undefined && isForm(from) && isForm(limit) && plus(limit, from, -1);
    if (loop.kind === 'for' && span && isFixed(span) && this.options.expands?.(loop)) {
      for (const trip of range(Math.max(0, Math.ceil(span.constant / loop.step)))) {
        this.scalars.set(loop.iterator, plus(from, fixed(trip * loop.step)));
        this.run(loop.body);
      }
      return;
    }
    this.flush();
    for (const value of [from, limit, ...[...exposedScalars([loop])].map((name) => this.scalars.get(name))])
      if (value !== undefined) this.graph.output(this.operators.nodeOf(value));
    for (const name of namesWritten([loop])) {
      const variable = variableNamed(this.kernel, name);
      if (!isArray(variable))
        this.scalars.set(name, this.graph.add({ opcode: 'input', type: valueTypeOf(variable.type), name }));
    }
  }
}

/** An element stays in a register if its address does not move, and no other access of the loop could be to it unseen. */
function holderFor(kernel: Kernel, loop: KernelLoop, written: Set<string>): (element: Element) => boolean {
  const accesses = accessesUnder(kernel, loop);
  const verdicts = new Map<Variable, boolean>();
  const isStill = (address: Affine | null): boolean =>
    address !== null && Object.keys(address.terms).every((name) => !written.has(name));
  const isAlone = (array: Variable): boolean => {
    const own = accesses.filter((access) => access.array === array).map(({ address }) => address);
    return own.every(isStill) && new Set(own.map((address) => address && termsKey(address))).size === 1;
  };
  return ({ array, address }) =>
    isStill(address) && (!written.has(array.name) || cached(verdicts, array, () => isAlone(array)));
}

/** The scalars that something after a pass may read: the next pass, or code outside the loop. */
function liveScalars(kernel: Kernel, loop: KernelLoop | null): Set<string | undefined> {
  const inside = new Set(allStatements(loop ? [loop] : kernel.body));
  const outside = allStatements(kernel.body).filter((statement) => !inside.has(statement));
  const names = outside
    .flatMap(expressionsOf)
    .flatMap(referencesIn)
    .map(({ name }) => name);
  return new Set([...names, kernel.result]);
}

/** One pass of a loop's body, with edges for what it hands to later passes; or, for null, the kernel outside its loops. */
export function loopGraph(kernel: Kernel, loop: KernelLoop | null, options: PassOptions = {}): LoopGraph {
  const { copies = 1 } = options;
  const shape = analyse(kernel).loops.find((each) => each.loop === loop);
  const written = namesWritten(loop ? [loop] : kernel.body);
  const expansion = new Expansion(
    kernel,
    options,
    written,
    loop ? holderFor(kernel, loop, written) : () => false,
  );
  const { graph, operators, traffic } = expansion;
  const sizes = kernel.variables.flatMap(({ name, size }) =>
    size === undefined ? [] : [[name, fixed(size)] as const],
  );
  expansion.scalars = new Map(shape?.scalars ?? sizes);
  for (const copy of range(copies)) {
    if (loop?.kind === 'for')
      expansion.scalars.set(loop.iterator, plus(symbol(loop.iterator), fixed(copy * loop.step)));
    if (loop?.kind === 'while') graph.output(operators.nodeOf(expansion.valueOf(loop.condition)));
    expansion.run(loop?.body ?? kernel.body);
  }
  expansion.flush();
  const [live, carried] = [
    liveScalars(kernel, loop),
    exposedScalars(loop ? [{ ...loop, kind: 'if', condition: testOf(loop), otherwise: [] }] : []),
  ];
  for (const [name, value] of expansion.scalars) {
    if (!written.has(name) || isForm(value) || !(live.has(name) || carried.has(name))) continue;
    graph.output(operators.nodeOf(value));
    const input = expansion.inputs.get(name);
    if (input !== undefined && carried.has(name)) graph.carry(input, operators.nodeOf(value));
  }
  if (loop && shape) {
    let flowing: Set<Variable> | undefined;
    const flows = (): Variable[] =>
      [...carriedBy(kernel, loop)].flatMap(({ kind, to }) => (kind === 'flow' ? to.array : []));
    traffic.carry(shape.iterator, copies * shape.step, (array) => (flowing ??= new Set(flows())).has(array));
  }
  return { ...graph.finish(), elements: traffic.accesses };
}

const testOf = (loop: KernelLoop): Expression => (loop.kind === 'while' ? loop.condition : loop.limit);
