import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findDominators, reversePostorder } from '../search/graph';
import { findLoops } from './loops';
import { findRegions, type FlowGraph, type RegionNode } from './regions';

function flowGraph(targets: number[][], deadEnds: number[] = []): FlowGraph {
  const order = reversePostorder(targets, [0]);
  const successors = order.map((node) => targets[node].map((target) => order.indexOf(target)));
  const returns = new Set(
    [...order.keys()].filter((block) => successors[block].length === 0 && !deadEnds.includes(order[block])),
  );
  const dominators = findDominators(successors, 0);
  return { successors, returns, dominators, loops: findLoops(successors, dominators) };
}

const flatten = (nodes: RegionNode[]): RegionNode[] =>
  nodes.flatMap((node) => [node, ...flatten(node.children)]);
const outline = (nodes: RegionNode[]): string =>
  nodes
    .map(({ kind, blocks, children }) => (kind === 'block' ? blocks[0] : `${kind}(${outline(children)})`))
    .join(' ');

// Mostly short forward jumps, as in real code, with some jumps anywhere.
const graphs = fc.integer({ min: 2, max: 16 }).chain((size) => {
  const jump = fc.oneof(
    { weight: 3, arbitrary: fc.integer({ min: 1, max: 3 }) },
    fc.integer({ min: -size, max: size }),
  );
  const targets = fc
    .array(fc.array(jump, { maxLength: 3, size: 'max' }), { minLength: size, maxLength: size })
    .map((jumps) =>
      jumps.map((list, block) =>
        block === size - 1 ? [] : list.map((step) => Math.max(1, Math.min(size - 1, block + step))),
      ),
    );
  return fc
    .tuple(targets, fc.array(fc.nat(size), { maxLength: 3 }))
    .map(([each, deadEnds]) => flowGraph(each, deadEnds));
});

it('makes only single-entry single-exit regions, properly nested, on random graphs', () => {
  let composites = 0;
  fc.assert(
    fc.property(graphs, (graph) => {
      const forest = findRegions(graph);
      const blocksOf = (nodes: RegionNode[]) => nodes.flatMap(({ blocks }) => blocks).sort((a, b) => a - b);
      expect(blocksOf(forest)).toEqual([...graph.successors.keys()]);
      const edges = graph.successors.flatMap((targets, from) => targets.map((to) => ({ from, to })));
      for (const { blocks, children } of flatten(forest).filter(({ kind }) => kind !== 'block')) {
        composites++;
        const entered = edges
          .filter(({ from, to }) => !blocks.includes(from) && blocks.includes(to))
          .map(({ to }) => to);
        const left = edges
          .filter(({ from, to }) => blocks.includes(from) && !blocks.includes(to))
          .map(({ to }) => to);
        const returns = blocks.some((block) => graph.returns.has(block));
        expect(entered.filter((block) => block !== blocks[0])).toEqual([]);
        expect(new Set(left).size + Number(returns)).toBeLessThanOrEqual(1);
        expect(blocksOf(children)).toEqual(blocks);
      }
    }),
    { numRuns: 1500 },
  );
  expect(composites).toBeGreaterThan(1000);
});

it.each([
  ['an if-else', [[1, 2], [3], [3], []], [], 'branch(0 1 2) 3'],
  ['a branch in a loop', [[1], [2, 5], [3, 4], [4], [1], []], [], '0 loop(1 branch(2 3) 4) 5'],
  ['nested loops', [[1], [2, 5], [3, 4], [2], [1], []], [], '0 loop(1 loop(2 3) 4) 5'],
  ['a loop of one block', [[1], [1, 2], []], [], '0 loop(1) 2'],
  ['a loop with a break', [[1], [2, 5], [3, 4], [5], [1], []], [], '0 loop(1 2 3 4) 5'],
  ['a loop that may call exit', [[1], [2, 5], [3, 4], [], [1], []], [3], '0 loop(1 branch(2 3) 4) 5'],
  ['irreducible flow', [[1, 2], [2], [1, 3], []], [], 'branch(0 1 2) 3'],
])('finds the regions of %s', (_, targets, deadEnds, expected) => {
  expect(outline(findRegions(flowGraph(targets, deadEnds)))).toBe(expected);
});
