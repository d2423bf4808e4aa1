// Brings a kernel to the form that units run: guarded assignments to arrays.
import { analyse } from '../../../model/kernel/analysis';
import { binary, isSame, literal, refer, select } from '../../../model/kernel/build';
import type { Assignment, Branch, Expression, Kernel, Statement } from '../../../model/kernel/kernel';
import { carriedScalars } from '../../../model/kernel/scalars';
import {
  allLoops,
  allStatements,
  expressionsOf,
  isArray,
  namesRead,
  namesWritten,
  referencesIn,
  rewriteStatements,
} from '../../../model/kernel/walk';
import { reachable } from '../../../search/graph';

const namesIn = (expressions: readonly Expression[]): string[] =>
  expressions.flatMap(referencesIn).map(({ name }) => name);

/** Counters, sizes, and the scalars that bounds and subscripts are computed from. */
function controlScalars({ body, variables }: Kernel): Set<string> {
  const statements = allStatements(body);
  const direct = statements.flatMap((each) => {
    if (each.kind === 'for') return [each.iterator, ...namesIn([each.from, each.limit])];
    const references = [...expressionsOf(each), ...(each.kind === 'assign' ? [each.target] : [])].flatMap(
      referencesIn,
    );
    const isTable = (name: string): boolean =>
      variables.some((other) => other.name === name && other.scope === 'constant');
    return references.flatMap(({ name, subscripts }) => (isTable(name) ? [] : namesIn(subscripts)));
  });
  const sizes = variables.flatMap(({ name, size }) => (size === undefined ? [] : name));
  return reachable([...direct, ...sizes], (name) =>
    statements.flatMap((each) =>
      each.kind === 'assign' && each.target.name === name ? namesIn([each.value]) : [],
    ),
  );
}

/** Any other scalar becomes an array, with an element for each iteration that has its own value. Then it holds no loop together. */
function expandScalars(kernel: Kernel): Kernel {
  const control = controlScalars(kernel);
  const { loops } = analyse(kernel);
  const uses = (name: string, statements: Statement[]): number =>
    allStatements(statements).filter((each) =>
      namesIn([...expressionsOf(each), ...(each.kind === 'assign' ? [each.target] : [])]).includes(name),
    ).length;
  const subscripts = new Map<string, Expression[]>();
  const variables = kernel.variables.map((variable) => {
    const { name, scope } = variable;
    if (isArray(variable) || control.has(name)) return variable;
    const isTemporary = scope === 'local' && name !== kernel.result;
    const around = loops.filter(
      ({ loop }) => isTemporary && uses(name, loop.body) === uses(name, kernel.body),
    );
    const isPrivate =
      around.length > 0 &&
      around.every(
        ({ loop, bounds }) => bounds.high >= bounds.low && !carriedScalars(kernel, loop).includes(name),
      );
    const over = isPrivate ? around : [];
    subscripts.set(name, [
      literal(0),
      ...over.map(({ iterator, bounds }) =>
        binary('-', refer({ name: iterator, type: 'int' }), literal(bounds.low)),
      ),
    ]);
    return { ...variable, dimensions: [1, ...over.map(({ bounds }) => bounds.high - bounds.low + 1)] };
  });
  const body = rewriteStatements(kernel.body, (reference) => ({
    ...reference,
    subscripts: subscripts.get(reference.name) ?? reference.subscripts,
  }));
  return { ...kernel, variables, body };
}

/** Assignments that keep their target where the condition fails; null if one of them would change the condition for the next. */
function predicated({ condition, body, otherwise }: Branch): Assignment[] | null {
  const all = [...body, ...otherwise];
  if (!all.every((each) => each.kind === 'assign')) return null;
  if (body.length === 1 && otherwise.length === 1 && isSame(all[0].target, all[1].target))
    return [{ ...all[0], value: select(condition, all[0].value, all[1].value) }];
  const tested = namesRead([{ kind: 'if', line: 0, condition, body: [], otherwise: [] }]);
  if ([...namesWritten(all.slice(0, -1))].some((name) => tested.has(name))) return null;
  return all.map((each, index) => ({
    ...each,
    value:
      index < body.length
        ? select(condition, each.value, each.target)
        : select(condition, each.target, each.value),
  }));
}

/** A branch that is no affine guard becomes a selection, where it can. */
function convertBranches(kernel: Kernel): Kernel {
  const conditional = new Set(
    analyse(kernel).accesses.flatMap(({ kind, isConditional, statement }) =>
      kind === 'write' && isConditional ? statement : [],
    ),
  );
  const convert = (statements: Statement[]): Statement[] =>
    statements.flatMap((each): Statement[] => {
      if (!('body' in each)) return [each];
      if (each.kind !== 'if') return [{ ...each, body: convert(each.body) }];
      const inner = { ...each, body: convert(each.body), otherwise: convert(each.otherwise) };
      const isGuard =
        allLoops([each]).length > 0 || !allStatements([each]).some((statement) => conditional.has(statement));
      return (isGuard ? null : predicated(inner)) ?? [inner];
    });
  return { ...kernel, body: convert(kernel.body) };
}

export const normalise = (kernel: Kernel): Kernel => convertBranches(expandScalars(kernel));
