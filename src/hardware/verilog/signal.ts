import { groupBy } from '../../search/collections';

/** A name, a literal, a part-select or a concatenation: text whose width does not depend on where it stands. */
export interface Signal {
  text: string;
  bits: number;
}

/** Gives an expression a name, and so a width. */
export type Namer = (text: string, bits: number, hint?: string) => Signal;

/** Something that the writer has no hardware for, as a phrase that follows a region's name. */
export class Unsupported extends Error {}

export function literal(value: bigint | number, bits: number): Signal {
  const word = BigInt.asUintN(bits, BigInt(value));
  return { text: word < 65536n ? `${bits}'d${word}` : `${bits}'h${word.toString(16)}`, bits };
}

export function literalOf({ text }: Signal): bigint | undefined {
  const [, base, digits] = /^\d+'([dh])(\w+)$/.exec(text) ?? [];
  return base === undefined ? undefined : BigInt(base === 'h' ? `0x${digits}` : digits);
}

/** The bits of a number in one of the program's types. */
export function bitsOfValue(value: bigint | number, type: string): bigint {
  if (type === 'f32') return BigInt(new Uint32Array(Float32Array.of(Number(value)).buffer)[0]);
  return type === 'f64' ? new BigUint64Array(Float64Array.of(Number(value)).buffer)[0] : BigInt(value);
}

/** A NaN's sign and payload, which differ between machines. */
export const looseBitsOfNan = (bits: number): bigint => (bits === 32 ? 0x803fffffn : 0x8007ffffffffffffn);

export const rangeOf = (bits: number): string => (bits > 1 ? `[${bits - 1}:0] ` : '');

/** The bits that a counter needs to reach `most`. */
export const bitsFor = (most: number): number => Math.max(1, most.toString(2).length);

export const bitOf = ({ text, bits }: Signal, index: number): string =>
  bits > 1 ? `${text}[${index}]` : text;

export function slice(name: Namer, signal: Signal, high: number, low: number): Signal {
  const [bits, known] = [high - low + 1, literalOf(signal)];
  if (bits === signal.bits) return signal;
  if (known !== undefined) return literal(known >> BigInt(low), bits);
  const { text } = /^\w+$/.test(signal.text) ? signal : name(signal.text, signal.bits);
  return { text: bits > 1 ? `${text}[${high}:${low}]` : `${text}[${low}]`, bits };
}

export const signOf = (name: Namer, signal: Signal): Signal =>
  slice(name, signal, signal.bits - 1, signal.bits - 1);

export function concatenate(...parts: Signal[]): Signal {
  const present = parts.filter(({ bits }) => bits > 0);
  const bits = present.reduce((total, part) => total + part.bits, 0);
  return present.length === 1
    ? present[0]
    : { text: `{${present.map(({ text }) => text).join(', ')}}`, bits };
}

export const repeated = ({ text, bits }: Signal, times: number): Signal => ({
  text: times > 1 ? `{${times}{${text}}}` : text,
  bits: bits * times,
});

/** Cuts a signal, or fills it with zeros. */
export function resize(name: Namer, signal: Signal, bits: number): Signal {
  const known = literalOf(signal);
  if (known !== undefined) return literal(known, bits);
  return bits > signal.bits
    ? concatenate(literal(0, bits - signal.bits), signal)
    : slice(name, signal, bits - 1, 0);
}

export const signExtend = (name: Namer, signal: Signal, bits: number): Signal =>
  concatenate(repeated(signOf(name, signal), bits - signal.bits), signal);

export const [TRUE, FALSE] = ["1'd1", "1'd0"];

const distinct = (terms: readonly string[], neutral: string): string[] =>
  [...new Set(terms)].filter((term) => term !== neutral);

export const anyOf = (terms: readonly string[]): string => distinct(terms, FALSE).join(' || ') || FALSE;

export function allOf(...terms: string[]): string {
  const factors = distinct(terms, TRUE);
  return (
    factors.map((term) => (factors.length > 1 && term.includes('||') ? `(${term})` : term)).join(' && ') ||
    TRUE
  );
}

export interface Choice {
  when: string;
  value: Signal;
}

/** A multiplexer with one input for each different value. The last needs no condition. */
export function multiplex(name: Namer, choices: readonly Choice[], hint?: string, width?: number): Signal {
  const bits = width ?? Math.max(...choices.map(({ value }) => value.bits));
  const inputs = [...groupBy(choices, ({ value }) => resize(name, value, bits).text)];
  const arms = inputs.map(([text, uses], at) =>
    at < inputs.length - 1 ? `${anyOf(uses.map(({ when }) => when))} ? ${text}` : text,
  );
  return arms.length > 1
    ? name(arms.join(arms.length > 2 ? '\n    : ' : ' : '), bits, hint)
    : { text: arms[0], bits };
}

/** A word of the user's, made fit for a name in Verilog, in C and in a file system. */
export function identifier(word: string): string {
  const plain = word
    .replace(/[^A-Za-z0-9]+/g, '_')
    .replace(/^_|_$/g, '')
    .slice(0, 48);
  return /^(?!(tb|ps)(_|$))[A-Za-z]/.test(plain) ? plain : `x${plain}`;
}

export const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ');

export function when(condition: string, statements: readonly string[]): string {
  if (statements.length === 1 && !/\n|^if /.test(statements[0])) return `if (${condition}) ${statements[0]}`;
  return `if (${condition}) begin\n${indent(statements.join('\n'))}\nend`;
}

export const comment = (text: string): string => text.replace(/^/gm, '// ').replace(/ +$/gm, '');
