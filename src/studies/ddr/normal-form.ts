import { type Affine, expressionOf, fixed, isFixed, plus, symbol, times } from '../../model/kernel/affine';
import { analyse } from '../../model/kernel/analysis';
import { cast, refer } from '../../model/kernel/build';
import { obstacleAt, outlivesItsLoop, shapeOfLoop } from '../../model/kernel/counts';
import type {
  CountedLoop,
  Expression,
  Kernel,
  Obstacle,
  Reference,
  Statement,
  Variable,
} from '../../model/kernel/kernel';
import {
  allLoops,
  allStatements,
  expressionsOf,
  freshName,
  isArray,
  isExternal,
  referencesIn,
  rewriteExpression,
  variableNamed,
} from '../../model/kernel/walk';
import { cached } from '../../search/collections';
import { reachable } from '../../search/graph';

export function obstacleToTiling(kernel: Kernel): Obstacle | undefined {
  const { obstacle, loops, accesses } = analyse(kernel);
  if (obstacle) return obstacle;
  const skip = allStatements(kernel.body).find(({ kind }) => kind === 'continue');
  if (skip) return obstacleAt(skip, 'is not affine: it skips part of a loop with continue');
  const odd = loops.find(
    ({ iterator, step, trips }) =>
      outlivesItsLoop(kernel, iterator) || (Math.abs(step) > 1 && trips === null),
  );
  if (odd)
    return obstacleAt(
      odd.loop,
      `cannot be tiled: ${odd.iterator} is read after its loop, or takes long steps between bounds that vary`,
    );
  const hasTraffic = accesses.some(({ array, loops: around }) => isExternal(array) && around.length > 0);
  return hasTraffic ? undefined : obstacleAt({ line: kernel.line }, 'has no loop over an outside array');
}

/** Drops the scalars that no longer reach an array, a condition or a result. */
function withoutDeadScalars(kernel: Kernel): Kernel {
  const isLocal = (each: Statement): boolean =>
    each.kind === 'assign' &&
    each.target.subscripts.length === 0 &&
    variableNamed(kernel, each.target.name).scope !== 'global';
  const readBy = (statements: Statement[]): string[] =>
    statements
      .flatMap(expressionsOf)
      .flatMap(referencesIn)
      .map(({ name }) => name);
  const all = allStatements(kernel.body);
  const live = reachable([kernel.result ?? '', ...readBy(all.filter((each) => !isLocal(each)))], (name) =>
    readBy(all.filter((each) => each.kind === 'assign' && each.target.name === name)),
  );
  const clean = (statements: Statement[]): Statement[] =>
    statements.flatMap((each): Statement[] => {
      if (each.kind === 'assign') return isLocal(each) && !live.has(each.target.name) ? [] : [each];
      if (each.kind === 'if') return [{ ...each, body: clean(each.body), otherwise: clean(each.otherwise) }];
      return ['body' in each ? { ...each, body: clean(each.body) } : each];
    });
  return { ...kernel, body: clean(kernel.body) };
}

const normalForms = new WeakMap<Kernel, Kernel>();

/**
 * An affine kernel in which every loop counts up by one, and every bound and subscript is written in the counters alone.
 * Loops side by side whose counters have one name in the source share a counter, and so will share their tiles.
 */
export function normalFormOf(kernel: Kernel): Kernel {
  return cached(normalForms, kernel, () => {
    const iterators = new Set(analyse(kernel).loops.map(({ iterator }) => iterator));
    const kept = kernel.variables.filter(({ name, scope }) => !iterators.has(name) || scope !== 'local');
    const subscriptsOf = new Map(
      analyse(kernel).accesses.map(({ reference, subscripts }) => [reference, subscripts]),
    );
    const counters = new Set<string>();

    const convert = (
      statements: Statement[],
      values: Map<string, Affine>,
      inUse: string[],
      isBranch: boolean,
    ): Statement[] => {
      const inCounters = (form: Affine | null): Affine =>
        Object.entries(form?.terms ?? {}).reduce(
          (total, [name, factor]) => plus(total, values.get(name) ?? symbol(name), factor),
          fixed(form?.constant ?? 0),
        );
      const change = (expression: Expression): Expression =>
        rewriteExpression(expression, (reference, original) => {
          const [value, forms] = [values.get(reference.name), subscriptsOf.get(original) ?? []];
          if (value) return cast(expressionOf(value), reference.type);
          return refer(
            reference,
            reference.subscripts.map((subscript, index) =>
              forms[index] ? expressionOf(inCounters(forms[index])) : subscript,
            ),
          );
        });
      const convertLoop = (loop: CountedLoop): CountedLoop => {
        const { from, limit, step, trips } = shapeOfLoop(kernel, loop);
        // A loop under a condition is not tiled, so it shares no counter.
        const name = freshName(
          new Set([...kept.map((each) => each.name), ...inUse]),
          isBranch ? `${loop.iterator}_inner` : loop.iterator.replace(/_\d+$/, ''),
        );
        counters.add(name);
        const [start, end] = [inCounters(from), inCounters(limit)];
        const isCounted = step !== 1 && trips !== null && (isFixed(start) || step !== -1);
        const value = isCounted ? plus(start, symbol(name), step) : times(symbol(name), step);
        const [first, last] = (
          isCounted ? [fixed(0), fixed(trips)] : [times(start, step), times(end, step)]
        ).map(expressionOf);
        const body = convert(
          loop.body,
          new Map([...values, [loop.iterator, value]]),
          [...inUse, name],
          isBranch,
        );
        return { ...loop, iterator: name, from: first, limit: last, step: 1, body };
      };
      return statements.flatMap((each): Statement[] => {
        if (each.kind === 'for') return [convertLoop(each)];
        if (each.kind === 'assign')
          return iterators.has(each.target.name)
            ? []
            : [{ ...each, target: change(each.target) as Reference, value: change(each.value) }];
        if (each.kind !== 'if') return [each];
        const [body, otherwise] = [each.body, each.otherwise].map((side) =>
          convert(side, values, inUse, inUse.length > 0 && allLoops(side).length > 0),
        );
        return [{ ...each, condition: change(each.condition), body, otherwise }];
      });
    };

    const body = convert(kernel.body, new Map(), [], false);
    const variables = [
      ...kept.map((each): Variable => (isArray(each) ? { ...each, within: undefined } : each)),
      ...[...counters].map((name): Variable => ({ name, type: 'int', dimensions: [], scope: 'local' })),
    ];
    return withoutDeadScalars({ ...kernel, variables, body });
  });
}
