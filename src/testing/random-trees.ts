import { range } from '../search/collections';
import { nonDominated } from '../search/pareto';
import { seededRandom } from '../search/random';
import type { KnapsackNode, Version } from '../search/tree-knapsack';

export interface TestVersion extends Version {
  node: number;
}

interface TestNode extends KnapsackNode<TestVersion> {
  children: TestNode[];
  excludes: TestNode[];
}

/** A small tree with negative merits, ties and exclusions, and the test for a legal selection. */
export function randomTree(seed: number, size: number) {
  const random = seededRandom(seed);
  const nodes = range(size).map((node): TestNode => {
    const versions = range(node === 0 ? 0 : random.below(3)).map(() => ({
      node,
      cost: 1 + random.below(9),
      merit: random.below(14) - 2,
    }));
    return { versions, children: [], excludes: [] };
  });
  nodes.slice(1).forEach((node, index) => nodes[random.below(index + 1)].children.push(node));
  const subtree = (node: TestNode): TestNode[] => [node, ...node.children.flatMap(subtree)];
  const preorder = subtree(nodes[0]);
  preorder.forEach((node, position) => {
    node.excludes = preorder.slice(position + subtree(node).length).filter(() => random.next() < 0.12);
  });
  const rulesOut = nodes.map(
    (node) => new Set([node, ...node.excludes].flatMap(subtree).map((other) => nodes.indexOf(other))),
  );
  const isLegal = (selection: TestVersion[]) =>
    selection.every((a) => selection.every((b) => a === b || !rulesOut[a.node].has(b.node)));
  return { root: nodes[0], nodes, isLegal };
}

export const totalsOf = (selection: readonly Version[]) =>
  selection.reduce(([cost, merit], each) => [cost + each.cost, merit + each.merit], [0, 0]);

export function bruteForceFront({ nodes, isLegal }: ReturnType<typeof randomTree>) {
  let selections: TestVersion[][] = [[]];
  for (const { versions, required } of nodes) {
    selections = selections
      .flatMap((taken) => [...(required ? [] : [taken]), ...versions.map((version) => [...taken, version])])
      .filter(isLegal);
  }
  return nonDominated(selections.map(totalsOf), ([cost, merit]) => [cost, -merit]);
}
