/** A discrete random time: its values in rising order, with probabilities that sum to 1. */
export type Distribution = readonly (readonly [value: number, probability: number])[];

/** Beyond this many values, neighbours are rounded up together, which errs on the safe side. */
const MOST_VALUES = 256;
const ROUNDING = 1e-9;

export const fixed = (value: number): Distribution => [[value, 1]];

export const worstOf = (time: Distribution): number => time[time.length - 1][0];

export const meanOf = (time: Distribution): number =>
  time.reduce((total, [value, probability]) => total + value * probability, 0);

/** Drops the noise of a floating-point sum, so that 0.1 + 0.2 fits a period of 0.3. */
export const denoised = (value: number): number =>
  Number.isInteger(value) ? value : Number(value.toPrecision(12));

export function distributionOf(outcomes: Iterable<readonly [number, number]>): Distribution {
  const merged = new Map<number, number>();
  for (const [value, probability] of outcomes) {
    if (probability > 0) merged.set(denoised(value), (merged.get(denoised(value)) ?? 0) + probability);
  }
  const sorted = [...merged].sort((a, b) => a[0] - b[0]);
  if (sorted.length <= MOST_VALUES) return sorted;
  const [low, high] = [sorted[0][0], worstOf(sorted)];
  const step = (high - low) / (MOST_VALUES / 2);
  return distributionOf(
    sorted.map(([value, probability]) => [
      Math.min(high, low + step * Math.ceil((value - low) / step)),
      probability,
    ]),
  );
}

/** The sum of two independent times. */
export function convolve(a: Distribution, b: Distribution): Distribution {
  if (a.length === 1 && b.length === 1) return fixed(a[0][0] + b[0][0]);
  return distributionOf(a.flatMap(([x, p]) => b.map(([y, q]) => [x + y, p * q] as const)));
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
  return distributionOf(a.flatMap(([x, p]) => b.map(([y, q]) => [Math.max(x, y), p * q] as const)));
}

/** The least limit that the time stays within with this probability. */
export function quantile(time: Distribution, probability: number): number {
  // Certainty takes the worst case, however unlikely a long chain of tasks makes it.
  if (probability >= 1) return worstOf(time);
  let reached = 0;
  return (time.find(([, share]) => (reached += share) >= probability - ROUNDING) ?? time[time.length - 1])[0];
}
