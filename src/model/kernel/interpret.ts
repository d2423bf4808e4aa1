import { seededRandom } from '../../search/random';
import { InputError } from '../input-error';
import { converterTo, isReal, libraryFunction, operationOf, unaryOperationOf } from './arithmetic';
import type { Expression, Kernel, Reference, Statement, Variable } from './kernel';
import { elementsOf, isExternal, pitchesOf, variableNamed } from './walk';

/** Each variable's elements, row by row. A scalar has one. */
export type Memory = Map<string, Float64Array>;

export interface Watcher {
  /** Called for each access to an array, in order. A statement reads from left to right, then writes. */
  access?(array: Variable, element: number, kind: 'read' | 'write', statement: Statement): void;
  /** Called as each iteration of a loop starts. */
  iterate?(loop: Statement): void;
  /** The run ends quietly once this many iterations, of all loops together, have started. */
  mostIterations?: number;
}

/** Inputs from 0 to `most`, whole unless their type is real, with sizes and tables at their own values. */
export function randomMemory(kernel: Kernel, seed = 1, most = 100): Memory {
  const random = seededRandom(seed);
  return new Map(
    kernel.variables.map((variable) => {
      const { name, type, size, values } = variable;
      const [cells, convert] = [new Float64Array(elementsOf(variable)), converterTo(type)];
      if (values || size !== undefined) cells.set(values ?? [size ?? 0]);
      else if (isExternal(variable))
        cells.forEach(
          (_, index) =>
            (cells[index] = convert(isReal(type) ? random.below(8 * most) / 8 : random.below(most + 1))),
        );
      return [name, cells];
    }),
  );
}

const Flow = {
  Next: 0,
  Continue: 1,
  Break: 2,
  Stop: 3,
} as const;
type Flow = (typeof Flow)[keyof typeof Flow];

/** Runs a kernel on `memory`, which it changes. Returns whether it ran to its end. */
export function runKernel(
  kernel: Kernel,
  memory: Memory,
  { access, iterate, mostIterations = Infinity }: Watcher = {},
): boolean {
  let iterations = 0;
  const cellsOf = (name: string): Float64Array => memory.get(name) ?? new Float64Array(0);

  function locate(
    { name, subscripts }: Reference,
    kind: 'read' | 'write',
    statement: Statement,
  ): () => number {
    const array = variableNamed(kernel, name);
    const [pitches, indices, { length }] = [
      pitchesOf(array),
      subscripts.map((each) => compile(each, statement)),
      cellsOf(name),
    ];
    if (indices.length === 0) return () => 0;
    return () => {
      let element = 0;
      for (let index = 0; index < indices.length; index++) element += pitches[index] * indices[index]();
      if (!(element >= 0 && element < length)) {
        const place = { file: statement.file ?? kernel.file, line: statement.line };
        throw new InputError(
          `${kernel.name} reaches element ${element} of ${name}, which has ${length}`,
          place,
        );
      }
      access?.(array, element, kind, statement);
      return element;
    };
  }

  function compile(expression: Expression, statement: Statement): () => number {
    if (expression.kind === 'number') return () => expression.value;
    if (expression.kind === 'reference') {
      const [cells, element] = [cellsOf(expression.name), locate(expression, 'read', statement)];
      return expression.subscripts.length === 0 ? () => cells[0] : () => cells[element()];
    }
    const [a, b = a, c] = expression.operands.map((operand) => compile(operand, statement));
    const convert = converterTo(expression.type);
    switch (expression.kind) {
      case 'cast':
        return () => convert(a());
      case 'select':
        return () => (a() !== 0 ? b() : c());
      case 'call': {
        const call = libraryFunction(expression.name) ?? ((): number => NaN);
        return expression.operands.length > 1 ? () => convert(call(a(), b())) : () => convert(call(a(), 0));
      }
      case 'unary': {
        const operate = unaryOperationOf(expression.operator, expression.type);
        return () => operate(a());
      }
      case 'binary': {
        if (expression.operator === '&&') return () => Number(a() !== 0 && b() !== 0);
        if (expression.operator === '||') return () => Number(a() !== 0 || b() !== 0);
        const operate = operationOf(expression.operator, expression.type);
        return () => operate(a(), b());
      }
    }
  }

  function block(statements: readonly Statement[]): () => Flow {
    const steps = statements.map(step);
    return () => {
      for (const each of steps) {
        const flow = each();
        if (flow !== Flow.Next) return flow;
      }
      return Flow.Next;
    };
  }

  function step(statement: Statement): () => Flow {
    if (statement.kind === 'assign') {
      const { target } = statement;
      const [value, element, cells] = [
        compile(statement.value, statement),
        locate(target, 'write', statement),
        cellsOf(target.name),
      ];
      return () => {
        const result = value();
        cells[element()] = result;
        return Flow.Next;
      };
    }
    if (!('body' in statement)) return () => (statement.kind === 'break' ? Flow.Break : Flow.Continue);
    const body = block(statement.body);
    if (statement.kind === 'if') {
      const [condition, otherwise] = [compile(statement.condition, statement), block(statement.otherwise)];
      return () => (condition() !== 0 ? body() : otherwise());
    }
    const repeat = (goesOn: () => unknown, advance?: () => void): Flow => {
      for (; goesOn(); advance?.()) {
        if (iterations++ >= mostIterations) return Flow.Stop;
        iterate?.(statement);
        const flow = body();
        if (flow >= Flow.Break) return flow === Flow.Stop ? flow : Flow.Next;
      }
      return Flow.Next;
    };
    if (statement.kind === 'while') {
      const condition = compile(statement.condition, statement);
      return () => repeat(condition);
    }
    const [counter, from, limit] = [
      cellsOf(statement.iterator),
      compile(statement.from, statement),
      compile(statement.limit, statement),
    ];
    const advance = (): void => void (counter[0] += statement.step);
    return () => {
      counter[0] = from();
      const end = limit();
      return repeat(() => (end - counter[0]) * statement.step > 0, advance);
    };
  }

  return block(kernel.body)() !== Flow.Stop;
}
