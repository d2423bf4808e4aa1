/** The values that an expression can take, and the inputs of the kernel that they come from. */
export interface Interval {
  low: number;
  high: number;
  sources: readonly string[];
}

export const UNKNOWN: Interval = { low: -Infinity, high: Infinity, sources: [] };

export const exactly = (value: number): Interval =>
  Number.isFinite(value) ? { low: value, high: value, sources: [] } : UNKNOWN;

const sourcesOf = (a: Interval, b: Interval): string[] => [...new Set([...a.sources, ...b.sources])];

export const hull = (a: Interval, b: Interval): Interval => ({
  low: Math.min(a.low, b.low),
  high: Math.max(a.high, b.high),
  sources: sourcesOf(a, b),
});

function boundsOf(opcode: string, a: Interval, b: Interval): number[] {
  const corners = (apply: (x: number, y: number) => number): number[] => {
    const values = [a.low, a.high].flatMap((x) => [apply(x, b.low), apply(x, b.high)]);
    return [Math.min(...values), Math.max(...values)];
  };
  const natural = [a, b].filter(({ low }) => low >= 0).map(({ high }) => high);
  switch (opcode) {
    case '+':
      return [a.low + b.low, a.high + b.high];
    case '-':
      return [a.low - b.high, a.high - b.low];
    case '*':
      return corners((x, y) => (x === 0 || y === 0 ? 0 : x * y));
    case '/':
      return b.low > 0 ? corners((x, y) => Math.trunc(x / y)) : [];
    case '<<':
      return corners((x, y) => x * 2 ** y);
    case '>>':
      return corners((x, y) => Math.floor(x / 2 ** y));
    case '%':
      return [0, Math.min(a.high, b.high - 1)];
    case '&':
      return natural.length > 0 ? [0, Math.min(...natural)] : [];
    case '|':
    case '^':
      return natural.length === 2 ? [0, 2 ** Math.ceil(Math.log2(Math.max(...natural) + 1)) - 1] : [];
    default:
      return /^([<>]=?|[=!]=|&&|\|\|)$/.test(opcode) ? [0, 1] : [];
  }
}

/** The result of a binary operator of C. */
export function combine(opcode: string, a: Interval, b: Interval): Interval {
  const [low = NaN, high = NaN] = boundsOf(opcode, a, b);
  return {
    low: Number.isNaN(low) ? -Infinity : low,
    high: Number.isNaN(high) ? Infinity : high,
    sources: sourcesOf(a, b),
  };
}

/** Each is the negation of the one as far from the other end. */
const COMPARISONS = ['<', '<=', '==', '!=', '>', '>='];

/** How a comparison's left side stands to its right, and its right to its left. Empty for other operators. */
export function relationsOf(opcode: string, holds: boolean): string[] {
  if (!COMPARISONS.includes(opcode)) return [];
  const relation = holds ? opcode : COMPARISONS[COMPARISONS.length - 1 - COMPARISONS.indexOf(opcode)];
  return [relation, relation.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<'))];
}

/** What is left of `a` where `a opcode b` holds. `!=` ends a count in either direction. */
export function narrow(opcode: string, a: Interval, b: Interval): Interval {
  const gap = opcode.length === 1 || opcode === '!=' ? 1 : 0;
  const isCount = opcode === '!=' && Number.isFinite(a.low) !== Number.isFinite(a.high);
  const isBelow = opcode.startsWith('<') || opcode === '==' || (isCount && a.high === Infinity);
  const isAbove = opcode.startsWith('>') || opcode === '==' || (isCount && a.low === -Infinity);
  return {
    low: isAbove ? Math.max(a.low, b.low + gap) : a.low,
    high: isBelow ? Math.min(a.high, b.high - gap) : a.high,
    sources: sourcesOf(a, b),
  };
}

/** An array's length, if it is a sum of products of numbers and known names; otherwise NaN. */
export function evaluateLength(text: string, valueOf: (name: string) => number): number {
  const factorOf = (word: string): number => (/^\d/.test(word) ? Number(word) : valueOf(word));
  const terms = text.replace(/\s/g, '').split(/(?=[-+])/);
  return terms.reduce((total, term) => {
    const factors = term.replace(/^[-+]/, '').split('*').map(factorOf);
    return total + factors.reduce((a, b) => a * b, term.startsWith('-') ? -1 : 1);
  }, 0);
}
