import { InputError } from '../../model/input-error';
import { quoted } from '../numbers';
import { elementsAt, type XmlElement } from '../xml';
import { call, type Expression } from './expression';
import type { FunctionDefinition } from './lower';

const CONSTANTS = new Map(Object.entries({ pi: Math.PI, exponentiale: Math.E, true: 1, false: 0 }));
const AVOGADRO = 6.02214179e23;
const RENAMED = new Map(
  Object.entries({ plus: 'add', times: 'mul', ceiling: 'ceil', and: '&&', or: '||', not: '!' }),
);
const RECIPROCALS = new Map(
  Object.entries({ sec: 'cos', csc: 'sin', cot: 'tan', sech: 'cosh', csch: 'sinh', coth: 'tanh' }),
);
const PLAIN = `divide power exp ln abs floor min max rem xor eq neq lt leq gt geq sin cos tan sinh cosh tanh
  arcsin arccos arctan arcsinh arccosh arctanh`.split(/\s+/);
const QUALIFIERS = ['degree', 'logbase'];

/** A model's own function may be called exp or add, so it is kept apart from the operators. */
export const functionKey = (id: string): string => `${id}()`;

function unsupported({ name, attributes, place }: XmlElement): never {
  const symbol = name === 'csymbol' ? ` for ${attributes.get('definitionURL')?.split('/').at(-1)}` : '';
  throw new InputError(`the MathML element <${name}>${symbol} is not supported`, place);
}

function onlyChild(element: XmlElement): Expression {
  const [child] = element.children;
  if (!child) throw new InputError(`<${element.name}> is empty`, element.place);
  return expressionOf(child);
}

function numberOf({ attributes, texts, place }: XmlElement): number {
  const parts = texts.map((text) => text.trim()).filter(Boolean);
  const type = attributes.get('type');
  const value =
    type === 'rational'
      ? Number(parts[0]) / Number(parts[1])
      : Number(parts.join(type === 'e-notation' ? 'e' : ' '));
  if (parts.length === 0 || !Number.isFinite(value))
    throw new InputError(`${quoted(parts.join(' '))} is not a number`, place);
  return value;
}

function application(element: XmlElement): Expression {
  const { children, place } = element;
  const [operator = element, ...rest] = children;
  const operands = rest.filter(({ name }) => !QUALIFIERS.includes(name)).map(expressionOf);
  const qualifier = rest
    .filter(({ name }) => QUALIFIERS.includes(name))
    .map(onlyChild)
    .at(0);
  const number = (value: number): Expression => ({ kind: 'number', value, place });
  const applied = (word: string, ...taken: Expression[]): Expression => call(word, taken, operator.place);
  const isGiven = (value: number): boolean =>
    !qualifier || (qualifier.kind === 'number' && qualifier.value === value);
  const { name } = operator;
  if (name === 'ci') return applied(functionKey(operator.text.trim()), ...operands);
  if (operands.length === 0 && (name === 'plus' || name === 'times')) return number(Number(name === 'times'));
  if (operands.length === 0) throw new InputError(`<${name}> has no operands`, place);
  if (name === 'minus') return applied(operands.length === 1 ? 'neg' : 'sub', ...operands);
  if (name === 'root')
    return qualifier && !isGiven(2)
      ? applied('pow', ...operands, applied('div', number(1), qualifier))
      : applied('sqrt', ...operands);
  if (name === 'log')
    return qualifier && !isGiven(10)
      ? applied('div', applied('ln', ...operands), applied('ln', qualifier))
      : applied('log10', ...operands);
  const reciprocal = RECIPROCALS.get(name);
  if (reciprocal) return applied('div', number(1), applied(reciprocal, ...operands));
  const word =
    RENAMED.get(name) ?? (PLAIN.includes(name) ? name.replace(/^arc/, 'a') : unsupported(operator));
  return applied(word, ...operands);
}

function piecewise(element: XmlElement): Expression {
  const { place } = element;
  const otherwise = elementsAt(element, 'otherwise').map(onlyChild).at(0) ?? {
    kind: 'number',
    value: 0,
    place,
  };
  return elementsAt(element, 'piece').reduceRight((rest, { children, place: at }) => {
    if (children.length !== 2) throw new InputError('a <piece> needs a value and a condition', at);
    return call('select', [expressionOf(children[1]), expressionOf(children[0]), rest], at);
  }, otherwise);
}

/** The content MathML that SBML allows. */
export function expressionOf(element: XmlElement): Expression {
  const { name, place } = element;
  const symbol = name === 'csymbol' && element.attributes.get('definitionURL')?.split('/').at(-1);
  const value = name === 'cn' ? numberOf(element) : symbol === 'avogadro' ? AVOGADRO : CONSTANTS.get(name);
  if (value !== undefined) return { kind: 'number', value, place };
  if (symbol === 'time') return { kind: 'name', name: TIME, place };
  if (name === 'ci') return { kind: 'name', name: element.text.trim(), place };
  if (name === 'math' || name === 'semantics') return onlyChild(element);
  if (name === 'apply') return application(element);
  return name === 'piecewise' ? piecewise(element) : unsupported(element);
}

/** No identifier of SBML can be spelled so. */
export const TIME = '(time)';

export function lambdaOf(definition: XmlElement): FunctionDefinition {
  const [lambda] = [
    ...elementsAt(definition, 'math', 'lambda'),
    ...elementsAt(definition, 'math', 'semantics', 'lambda'),
  ];
  const body = lambda?.children.find(({ name }) => name !== 'bvar');
  if (!body)
    throw new InputError(
      `the function ${definition.attributes.get('id')} has no <lambda> with a body`,
      definition.place,
    );
  return {
    parameters: elementsAt(lambda, 'bvar', 'ci').map(({ text }) => text.trim()),
    body: expressionOf(body),
  };
}
