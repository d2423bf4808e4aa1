import { cached, range } from '../../search/collections';
import type { Region } from './region';

/** The regions that a region excludes, without itself. */
export type OverlapGraph = (position: number) => number[];

const MOST_KEPT_EDGES = 10_000_000;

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
    const isListed = new Uint8Array(regions.length);
    const list = (position: number): number[] => {
      const rivals: number[] = [];
      const add = (other: number): void => {
        if (!isListed[other] && other !== position) rivals.push(other);
        isListed[other] = 1;
      };
      for (const top of [position, ...regions[position].callees])
        for (let inner = top; inner < top + sizes[top]; inner++) add(inner);
      for (let outer: number | null = position; outer !== null; outer = regions[outer].parent) {
        add(outer);
        for (const caller of callers[outer]) add(caller);
      }
      for (const index of regions[position].indices)
        for (const holder of holders.get(index) ?? []) add(holder);
      isListed.fill(0);
      return rivals;
    };
    const known = new Array<number[] | undefined>(regions.length);
    let keptEdges = 0;
    return (position) => {
      const rivals = known[position] ?? list(position);
      if (!known[position] && (keptEdges += rivals.length) <= MOST_KEPT_EDGES) known[position] = rivals;
      return rivals;
    };
  });
}
