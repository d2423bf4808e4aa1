/** `row[0] + row[1]·x1 + row[2]·x2 + …` over integer variables. */
export type LinearRow = readonly number[];

export interface Bounds {
  low: number;
  high: number;
}

const MOST_ROWS = 400;

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** Divides by the coefficients' common factor and rounds the constant down, which integers allow. */
function tighten(row: LinearRow): LinearRow {
  const factor = row.slice(1).reduce(greatestCommonDivisor, 0);
  return factor <= 1 ? row : row.map((value) => Math.floor(value / factor));
}

/** Keeps the strictest of each set of parallel rows, or returns null if one row is plainly false. */
function simplify(rows: readonly LinearRow[]): LinearRow[] | null {
  const strictest = new Map<string, LinearRow>();
  for (const row of rows.filter((candidate) => candidate.every(Number.isSafeInteger)).map(tighten)) {
    const coefficients = row.slice(1);
    if (coefficients.every((value) => value === 0)) {
      if (row[0] < 0) return null;
      continue;
    }
    const key = coefficients.join();
    if (row[0] < (strictest.get(key)?.[0] ?? Infinity)) strictest.set(key, row);
  }
  // Dropping rows only widens the bounds, so the cap is safe.
  return [...strictest.values()].slice(0, MOST_ROWS);
}

function eliminate(rows: readonly LinearRow[], variable: number): LinearRow[] {
  const result = rows.filter((row) => row[variable] === 0);
  const uppers = rows.filter((row) => row[variable] < 0);
  for (const lower of rows.filter((row) => row[variable] > 0)) {
    for (const upper of uppers) {
      result.push(lower.map((value, column) => value * -upper[variable] + upper[column] * lower[variable]));
    }
  }
  return result;
}

/** The rows that it makes. An elimination that could lose the fact that variables are integers comes last. */
function priceOfEliminating(rows: readonly LinearRow[], variable: number): number {
  const [lowers, uppers] = [1, -1].map((sign) =>
    rows.map((row) => sign * row[variable]).filter((value) => value > 0),
  );
  const isExact = [lowers, uppers].some((side) => side.every((value) => value === 1));
  return lowers.length * uppers.length + (isExact ? 0 : MOST_ROWS ** 2);
}

/**
 * Bounds on `objective` over the integer points where every constraint is ≥ 0, by Fourier-Motzkin
 * elimination. The bounds may be loose but are never too tight; null proves that there is no such point.
 */
export function linearBounds(constraints: readonly LinearRow[], objective: LinearRow): Bounds | null {
  const result = objective.length;
  let rows = simplify([
    ...constraints.map((row) => [...row, 0]),
    [...objective, -1],
    [...objective.map((value) => -value), 1],
  ]);
  const remaining = new Set([...objective.keys()].slice(1));
  while (rows && remaining.size > 0) {
    const current = rows;
    const [cheapest] = [...remaining]
      .map((variable) => [variable, priceOfEliminating(current, variable)])
      .sort((a, b) => a[1] - b[1])[0];
    remaining.delete(cheapest);
    rows = simplify(eliminate(current, cheapest));
  }
  if (!rows) return null;
  const low = Math.max(...rows.filter((row) => row[result] > 0).map((row) => 0 - row[0]));
  const high = Math.min(...rows.filter((row) => row[result] < 0).map((row) => row[0]));
  return low > high ? null : { low, high };
}

export const leastCommonMultiple = (a: number, b: number): number => (a / greatestCommonDivisor(a, b)) * b;
