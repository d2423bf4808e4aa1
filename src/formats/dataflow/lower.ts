import { InputError, type Place } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { cached } from '../../search/collections';
import { MOST_NESTING } from '../limits';
import type { GraphDraft, Signal } from './draft';
import type { Expression } from './expression';
import { operationNamed } from './operations';

export interface FunctionDefinition {
  parameters: string[];
  body: Expression;
}

interface Scope {
  bound: ReadonlyMap<string, Signal>;
  /** The calls under way, outermost first. */
  groups: string[];
}

const OUTERMOST: Scope = { bound: new Map(), groups: [] };
const ASSOCIATIVE = ['add', 'mul', 'min', 'max', 'and', 'or', 'xor', '&&', '||'];
const MOST_MULTIPLIED_POWER = 4;

/** Turns formulas into nodes. Calls are expanded, and what one formula or call computes twice is one node. */
export class Lowering {
  private readonly known = new Map<string, Signal>();
  private readonly calls = new Map<string, number>();

  constructor(
    private readonly draft: GraphDraft,
    private readonly functions: ReadonlyMap<string, FunctionDefinition>,
    private readonly signalNamed: (name: string, place: Place) => Signal,
  ) {}

  lower(expression: Expression, scope = OUTERMOST): Signal {
    const { place } = expression;
    if (expression.kind === 'number') return this.draft.constant(expression.value, place);
    if (expression.kind === 'name')
      return scope.bound.get(expression.name) ?? this.signalNamed(expression.name, place);
    if (expression.kind === 'delayed') {
      const from = this.lower(expression.of, scope);
      return cached(this.known, `${from.index} delayed ${expression.samples}`, () =>
        this.draft.wire({ label: from.label, place }, from, expression.samples),
      );
    }
    const operands = expression.operands.map((operand) => this.lower(operand, scope));
    const definition = this.functions.get(expression.name);
    return definition
      ? this.expand(expression.name, definition, operands, place, scope)
      : this.apply(expression.name.toLowerCase(), operands, place, scope);
  }

  /** In its own body, a function's name stands for its result, which a delay can feed back. */
  private expand(
    name: string,
    definition: FunctionDefinition,
    given: Signal[],
    place: Place,
    scope: Scope,
  ): Signal {
    const { parameters, body } = definition;
    requireOperands(name, parameters.length, given, place);
    if (scope.groups.some((group) => group.startsWith(`${name}#`)))
      throw new InputError(`the function ${name} calls itself, which no circuit can`, place);
    if (scope.groups.length >= MOST_NESTING)
      throw new InputError(`calls are nested deeper than the limit of ${MOST_NESTING}`, place);
    const count = (this.calls.get(name) ?? 0) + 1;
    this.calls.set(name, count);
    const result = this.draft.wire({ label: name, place });
    const bound = new Map([
      [name, result],
      ...parameters.map((parameter, at) => [parameter, given[at]] as const),
    ]);
    result.operands = [this.lower(body, { bound, groups: [...scope.groups, `${name}#${count}`] })];
    return result;
  }

  private apply(word: string, operands: Signal[], place: Place, scope: Scope): Signal {
    const again = (other: string, ...taken: Signal[]): Signal => this.apply(other, taken, place, scope);
    const zero = (): Signal => this.draft.constant(0, place);
    const truth = (signal: Signal): Signal =>
      signal.node?.type === 'i1' ? signal : again('ne', signal, zero());
    if (ASSOCIATIVE.includes(word) && operands.length !== 2)
      return operands.reduce((a, b) => again(word, a, b));
    if (word === '&&' || word === '||') return again(word[0], ...operands.map(truth));
    if (word === '!') return again('eq', operands[0], zero());
    const operation = operationNamed(word, this.draft.type);
    if (!operation) throw new InputError(`the function ${word} is neither supported nor defined`, place);
    requireOperands(word, operation.arity, operands, place);

    const [first, ...rest] = operands;
    const power = operation.node.name === 'pow' ? rest[0].node?.value : undefined;
    if (power === 1) return first;
    if (power !== undefined && Number.isInteger(power) && power > 1 && power <= MOST_MULTIPLIED_POWER)
      return power === 3
        ? again('mul', again('mul', first, first), first)
        : again('mul', ...[0, 1].map(() => again('pow', first, this.draft.constant(power / 2, place))));
    const taken = operation.node.opcode === 'select' ? [truth(first), ...rest] : operands;
    const key = JSON.stringify([operation, scope.groups, taken.map(({ index }) => index)]);
    return cached(this.known, key, () =>
      this.draft.operate(word, taken, { label: '', place, groups: scope.groups }),
    );
  }
}

function requireOperands(name: string, count: number, given: Signal[], place: Place): void {
  if (given.length !== count)
    throw new InputError(`${name} takes ${formatCount(count, 'operand')}, not ${given.length}`, place);
}
