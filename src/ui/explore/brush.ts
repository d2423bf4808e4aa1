import { create } from 'zustand';
import type { Point } from '../../studies/contract';

export type Ranges = Record<string, [low: number, high: number] | undefined>;

/** The ranges brushed on the parallel axes, which the table follows too. */
export const useBrush = create<{ ranges: Ranges }>(() => ({ ranges: {} }));

export function brush(key: string, range: Ranges[string]): void {
  useBrush.setState(({ ranges }) => ({ ranges: { ...ranges, [key]: range } }));
}

export const clearBrush = (): void => useBrush.setState({ ranges: {} });

export function isBrushed(ranges: Ranges, { metrics }: Point): boolean {
  return Object.entries(ranges).every(
    ([key, range]) => !range || !(key in metrics) || (metrics[key] >= range[0] && metrics[key] <= range[1]),
  );
}
