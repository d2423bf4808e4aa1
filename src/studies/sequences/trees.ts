import { dependencesIn, type Run } from '../../model/instruction-runs';
import { cached } from '../../search/collections';
import type { Mode } from './knobs';

/** Only the hottest runs are mined, up to this many instructions. Coverage still counts them all. */
const MOST_MINED_STEPS = 6000;

/** A node of a bounded execution tree, and so the sequence from the root to it. */
export interface TreeNode {
  opcode: string;
  parent: TreeNode | null;
  children: Map<string, TreeNode>;
  length: number;
  weight: number;
  hasGuard: boolean;
  hasMemory: boolean;
  /** Where it starts: pairs of a run and a position. */
  occurrences: number[];
}

export interface Sequence {
  node: TreeNode;
  instructions: string[];
  /** For each instruction, the earlier ones that it follows in any occurrence. */
  dependences: number[][];
  weight: number;
}

/** Equation 1. */
export const scoreOf = ({ weight, length }: Pick<TreeNode, 'weight' | 'length'>): number => weight * length;

const childOf = (parent: TreeNode, opcode: string): TreeNode =>
  cached(parent.children, opcode, () => ({ ...emptyNode(), opcode, parent, length: parent.length + 1 }));

const emptyNode = (): TreeNode => ({
  ...{ opcode: '', parent: null, children: new Map(), length: 0, weight: 0 },
  ...{ hasGuard: false, hasMemory: false, occurrences: [] },
});

/** One tree for each opcode, under a common root (section III). */
export class ExecutionTrees {
  readonly root = emptyNode();
  /** The sequences that another tool has mined, if the input is such a list. */
  readonly listed = new Map<TreeNode, Run>();
  private readonly sequences = new Map<TreeNode, Sequence>();

  constructor(
    readonly runs: readonly Run[],
    depth: number,
  ) {
    let mined = 0;
    runs.forEach((run, index) => {
      if (run.minedAs) this.listed.set(this.insert(index, 0, Infinity), run);
      else if (mined < MOST_MINED_STEPS) run.steps.forEach((_, start) => this.insert(index, start, depth));
      mined += run.steps.length;
    });
  }

  private insert(run: number, start: number, depth: number): TreeNode {
    const { steps, count } = this.runs[run];
    let node = this.root;
    for (const { opcode, kind } of steps.slice(start, start + depth)) {
      if (kind === 'stop') break;
      const child = childOf(node, opcode);
      child.weight += count;
      child.hasGuard = node.hasGuard || kind === 'guard';
      child.hasMemory = node.hasMemory || kind === 'memory';
      child.occurrences.push(run, start);
      node = child;
    }
    return node;
  }

  nodesUnder(top: TreeNode, accept: (node: TreeNode) => boolean): TreeNode[] {
    const nodes = accept(top) ? [top] : [];
    for (const node of nodes) nodes.push(...[...node.children.values()].filter(accept));
    return nodes;
  }

  find(instructions: readonly string[]): TreeNode | undefined {
    return instructions.reduce<TreeNode | undefined>((node, opcode) => node?.children.get(opcode), this.root);
  }

  sequenceAt(node: TreeNode): Sequence {
    return cached(this.sequences, node, () => {
      const { occurrences, length } = node;
      const sets = Array.from({ length }, () => new Set<number>());
      for (let at = 0; at < occurrences.length; at += 2)
        dependencesIn(this.runs[occurrences[at]].steps, occurrences[at + 1], length).forEach(
          (earlier, index) => earlier.forEach((other) => sets[index].add(other)),
        );
      const steps = this.runs[occurrences[0]].steps.slice(occurrences[1], occurrences[1] + length);
      return {
        node,
        instructions: steps.map(({ opcode }) => opcode),
        dependences: sets.map((set) => [...set]),
        weight: this.listed.get(node)?.weight ?? node.weight,
      };
    });
  }
}

export interface MiningRules {
  /** Whether a sequence may go through this node, and whether it may end there. */
  mayPass(node: TreeNode): boolean;
  mayEnd(node: TreeNode): boolean;
  variants: number;
}

/** The candidates of one mode (section IV-A). */
export function mine(
  trees: ExecutionTrees,
  mode: Mode,
  { mayPass, mayEnd, variants }: MiningRules,
): Sequence[] {
  if (trees.listed.size > 0) {
    const taken = [...trees.listed].filter(
      ([, { minedAs }]) => mode === 'full' || minedAs === 'default' || minedAs === mode,
    );
    return taken.flatMap(([node]) => (mayPass(node) && mayEnd(node) ? trees.sequenceAt(node) : []));
  }
  const highest = (nodes: TreeNode[], count: number): TreeNode[] =>
    nodes.sort((a, b) => scoreOf(b) - scoreOf(a)).slice(0, count);
  const bestThrough = (top: TreeNode, crossesGuards: boolean): TreeNode[] =>
    highest(
      trees.nodesUnder(top, (node) => mayPass(node) && (crossesGuards || !node.hasGuard)).filter(mayEnd),
      1,
    );
  const subsequencesOf = (last: TreeNode): TreeNode[] =>
    [...last.children.values()].flatMap((child) => bestThrough(child, true));
  const variantsOf = (last: TreeNode): TreeNode[] => {
    const others: TreeNode[] = [];
    for (let node = last; node.parent && node.length > 1; node = node.parent)
      others.push(...[...node.parent.children.values()].filter((sibling) => sibling !== node));
    return highest(
      others.flatMap((other) => bestThrough(other, false)),
      variants,
    );
  };
  return [...trees.root.children.values()]
    .flatMap((root) => bestThrough(root, false))
    .flatMap((best) => [
      best,
      ...(mode === 'subsequence' || mode === 'full' ? subsequencesOf(best) : []),
      ...(mode === 'variant' || mode === 'full' ? variantsOf(best) : []),
    ])
    .map((node) => trees.sequenceAt(node));
}
