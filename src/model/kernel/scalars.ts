import { isSame, withoutCasts } from './build';
import type { Assignment, BinaryOperator, Kernel, KernelLoop, Statement } from './kernel';
import { allStatements, expressionsOf, isArray, namesWritten, referencesIn, variableNamed } from './walk';

/** The scalars that these statements may read before they have set them. `set` gains those that they surely set. */
export function exposedScalars(statements: readonly Statement[], set = new Set<string>()): Set<string> {
  const exposed = new Set<string>();
  const note = (names: Iterable<string>): void =>
    [...names].forEach((name) => set.has(name) || exposed.add(name));
  for (const statement of statements) {
    note(
      expressionsOf(statement)
        .flatMap(referencesIn)
        .flatMap(({ name, subscripts }) => (subscripts.length ? [] : name)),
    );
    if (statement.kind === 'assign') set.add(statement.target.name);
    if (statement.kind === 'for') set.add(statement.iterator);
    if (!('body' in statement)) continue;
    const [first, second] = [new Set(set), new Set(set)];
    note(exposedScalars(statement.body, first));
    if (statement.kind !== 'if') continue;
    note(exposedScalars(statement.otherwise, second));
    for (const name of first) if (second.has(name)) set.add(name);
  }
  return exposed;
}

/** The scalars whose value passes from one iteration to the next. Each iteration could have its own copy of any other. */
export function carriedScalars(kernel: Kernel, loop: KernelLoop): string[] {
  const test: Statement[] = loop.kind === 'while' ? [{ ...loop, body: [] }] : [];
  const written = namesWritten(loop.body);
  return [...exposedScalars([...test, ...loop.body])].filter(
    (name) => written.has(name) && !isArray(variableNamed(kernel, name)),
  );
}

/** The operator by which an assignment folds a value into its target, as `sum += x` does; null if it does not. */
function reductionOperator({ target, value }: Assignment): BinaryOperator | null {
  const folded = withoutCasts(value);
  if (folded.kind !== 'binary' || !['+', '-', '*', '&', '|', '^'].includes(folded.operator)) return null;
  const side = folded.operands.findIndex((operand) => isSame(withoutCasts(operand), target));
  const uses = referencesIn(value).filter(({ name }) => name === target.name);
  if (side < 0 || uses.length > 1 || (side === 1 && folded.operator === '-')) return null;
  return folded.operator === '-' ? '+' : folded.operator;
}

/** Whether the loop uses a variable only to fold values into it, all by one operator, so that their order is free. */
export function isReduction(loop: KernelLoop, name: string): boolean {
  const operators = new Set(
    allStatements([loop]).flatMap((statement) => {
      if (statement.kind === 'assign' && statement.target.name === name)
        return [reductionOperator(statement)];
      return expressionsOf(statement)
        .flatMap(referencesIn)
        .some((each) => each.name === name)
        ? [null]
        : [];
    }),
  );
  return operators.size === 1 && !operators.has(null);
}
