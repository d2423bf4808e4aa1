import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3';
import type { Objective, Point } from '../../studies/contract';

export interface Axis {
  title: string;
  scale: ScaleContinuousNumeric<number, number>;
  ticks: number[];
}

/** From zero to a little past the largest value; a logarithmic axis starts at the least positive one. */
export function domainOf(values: Iterable<number>, isLog: boolean): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value) || (isLog && value <= 0)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return isLog ? [1, 10] : [0, 1];
  if (isLog) return [low / 1.15, high * 1.15];
  // Where all values crowd far from zero, starting there would hide their differences.
  const spread = high - low;
  if (low > 0 && spread > 0 && spread < 0.3 * high) return [low - 0.15 * spread, high + 0.15 * spread];
  return [Math.min(0, low), high > 0 ? 1.06 * high : 1];
}

export function makeAxis(
  { label, unit, integer }: Pick<Objective, 'label' | 'unit' | 'integer'>,
  domain: [number, number],
  range: [number, number],
  isLog: boolean,
): Axis {
  const scale = (isLog ? scaleLog() : scaleLinear()).domain(domain).range(range).clamp(true);
  const count = Math.max(2, Math.floor(Math.abs(range[1] - range[0]) / 52));
  const leading = (tick: number): number => Number(tick.toExponential(0)[0]);
  const all = scale.ticks(isLog ? 20 : count).filter((tick) => !integer || Number.isInteger(tick));
  const thinned = [
    all,
    all.filter((tick) => [1, 2, 5].includes(leading(tick))),
    all.filter((tick) => leading(tick) === 1),
  ];
  const ticks = isLog ? (thinned.find((list) => list.length <= count + 2) ?? thinned[2]) : all;
  return { title: unit && unit !== label.toLowerCase() ? `${label} (${unit})` : label, scale, ticks };
}

export function* valuesOf(
  fronts: readonly (readonly Pick<Point, 'metrics'>[])[],
  key: string,
): Generator<number> {
  for (const points of fronts) for (const { metrics } of points) yield metrics[key];
}

/** Three significant digits, so that a dragged value reads well. */
export const rounded = (value: number): number => Number(value.toPrecision(3));
