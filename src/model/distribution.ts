/** A discrete random time: its values in rising order, with probabilities that sum to 1. */
export type Distribution = readonly (readonly [value: number, probability: number])[];

/** Beyond this many values, neighbours are rounded up together, which errs on the safe side. */
const MOST_VALUES = 256;
const ROUNDING = 1e-9;

export const fixed = (value: number): Distribution => [[value, 1]];

export const worstOf = (time: Distribution): number => time[time.length - 1][0];

export const meanOf = (time: Distribution): number =>
  time.reduce((total, [value, probability]) => total + value * probability, 0);

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Keeps 12 digits, which drops the noise of a floating-point sum, so that 0.1 + 0.2 fits a period of 0.3. */
export function denoised(value: number): number {
  if (Number.isInteger(value)) return value;
  // Where the power of ten is exact, this is the same as going through text, and many times faster.
  const scale: number | undefined = POWERS_OF_TEN[11 - Math.floor(Math.log10(value))];
  return scale ? Math.round(value * scale) / scale : Number(value.toPrecision(12));
}

function addOutcome(merged: Map<number, number>, value: number, probability: number): void {
  const key = denoised(value);
  if (probability > 0) merged.set(key, (merged.get(key) ?? 0) + probability);
}

export function distributionOf(outcomes: Iterable<readonly [number, number]>): Distribution {
  const merged = new Map<number, number>();
  for (const [value, probability] of outcomes) addOutcome(merged, value, probability);
  return inOrder(merged);
}

function inOrder(merged: Map<number, number>): Distribution {
  const values = new Float64Array(merged.size);
  let count = 0;
  for (const value of merged.keys()) values[count++] = value;
  const sorted: [number, number][] = [];
  values.sort().forEach((value) => sorted.push([value, merged.get(value) ?? 0]));
  if (count <= MOST_VALUES) return sorted;
  const [low, high] = [values[0], values[count - 1]];
  const step = (high - low) / (MOST_VALUES / 2);
  const coarse = new Map<number, number>();
  for (const [value, probability] of sorted)
    addOutcome(coarse, Math.min(high, low + step * Math.ceil((value - low) / step)), probability);
  return inOrder(coarse);
}

function combined(a: Distribution, b: Distribution, join: (x: number, y: number) => number): Distribution {
  const merged = new Map<number, number>();
  for (const x of a) for (const y of b) addOutcome(merged, join(x[0], y[0]), x[1] * y[1]);
  return inOrder(merged);
}

/** The sum of two independent times. */
export function convolve(a: Distribution, b: Distribution): Distribution {
  if (a.length === 1 && b.length === 1) return fixed(a[0][0] + b[0][0]);
  // A fixed time only shifts the other.
  if (b.length === 1) return a.map((x) => [denoised(x[0] + b[0][0]), x[1]]);
  return combined(a, b, (x, y) => x + y);
}

export function probabilityWithin(time: Distribution, limit: number): number {
  return time.reduce(
    (total, [value, probability]) => (value <= limit * (1 + ROUNDING) ? total + probability : total),
    0,
  );
}

/** The later of two times. Where both wait on the same tasks, taking them as independent overstates it. */
export function laterOf(a: Distribution, b: Distribution): Distribution {
  if (worstOf(a) <= b[0][0]) return b;
  if (worstOf(b) <= a[0][0]) return a;
  return combined(a, b, Math.max);
}

/** The least limit that the time stays within with this probability. */
export function quantile(time: Distribution, probability: number): number {
  // Certainty takes the worst case, however unlikely a long chain of tasks makes it.
  if (probability >= 1) return worstOf(time);
  let reached = 0;
  return (time.find(([, share]) => (reached += share) >= probability - ROUNDING) ?? time[time.length - 1])[0];
}
