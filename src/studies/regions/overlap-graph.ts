import { cached, range } from '../../search/collections';
import type { Region } from './region';

/** The regions that a region excludes, in order and without itself. */
export type OverlapGraph = (position: number) => number[];

const graphs = new WeakMap<Region[], OverlapGraph>();

/** Section 1.3.1. A deep tree has very many edges, so a region's are listed only when they are asked for. */
export function overlapGraphOf(regions: Region[]): OverlapGraph {
  return cached(graphs, regions, () => {
    const sizes = regions.map(() => 1);
    const callers = regions.map((): number[] => []);
    const holders = new Map<string, number[]>();
    for (const position of range(regions.length).reverse()) {
      const { parent, callees, indices } = regions[position];
      if (parent !== null) sizes[parent] += sizes[position];
      for (const callee of callees) callers[callee].push(position);
      for (const index of indices) cached(holders, index, () => []).push(position);
    }
    const known = new Map<number, number[]>();
    const list = (position: number): number[] => {
      const rivals = new Set<number>();
      for (const top of [position, ...regions[position].callees])
        for (let inner = top; inner < top + sizes[top]; inner++) rivals.add(inner);
      for (let outer: number | null = position; outer !== null; outer = regions[outer].parent) {
        rivals.add(outer);
        for (const caller of callers[outer]) rivals.add(caller);
      }
      for (const index of regions[position].indices)
        for (const holder of holders.get(index) ?? []) rivals.add(holder);
      rivals.delete(position);
      return [...rivals].sort((a, b) => a - b);
    };
    return (position) => cached(known, position, () => list(position));
  });
}
