import { InputError, type Place } from '../model/input-error';

export type DecimalMark = '.' | ',';

/** What a number measures, and the units that it may be written in. */
export interface Dimension {
  /** Completes "… is not a unit of …". */
  name: string;
  /** A few units, for messages. */
  examples: string;
  /** How many of the base unit one `unit` is; undefined if it is none of this dimension's. */
  scaleOf(unit: string): number | undefined;
}

const RATE = /^([kmgt]i?|kilo|mega|giga|tera)?(b|bits?|bytes?)(?:ps|(?:\/|per)s(?:ec(?:ond)?)?)$/i;

/** In megabits a second. A capital B is a byte, except in `MBPS`, where letter case says nothing. */
export const DATA_RATE: Dimension = {
  name: 'data rate',
  examples: 'Mbps, Gbps, kbit/s or MB/s',
  scaleOf(unit) {
    const [written, prefix = '', amount] = RATE.exec(unit.replace(/[\s_]/g, '')) ?? [];
    if (!written) return undefined;
    const isBytes = /^byte/i.test(amount) || (amount === 'B' && !written.endsWith('PS'));
    const power = prefix ? 'kmgt'.indexOf(prefix[0].toLowerCase()) + 1 : 0;
    return ((/^.i$/i.test(prefix) ? 1024 : 1000) ** power * (isBytes ? 8 : 1)) / 1e6;
  },
};

const MICROMETRES = new Map([
  ['nm', 1e-3],
  ['um', 1],
  ['micron', 1],
  ['microns', 1],
  ['mm', 1e3],
  ['cm', 1e4],
]);

/** In micrometres. */
export const LENGTH: Dimension = {
  name: 'length',
  examples: 'µm, um or mm',
  scaleOf: (unit) => MICROMETRES.get(unit.replace(/[µμ]/, 'u').toLowerCase()),
};

const WRITTEN = /^([+-]?)\s?([.,]?\d(?:[\d.,]|[\s'’_](?=\d))*)(e[+-]?\d+)?\s*(\D.*)?$/is;
const LONGEST_NUMBER = 100;

function split(text: string): { sign: string; digits: string; exponent: string; unit: string } | null {
  if (text.length > LONGEST_NUMBER) return null;
  const [, sign, digits, exponent = '', unit = ''] = WRITTEN.exec(text.trim().replace(/^[−–]/, '-')) ?? [];
  return digits ? { sign, digits, exponent, unit } : null;
}

/** The digits in JavaScript's spelling, or null if they make no number under this decimal mark. */
function plainDigits(digits: string, mark: DecimalMark): string | null {
  const [whole, fraction = '', ...more] = digits.split(mark);
  const groups = whole.split(/\D/);
  const isGrouped = /^[1-9]\d{0,2}(\D)(?:\d{3}\1)*\d{3}$|^[1-9]\d?(?:,\d\d)+,\d{3}$/.test(whole);
  if (more.length > 0 || /\D/.test(fraction) || (groups.length > 1 && !isGrouped)) return null;
  return `${groups.join('')}.${fraction}`;
}

/** Whether this is a number, with no unit or with one of the dimension's. */
export function looksLikeNumber(text: string, dimension?: Dimension): boolean {
  const parts = split(text);
  return parts !== null && (parts.unit === '' || dimension?.scaleOf(parts.unit) !== undefined);
}

/** The decimal mark that the number itself proves: `0,5` and `1.234,5` do, `12` and `1,234` do not. */
export function provenMark(text: string): DecimalMark | undefined {
  const digits = split(text)?.digits ?? '';
  const fitting = (['.', ','] as const).filter((mark) => plainDigits(digits, mark) !== null);
  return fitting.length === 1 ? fitting[0] : undefined;
}

export interface NumberStyle {
  dimension?: Dimension;
  /** For a number with no unit of its own, such as the scale of a unit in its column's header. */
  scale?: number;
  /** The marks that `1,234` and `1.234` might be read under. With two, they are refused as ambiguous. */
  marks?: readonly DecimalMark[];
}

/** Reads `1.4 Gbps`, `1 400` or `0,5` into the dimension's base unit. `what` names the value in messages. */
export function readNumber(text: string, what: string, place: Place, style: NumberStyle = {}): number {
  const { dimension, scale = 1, marks = text.includes(',') ? ['.', ','] : ['.'] } = style;
  const fail = (cause: string): never => {
    throw new InputError(
      text.trim() ? `${what} ${quoted(text.trim())} ${cause}` : `${what} is missing`,
      place,
    );
  };
  const { sign, digits, exponent, unit } = split(text) ?? fail('is not a number');
  const proven = provenMark(text);
  const readings = (proven ? [proven] : marks).flatMap((mark) => plainDigits(digits, mark) ?? []);
  const [value, other = value] = readings.map((plain) => Number(sign + plain + exponent));
  if (value === undefined) fail('is not a number');
  if (value !== other) {
    const [small, large] = Math.abs(value) < Math.abs(other) ? [value, other] : [other, value];
    fail(`could mean ${large} or ${small}; write ${large} for the first, or ${digits}0 for the second`);
  }
  const factor = unit === '' ? scale : dimension?.scaleOf(unit);
  if (factor === undefined)
    return fail(
      dimension ? `has no unit of ${dimension.name}; use ${dimension.examples}` : 'is not a number',
    );
  // Rounding keeps 1.1 Gbps at 1100, where the product is 1100.0000000000002.
  const scaled = factor === 1 ? value : Number((value * factor).toPrecision(15));
  return Number.isFinite(scaled) ? scaled : fail('is too large');
}

/** The scale of the first unit in a title or heading, as in `Traffic (MB/s)`. */
export function scaleNamedIn(text: string, dimension: Dimension): number | undefined {
  return text
    .split(/[\s()[\],:_]+/)
    .map(dimension.scaleOf)
    .find((scale) => scale !== undefined);
}

export const hasUnit = (text: string): boolean => Boolean(split(text)?.unit);

/** A user's text inside a message, cut short if it is long. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);
