import { parseTyped } from '../model/quantity';

/** Sums of the same figures may differ in their last digits. */
const ROUNDING = 1e-9;

export const isClose = (a: number, b: number): boolean =>
  Number.isFinite(a - b) && Math.abs(a - b) <= ROUNDING * Math.max(Math.abs(a), Math.abs(b));

export const COMPARISONS = {
  '>=': { words: 'at least', holds: (a: number, b: number) => a > b || isClose(a, b) },
  '<=': { words: 'at most', holds: (a: number, b: number) => a < b || isClose(a, b) },
  '>': { words: 'over', holds: (a: number, b: number) => a > b && !isClose(a, b) },
  '<': { words: 'under', holds: (a: number, b: number) => a < b && !isClose(a, b) },
  '=': { words: 'exactly', holds: isClose },
};

export interface Condition {
  measure: string;
  comparison: keyof typeof COMPARISONS;
  /** A figure, or so many times the same measure of the reference design. */
  target: { value: number; isPercent: boolean } | { times: number };
}

export function parseCondition(text: string): Condition | null {
  const plain = text.replace('≥', '>=').replace('≤', '<=').replace('==', '=');
  const [name, comparison, rest, extra] = plain.split(/(>=|<=|[<>=])/);
  const measure = name.trim();
  if (!measure || rest === undefined || extra !== undefined) return null;
  const right = rest.replace(/\s/g, '');
  const isRelative = right.endsWith('reference');
  const figure = (isRelative ? right.slice(0, -'reference'.length) || '1' : right).replace(/[*×x]$/, '');
  const value = parseTyped(figure, isRelative ? 0.01 : 1);
  if (!Number.isFinite(value)) return null;
  const target = isRelative ? { times: value } : { value, isPercent: figure.endsWith('%') };
  return { measure, comparison: comparison as Condition['comparison'], target };
}
