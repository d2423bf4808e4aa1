import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findDominators, reachable, stronglyConnectedComponents } from './graph';

const graphs = fc
  .integer({ min: 1, max: 9 })
  .chain((size) =>
    fc.array(fc.array(fc.nat(size - 1), { maxLength: 3 }), { minLength: size, maxLength: size }),
  );

it('finds that a node dominates exactly those which cannot be reached without it', () => {
  fc.assert(
    fc.property(graphs, (graph) => {
      const { dominates } = findDominators(graph, 0);
      const live = reachable([0], (node) => graph[node]);
      for (const wall of live) {
        const around = reachable([0], (node) => (node === wall ? [] : graph[node]));
        for (const node of live) expect(dominates(wall, node)).toBe(node === wall || !around.has(node));
      }
    }),
    { numRuns: 300 },
  );
});

it('groups the nodes that reach each other, sources first', () => {
  fc.assert(
    fc.property(graphs, (graph) => {
      const components = stronglyConnectedComponents(graph);
      const rank = (node: number) => components.findIndex((component) => component.includes(node));
      const reaches = (from: number, to: number) => reachable([from], (node) => graph[node]).has(to);
      for (const a of graph.keys()) {
        for (const b of graph.keys()) expect(rank(a) === rank(b)).toBe(reaches(a, b) && reaches(b, a));
        for (const b of graph[a]) expect(rank(a)).toBeLessThanOrEqual(rank(b));
      }
    }),
  );
});
