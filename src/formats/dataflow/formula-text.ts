import { InputError, type Place } from '../../model/input-error';
import type { ValueType } from '../../model/opcode';
import { locator } from '../lines';
import { quoted, readNumber } from '../numbers';
import { type Expression, NAME, parseExpression } from './expression';
import { TYPE_NAMES, typeNamed } from './operations';

export interface Formula {
  name: string;
  /** For a function. Its coefficients are the parameters after a semicolon. */
  parameters?: string[];
  coefficients?: string[];
  body: Expression;
  place: Place;
}

/** The formulas under one `graph` heading, or with no name those before the first. */
export interface Section {
  name?: string;
  weight: number;
  formulas: Formula[];
  place: Place;
}

export interface FormulaText {
  type: ValueType;
  coefficients?: string[];
  sections: Section[];
}

const DEFINITION = new RegExp(
  String.raw`^\s*(${NAME})\s*(?:\(([^()]*)\)|\[\s*${NAME}\s*\])?\s*:?=(?!=)`,
  'u',
);
const COMMENT = /(#|\/\/).*/g;
const namesIn = (list: string): string[] => list.split(/[\s,;]+/).filter(Boolean);

/** A statement goes on while a bracket is open, or across a line break that has an operator beside it. */
function statementsOf(text: string): { text: string; offset: number }[] {
  const statements: { text: string; offset: number }[] = [];
  let [offset, open] = [0, 0];
  for (const line of text.split('\n')) {
    const last = statements.at(-1);
    const goesOn = last && (open > 0 || /[-+*/=,]\s*$/.test(last.text.slice(-80)) || /^\s*[-+*/]/.test(line));
    if (goesOn && !DEFINITION.test(line)) last.text = text.slice(last.offset, offset + line.length);
    else if (line.trim()) {
      statements.push({ text: line, offset });
      open = 0;
    }
    open += line.split('(').length - line.split(')').length;
    offset += line.length + 1;
  }
  return statements;
}

export function parseFormulas(file: string, written: string): FormulaText {
  const bare = written.replace(COMMENT, (comment) => ' '.repeat(comment.length));
  const placeAt = locator(file, bare);
  const parsed: FormulaText = { type: 'f32', sections: [{ weight: 1, formulas: [], place: { file } }] };
  for (const { text, offset } of statementsOf(bare)) {
    const place = placeAt(offset + text.search(/\S/));
    const definition = DEFINITION.exec(text);
    const [keyword, ...words] = text.trim().replace(/[:;]$/, '').split(/:?\s+/);
    if (definition) {
      const [{ length }, name, list] = definition;
      const body = parseExpression(text.slice(length).replace(/;\s*$/, ''), (at) =>
        placeAt(offset + length + at),
      );
      const signature = list === undefined ? {} : { parameters: namesIn(list) };
      const marked = list?.includes(';') ? { coefficients: namesIn(list.slice(list.indexOf(';'))) } : {};
      parsed.sections.at(-1)?.formulas.push({ name, ...signature, ...marked, body, place });
    } else if (keyword.toLowerCase() === 'coefficients') {
      parsed.coefficients = [...(parsed.coefficients ?? []), ...namesIn(words.join(' '))];
    } else if (keyword.toLowerCase() === 'type') {
      const type = typeNamed(words.join(' '));
      if (!type)
        throw new InputError(
          `there is no type ${quoted(words.join(' '))}; the types are ${TYPE_NAMES}`,
          place,
        );
      parsed.type = type;
    } else if (keyword.toLowerCase() === 'graph' && words.length > 0) {
      const isWeighted = words.length > 2 && words.at(-2) === 'weight';
      const weight = isWeighted ? readNumber(words.splice(-2)[1], 'the weight', place) : 1;
      if (weight < 0) throw new InputError('the weight must not be negative', place);
      parsed.sections.push({ name: words.join(' '), weight, formulas: [], place });
    } else {
      throw new InputError(
        'expected a formula such as y = a*x + b, or a line that starts with graph, coefficients or type',
        place,
      );
    }
  }
  return parsed;
}
