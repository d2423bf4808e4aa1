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
