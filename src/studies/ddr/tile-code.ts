// The computation of one tile, on the local arrays.
import { type Affine, expressionOf, fixed, plus, symbol } from '../../model/kernel/affine';
import { assign, binary, isSame, literal, refer, select } from '../../model/kernel/build';
import { shapeOfLoop } from '../../model/kernel/counts';
import type { CountedLoop, Expression, Reference, Statement } from '../../model/kernel/kernel';
import { rewriteStatements } from '../../model/kernel/walk';
import { type Axis, sinksToEnd, spansAxis } from './nests';
import type { LocalArray, Plan } from './plan';

/** What the emitted processes call things. */
export interface Names {
  firstOf(axis: Axis): Affine;
  endOf(axis: Axis): Affine;
  /** The least index of a local array's box along each of its extents. */
  cornerOf(local: LocalArray): Affine[];
  localOf(local: LocalArray, subscripts: Expression[]): Reference;
  expansionOf(name: string): string;
  counter: string;
}

const integer = (name: string): Reference => refer({ name, type: 'int' });

function onLocals({ arrays, expansions }: Plan, names: Names, statement: Statement): Statement[] {
  return rewriteStatements([statement], (reference, original) => {
    for (const local of arrays) {
      const places =
        local.group.places[local.group.accesses.findIndex((access) => access.reference === original)];
      if (places)
        return names.localOf(
          local,
          places.map((place, dimension) => expressionOf(plus(place, names.cornerOf(local)[dimension], -1))),
        );
    }
    const expansion = expansions.find(({ variable }) => variable.name === reference.name);
    if (!expansion) return reference;
    const subscripts = expansion.privateTo.map((axis, dimension) =>
      expressionOf(
        plus(
          symbol(axis.counter),
          expansion.lengths[dimension] === axis.length ? fixed(axis.first) : names.firstOf(axis),
          -1,
        ),
      ),
    );
    return refer({ name: names.expansionOf(reference.name), type: reference.type }, subscripts);
  });
}

/** Runs statements only if all the conditions hold, in the `if` before them where that has the same conditions. */
function pushGuarded(
  list: Statement[],
  conditions: Expression[],
  body: Statement[],
  guards: Set<Statement>,
): void {
  if (conditions.length === 0) return void list.push(...body);
  const [condition, last] = [conditions.reduce((a, b) => binary('&&', a, b)), list.at(-1)];
  if (last?.kind === 'if' && guards.has(last) && isSame(last.condition, condition)) last.body.push(...body);
  else guards.add(list[list.push({ kind: 'if', condition, body, otherwise: [], line: 0 }) - 1]);
}

/** The loops from this one inwards, if each holds at most one other and all run over their whole axes. */
function chainOf(plan: Plan, loop: CountedLoop): Axis[] | undefined {
  const [inner, other] = loop.body.filter((each) => each.kind === 'for');
  const axis = plan.nest.axes.find(({ counter }) => counter === loop.iterator);
  const rest = inner ? chainOf(plan, inner) : [];
  return axis && rest && !other && spansAxis(shapeOfLoop(plan.nest.kernel, loop), axis)
    ? [axis, ...rest]
    : undefined;
}

/** The nest cut to one tile. A chain of loops is linearised into one, as section 4.4 asks, so that its pipeline never drains. */
export function tileCode(plan: Plan, names: Names): Statement[] {
  const { nest, counts } = plan;
  const [at, guards] = [nest.loop, new Set<Statement>()];
  const [first, end] = [
    (axis: Axis): Expression => expressionOf(names.firstOf(axis)),
    (axis: Axis): Expression => expressionOf(names.endOf(axis)),
  ];
  const isCut = (axis: Axis): boolean => counts[nest.axes.indexOf(axis)] > 1;

  /** `merged` are the axes whose loops have become one. */
  const convert = (
    statements: Statement[],
    inside: Axis[],
    merged: Axis[],
    list: Statement[] = [],
  ): Statement[] => {
    for (const statement of statements) {
      const axis =
        statement.kind === 'for'
          ? nest.axes.find(({ counter }) => counter === statement.iterator)
          : undefined;
      if (statement.kind === 'for' && axis) {
        if (merged.includes(axis)) convert(statement.body, [...inside, axis], merged, list);
        else list.push(...loopOver(statement, axis, inside));
        continue;
      }
      const conditions = nest.axes.flatMap((other) => {
        if (inside.includes(other)) return [];
        const isLate = sinksToEnd(nest, other, statement);
        const [edge, limit] = [integer(other.counter), literal(other.first + (isLate ? other.length : 0))];
        const inTile = isCut(other) ? [binary('==', isLate ? end(other) : first(other), limit)] : [];
        if (!merged.includes(other)) return inTile;
        // The loops of a chain come in source order, so the statement is either before this one or after it.
        const isAfter = statements.indexOf(statement) > statements.findIndex(({ kind }) => kind === 'for');
        return [...inTile, binary('==', edge, isAfter ? binary('-', end(other), literal(1)) : first(other))];
      });
      pushGuarded(list, conditions, onLocals(plan, names, statement), guards);
    }
    return list;
  };

  const loopOver = (loop: CountedLoop, axis: Axis, inside: Axis[]): Statement[] => {
    const chain = chainOf(plan, loop) ?? [];
    if (chain.length < 2) {
      const isWhole = spansAxis(shapeOfLoop(nest.kernel, loop), axis);
      const clip = (own: Expression, edge: Expression, beyond: '<' | '>'): Expression =>
        !isCut(axis) ? own : isWhole ? edge : select(binary(beyond, own, edge), edge, own);
      return [
        {
          ...loop,
          from: clip(loop.from, first(axis), '<'),
          limit: clip(loop.limit, end(axis), '>'),
          body: convert(loop.body, [...inside, axis], []),
        },
      ];
    }
    const advance = chain.reduce<Statement[]>((carry, each) => {
      const counter = integer(each.counter);
      const wrap: Statement[] = [
        {
          kind: 'if',
          condition: binary('==', counter, end(each)),
          body: [assign(counter, first(each), at), ...carry],
          otherwise: [],
          line: at.line,
        },
      ];
      return [assign(counter, binary('+', counter, literal(1)), at), ...(carry.length > 0 ? wrap : [])];
    }, []);
    const limit = chain
      .map((each) => expressionOf(plus(names.endOf(each), names.firstOf(each), -1)))
      .reduce((a, b) => binary('*', a, b));
    const body = [...convert([loop], inside, chain), ...advance];
    return [
      ...chain.map((each) => assign(integer(each.counter), first(each), at)),
      { ...loop, iterator: names.counter, from: literal(0), limit, body },
    ];
  };
  return convert([nest.loop], [], []);
}
