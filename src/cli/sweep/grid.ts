import { cached, range } from '../../search/collections';
import type { Study } from '../../studies/contract';
import { describeKnobs, type KnobInfo } from '../../studies/knobs';
import { UsageError } from '../arguments';

const MOST_RUNS = 1_000_000;
const RANGE = /^([^:]+?)\.\.([^:]+)(?::([x*]?)(.+))?$/;

/** `1..8`, `0..1:0.25` or `1..64:x2`. */
function expandRange(key: string, text: string): string[] {
  const [, first, last, multiplies, by = '1'] = RANGE.exec(text) ?? [];
  if (first === undefined) return [text];
  const [from, to, step] = [first, last, by].map(Number);
  const steps = Math.floor((multiplies ? Math.log(to / from) / Math.log(step) : (to - from) / step) + 1e-9);
  if (!(steps >= 0 && steps < MOST_RUNS))
    throw new UsageError(`the range ${key}=${text} does not lead from its first value to its last`);
  return range(steps + 1).map((at) =>
    String(Number((multiplies ? from * step ** at : from + step * at).toPrecision(12))),
  );
}

/** A set or a text has commas of its own, so each of its values takes another --set. */
const valuesOf = (key: string, text: string, knob?: KnobInfo): string[] =>
  knob?.type === 'set' || knob?.type === 'text'
    ? [text]
    : text.split(',').flatMap((part) => expandRange(key, part.trim()));

export interface Grid {
  keys: string[];
  /** The runs of a group differ only in a constraint that the search does not read, so they share one front. */
  groups: Record<string, string>[][];
}

export function gridOf(study: Study, settings: readonly (readonly [string, string])[]): Grid {
  const described = describeKnobs(study.knobs());
  const axes = new Map<string, Set<string>>();
  for (const [key, text] of settings) {
    // Without an input, a choice among a program's functions is described as text.
    const knob = described.find((each) => each.key === key && !['kernel', 'top'].includes(key));
    for (const value of valuesOf(key, text, knob)) cached(axes, key, () => new Set()).add(value);
  }
  if ([...axes.values()].reduce((product, { size }) => product * size, 1) > MOST_RUNS)
    throw new UsageError(`the grid has more than ${MOST_RUNS} points`);
  const keys = [...axes.keys()];
  const inner = study.constraint.affectsSolve ? [] : keys.filter((key) => key === study.constraint.knob);
  const product = (over: string[], start: Record<string, string>): Record<string, string>[] =>
    over.reduce(
      (points, key) =>
        points.flatMap((point) => [...(axes.get(key) ?? [])].map((value) => ({ ...point, [key]: value }))),
      [start],
    );
  const inOrder = (point: Record<string, string>): Record<string, string> =>
    Object.fromEntries(keys.map((key) => [key, point[key]]));
  return {
    keys,
    groups: product(
      keys.filter((key) => !inner.includes(key)),
      {},
    ).map((outer) => product(inner, outer).map(inOrder)),
  };
}

export function parseShard(text = '1/1'): { index: number; count: number } {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count))
    throw new UsageError(`--shard takes I/N with I from 1 to N, not ${text}`);
  return { index, count };
}
