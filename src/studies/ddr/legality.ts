// A tiling is legal if no dependence runs from a later tile to an earlier one. Within a tile the order is the source's.
import { type Affine, fixed, symbol } from '../../model/kernel/affine';
import { accessesUnder, type ArrayAccess } from '../../model/kernel/analysis';
import { literal, refer } from '../../model/kernel/build';
import { dependencesOf } from '../../model/kernel/dependences';
import type { CountedLoop, Kernel, Statement, Variable } from '../../model/kernel/kernel';
import { isReadOutside } from '../../model/kernel/counts';
import { carriedScalars } from '../../model/kernel/scalars';
import { allStatements, isArray, namesRead, namesWritten, rewriteStatements } from '../../model/kernel/walk';
import { cached } from '../../search/collections';
import { type Axis, type Nest, sinksToEnd } from './nests';

/** A scalar that the nest sets. */
export interface Temporary {
  variable: Variable;
  /** Each value of these counters has a value of its own. */
  privateTo: Axis[];
  /** Its value passes from tile to tile along these. */
  crosses: Axis[];
}

/** The least distance of a dependence along each axis, with the statement that waits. */
export interface Constraint {
  least: number[];
  name: string;
  statement: Statement;
}

export interface Dependences {
  temporaries: Temporary[];
  constraints: Constraint[];
}

function privateAxes({ kernel, loop, axes }: Nest, variable: Variable): Axis[] {
  const uses = (statement: Statement): boolean =>
    namesRead([statement]).has(variable.name) || namesWritten([statement]).has(variable.name);
  const found: Axis[] = [];
  let current: Statement[] = isReadOutside(kernel, [loop], variable) ? [] : [loop];
  for (
    let [only] = current;
    current.length === 1 && only.kind === 'for' && !carriedScalars(kernel, only).includes(variable.name);
    [only] = current
  ) {
    const { iterator, body } = only;
    found.push(...axes.filter(({ counter }) => counter === iterator));
    current = body.filter(uses);
  }
  return found;
}

const known = new WeakMap<Nest, Dependences>();

export function dependencesIn(nest: Nest): Dependences {
  return cached(known, nest, () => {
    const { kernel, loop, axes } = nest;
    const written = namesWritten(allStatements([loop]).filter(({ kind }) => kind === 'assign'));
    const owners = new Map(
      kernel.variables
        .filter((each) => written.has(each.name) && !isArray(each))
        .map((each) => [each.name, { variable: each, privateTo: privateAxes(nest, each) }]),
    );

    // With each scalar expanded into an array, one test serves for both.
    const [copy] = rewriteStatements([loop], (reference) => {
      const own = owners.get(reference.name)?.privateTo;
      return own
        ? refer(reference, [literal(0), ...own.map(({ counter }) => refer({ name: counter, type: 'int' }))])
        : reference;
    }) as [CountedLoop];
    const variables = kernel.variables.map((each) => {
      const own = owners.get(each.name)?.privateTo;
      return own ? { ...each, size: undefined, dimensions: [1, ...own.map(({ length }) => length)] } : each;
    });
    const expanded: Kernel = { ...kernel, variables, body: [copy] };
    const [originals, copies] = [allStatements([loop]), allStatements([copy])];
    const placeOf = ({ loops, statement }: ArrayAccess, axis: Axis): Affine => {
      if (loops.some(({ iterator }) => iterator === axis.counter)) return symbol(axis.counter);
      return fixed(
        axis.first + (sinksToEnd(nest, axis, originals[copies.indexOf(statement)]) ? axis.length - 1 : 0),
      );
    };

    const accesses = accessesUnder(expanded, copy);
    const constraints = [...dependencesOf(expanded, accesses)].map(({ from, to, gap }) => ({
      least: axes.map((axis) => gap(placeOf(from, axis), placeOf(to, axis)).low),
      name: to.array.name,
      statement: to.statement,
    }));
    const temporaries = [...owners.values()].map(({ variable, privateTo }) => {
      const own = accesses.filter(({ array }) => array.name === variable.name);
      const isStill = (axis: Axis): boolean =>
        own.every(
          (access) =>
            placeOf(access, axis).constant === placeOf(own[0], axis).constant &&
            !access.loops.some(({ iterator }) => iterator === axis.counter),
        );
      return {
        variable,
        privateTo,
        crosses: axes.filter((axis) => !privateTo.includes(axis) && !isStill(axis)),
      };
    });
    return {
      temporaries,
      constraints: [...new Map(constraints.map((each) => [each.least.map(Math.sign).join(), each])).values()],
    };
  });
}

/** The first dependence that tiles of these sizes, taken in this order of the axes, would break. */
export function brokenBy(
  nest: Nest,
  order: readonly number[],
  sizes: readonly number[],
): (Constraint & { axis: Axis }) | undefined {
  for (const constraint of dependencesIn(nest).constraints) {
    for (const axis of order.filter((each) => sizes[each] < nest.axes[each].length)) {
      if (constraint.least[axis] < 0) return { ...constraint, axis: nest.axes[axis] };
      if (constraint.least[axis] >= sizes[axis]) break;
    }
  }
  return undefined;
}
