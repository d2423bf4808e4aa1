export function sum<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

/** The largest value, or `floor` if none exceeds it. Unlike a spread into Math.max, safe on long lists. */
export function largest<T>(items: Iterable<T>, valueOf: (item: T) => number, floor = 0): number {
  let most = floor;
  for (const item of items) most = Math.max(most, valueOf(item));
  return most;
}

/** The smallest value, or `ceiling` if none is below it. */
export const smallest = <T>(items: Iterable<T>, valueOf: (item: T) => number, ceiling = Infinity): number =>
  -largest(items, (item) => -valueOf(item), -ceiling);

/** The first of the items with the largest value. There must be one. */
export function mostBy<T>(items: readonly T[], valueOf: (item: T) => number): T {
  let [best, most] = [items[0], -Infinity];
  for (const item of items) {
    const value = valueOf(item);
    if (value > most) [best, most] = [item, value];
  }
  return best;
}

export const leastBy = <T>(items: readonly T[], valueOf: (item: T) => number): T =>
  mostBy(items, (item) => -valueOf(item));

/** The first item with each key. */
export const distinctBy = <T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] =>
  [...groupBy(items, keyOf).values()].map(([first]) => first);

/** At most `most` items, evenly spread, with the first and the last among them. */
export function sampled<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);
}

/** Both ends and the values between, evenly spaced in the logarithm. */
export const geometricSteps = (from: number, to: number, steps: number): number[] =>
  range(steps + 1).map((step) => from * (to / from || 1) ** (step / steps));

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}

interface Cache<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** Looks `key` up in a Map or WeakMap, computing and storing the value the first time. */
export function cached<Key, Value>(cache: Cache<Key, Value>, key: Key, compute: () => NoInfer<Value>): Value {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as Value;
  const value = compute();
  cache.set(key, value);
  return value;
}

export function range(count: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index + 1 <= count; index++) indices.push(index);
  return indices;
}

/** Runs a generator to its end and returns the last value that it yielded. */
export function lastOf<T>(values: Iterable<T>): T {
  let last: { value: T } | undefined;
  for (const value of values) last = { value };
  if (!last) throw new Error('The generator yielded nothing');
  return last.value;
}

/** Runs a generator to its end and returns its result, for callers that have no need to pause it. */
export function finish<Result>(steps: Generator<unknown, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
