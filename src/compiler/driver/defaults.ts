import type { DriverSetting } from '../../model/program';
import { evaluateLength } from './interval';
import type { Kernel } from './kernel';
import { type Role, Survey } from './survey';
import type { CType } from './types';

/** What the user has set for a variable, as C text. */
export type Given = (kind: DriverSetting['kind'], key: string) => string | undefined;

export interface Defaults {
  /** A scalar's value, or the largest in an array of integers. */
  valueOf(key: string): number | undefined;
  plays(role: Role, key: string): boolean;
  /** The elements that a pointer reaches: 0 if it is not used, Infinity if that depends on the data. */
  reachOf(key: string): number;
  /** The inputs whose value, as the user gave it, seems to overrun an array. */
  excessive: string[];
}

const MOST_FITTED = 2 ** 22;
/** For a loop's bound or a subscript that no array limits. */
const FREE_COUNT = 16;
const FREE_SCALAR = 3;
export const FREE_DATA = 255;
/** The length of each dimension that an argument sets, by the number of such dimensions in one array. */
const FREE_LENGTHS = [64, 64, 16, 8];

const lengthsOf = (type: CType): string[] =>
  'element' in type ? [...(type.kind === 'array' ? [type.length] : []), ...lengthsOf(type.element)] : [];

export const wordsOf = (text: string): string[] => text.match(/[A-Za-z_$][\w$]*/g) ?? [];

/** The largest whole number up to `most` that passes, given that 1 does. */
function largestPassing(most: number, passes: (value: number) => boolean): number {
  let [low, high] = [Math.min(1, most), most];
  if (passes(high)) return high;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** Gives each integer input the largest value at which no subscript that we can follow overruns. */
export function chooseDefaults(kernel: Kernel, given: Given): Defaults {
  const scalars = new Set(
    kernel.inputs.filter(({ type }) => type.kind === 'integer').map(({ name }) => name),
  );
  const values = new Map<string, number>();
  const ceilings = new Map<string, number>();
  const givenValue = (key: string): string | undefined => given(scalars.has(key) ? 'argument' : 'most', key);
  const sizes = new Map<string, string>();
  const survey = (overruled?: string): Survey =>
    new Survey(kernel, {
      lengthOf(key) {
        const size = given('size', key);
        if (size) sizes.set(key, size);
        return size;
      },
      valuesOf(key, { most }) {
        ceilings.set(key, Math.min(most, MOST_FITTED));
        const text = key === overruled ? undefined : givenValue(key);
        const high = text === undefined ? (values.get(key) ?? 1) : evaluateLength(text, () => NaN);
        if (Number.isNaN(high)) return { low: -Infinity, high: Infinity, sources: [key] };
        return { low: scalars.has(key) ? high : 0, high, sources: [key] };
      },
    });
  const { roles, reach } = survey();
  const open = [...ceilings.keys()].filter((key) => givenValue(key) === undefined);

  const shapes = kernel.inputs.map(({ name, type }) =>
    [sizes.get(name) ?? '', ...lengthsOf(type)].flatMap(wordsOf).filter((word) => scalars.has(word)),
  );
  const rank = Math.min(FREE_LENGTHS.length, Math.max(1, ...shapes.map((shape) => shape.length)));
  const dimensions = open.filter((key) => shapes.flat().includes(key));
  const isStart = (key: string): boolean =>
    scalars.has(key) && roles.start.has(key) && !roles.bound.has(key) && !roles.divisor.has(key);
  for (const key of open.filter(isStart)) values.set(key, 0);

  // What overruns even at the smallest values is guarded in some way that the survey does not see.
  let excused = survey().overruns;
  const fit = (keys: string[], mostOf: (key: string) => number): void => {
    const floors = keys.map((key) => values.get(key) ?? 0);
    const set = (value: number): void =>
      keys.forEach((key, index) => values.set(key, Math.min(mostOf(key), Math.max(floors[index], value))));
    const passes = (value: number): boolean => {
      set(value);
      return survey().overruns.every((overruns, index) => !overruns || excused[index]);
    };
    set(largestPassing(Math.max(0, ...keys.map(mostOf)), passes));
  };
  const ceilingOf = (key: string): number => ceilings.get(key) ?? 0;
  const lengthOf = (key: string): number => Math.min(ceilingOf(key), FREE_LENGTHS[rank - 1]);
  fit(dimensions, lengthOf);
  // An array that grows with its dimension overruns at every size or at none; intervals may only think so.
  if (dimensions.some((key) => (values.get(key) ?? 0) <= 2))
    for (const key of dimensions) values.set(key, lengthOf(key));
  excused = survey().overruns;
  const isLimited = (key: string): boolean => {
    values.set(key, 2 * MOST_FITTED);
    const overruns = survey().overruns.some((overrun, index) => overrun && !excused[index]);
    values.delete(key);
    return overruns;
  };
  const rest = open.filter((key) => !values.has(key));
  const limited = new Set(rest.filter(isLimited));
  const mostOf = (key: string): number => {
    const counts = roles.bound.has(key) || (!scalars.has(key) && roles.subscript.has(key));
    if (counts) return Math.min(ceilingOf(key), limited.has(key) ? Infinity : FREE_COUNT);
    return Math.min(ceilingOf(key), scalars.has(key) ? FREE_SCALAR : FREE_DATA);
  };
  // Bounds rise together first, so that `a[i * n + j]` comes out square, and then one by one.
  const bounds = rest.filter((key) => scalars.has(key) && roles.bound.has(key));
  const others = rest.filter((key) => !bounds.includes(key));
  for (const group of [bounds, others]) {
    const tight = group.filter((key) => limited.has(key));
    if (tight.length > 1) fit(tight, mostOf);
    for (const key of group) fit([key], mostOf);
  }
  const { overruns } = survey();
  const isExcessive = (key: string): boolean =>
    givenValue(key) !== undefined &&
    !shapes.flat().includes(key) &&
    survey(key).overruns.some((remains, index) => overruns[index] && !remains);
  return {
    excessive: [...ceilings.keys()].filter(isExcessive),
    valueOf: (key) => values.get(key),
    plays: (role, key) => roles[role].has(key),
    reachOf: (key) => reach.get(key) ?? 0,
  };
}
