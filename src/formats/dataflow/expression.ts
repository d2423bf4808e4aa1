import { InputError, type Place } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { MOST_FORMULA_TOKENS, MOST_NESTING } from '../limits';
import { quoted } from '../numbers';

/** A formula, whether typed or in MathML. An operator is a call by its sign. */
export type Expression = { place: Place } & (
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'delayed'; of: Expression; samples: number }
  | { kind: 'call'; name: string; operands: Expression[] }
);

export const call = (name: string, operands: Expression[], place: Place): Expression => ({
  kind: 'call',
  name,
  operands,
  place,
});

export const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const TOKEN = new RegExp(
  String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|${NAME}|\*\*|<<|>>|[<>=!]=|&&|\|\||\S`,
  'gu',
);
const SPELLINGS: Partial<Record<string, string>> = {
  '×': '*',
  '·': '*',
  '÷': '/',
  '−': '-',
  '–': '-',
  '**': '^',
};
/** From the loosest to the tightest, as in C. */
const LEVELS = ['||', '&&', '|', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].map((signs) =>
  signs.split(' '),
);

/** Parses infix text. `x[n-1]` and `delay(x, 1)` are earlier samples. */
export function parseExpression(text: string, placeAt: (offset: number) => Place): Expression {
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: word, index }) => ({
    word: Object.hasOwn(SPELLINGS, word) ? (SPELLINGS[word] ?? word) : word,
    index,
  }));
  let [at, depth] = [0, 0];
  const here = (): Place => placeAt(tokens.at(at)?.index ?? text.trimEnd().length);
  const peek = (): string => tokens.at(at)?.word ?? '';
  const take = (word: string): boolean => peek() === word && ++at > 0;
  const expected = (what: string): never => {
    throw new InputError(
      `expected ${what}, but ${peek() ? `found ${quoted(peek())}` : 'the formula ends'}`,
      here(),
    );
  };
  const need = (word: string): unknown => take(word) || expected(word);
  const isNumber = (): boolean => /^\.?\d/.test(peek());
  const isName = (): boolean => /^[\p{L}_]/u.test(peek());

  function conditional(): Expression {
    const [condition, place] = [binary(0), here()];
    if (!take('?')) return condition;
    const chosen = nested(conditional);
    need(':');
    return call('select', [condition, chosen, nested(conditional)], place);
  }

  function nested(parse: () => Expression): Expression {
    if (++depth > MOST_NESTING)
      throw new InputError(`the formula is nested deeper than the limit of ${MOST_NESTING}`, here());
    const inner = parse();
    depth--;
    return inner;
  }

  function binary(level: number): Expression {
    if (level === LEVELS.length) return unary();
    let left = binary(level + 1);
    while (LEVELS[level].includes(peek())) {
      const place = here();
      left = call(tokens[at++].word, [left, binary(level + 1)], place);
    }
    return left;
  }

  function unary(): Expression {
    const place = here();
    if (take('+')) return nested(unary);
    if (take('~') || take('!')) return call(tokens[at - 1].word, [nested(unary)], place);
    if (take('-')) {
      const operand = nested(unary);
      return operand.kind === 'number'
        ? { ...operand, value: -operand.value }
        : call('neg', [operand], place);
    }
    const base = primary();
    return take('^') ? call('pow', [base, nested(unary)], place) : base;
  }

  /** After the bracket: `n`, `n-2` or `-2`. */
  function samplesBack(): number {
    if (isName()) at++;
    const samples = take('-') && isNumber() ? Number(tokens[at++].word) : 0;
    if (!take(']')) expected('an earlier sample, as in x[n-1]');
    return samples;
  }

  function primary(): Expression {
    const place = here();
    if (isNumber()) return { kind: 'number', value: Number(tokens[at++].word), place };
    if (take('(')) {
      const inner = nested(conditional);
      need(')');
      return inner;
    }
    // Chemists write a concentration as [S].
    const isBracketed = take('[');
    if (!isName()) expected('a name, a number or (');
    const name = tokens[at++].word;
    if (isBracketed) need(']');
    if (take('['))
      return { kind: 'delayed', of: { kind: 'name', name, place }, samples: samplesBack(), place };
    if (!take('(')) return { kind: 'name', name, place };
    const operands = [nested(conditional)];
    while (take(',') || take(';')) operands.push(nested(conditional));
    need(')');
    if (name !== 'delay') return call(name, operands, place);
    const [of, samples = { kind: 'number', value: 1 }] = operands;
    if (samples.kind !== 'number' || operands.length > 2)
      throw new InputError('delay takes a signal and a number of samples', place);
    return { kind: 'delayed', of, samples: samples.value, place };
  }

  if (tokens.length > MOST_FORMULA_TOKENS)
    throw new InputError(
      `the formula is longer than the limit of ${formatCount(MOST_FORMULA_TOKENS, 'symbol')}`,
      here(),
    );
  const expression = conditional();
  if (at < tokens.length) expected('an operator, such as * for a product');
  return expression;
}

export function* partsOf(expression: Expression): Generator<Expression> {
  const pending = [expression];
  for (const part of pending) {
    yield part;
    if (part.kind === 'delayed') pending.push(part.of);
    if (part.kind === 'call') pending.push(...part.operands);
  }
}
