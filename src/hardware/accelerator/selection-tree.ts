import type { Program } from '../../model/program';
import { allCallees, directCallees, indicesOf } from '../../model/program-queries';
import { cached } from '../../search/collections';
import { stronglyConnectedComponents } from '../../search/graph';
import type { KnapsackNode, Version } from '../../search/tree-knapsack';

/** The region tree with each function hung under the smallest region that holds all the calls to it. */
export interface Nesting {
  parent: (number | null)[];
  /** A region's own children come first; functions follow, callers before callees. */
  children: number[][];
}

const nestings = new WeakMap<Program, Nesting>();

export function ancestorsOf({ parent }: Pick<Nesting, 'parent'>, region: number): number[] {
  const chain: number[] = [];
  for (let at: number | null = region; at !== null; at = parent[at]) chain.push(at);
  return chain;
}

/** A region includes its callees, so in this tree most overlaps are between an ancestor and a descendant. */
export function nestingOf(program: Program): Nesting {
  return cached(nestings, program, () => {
    const { regions, functions } = program;
    const parent = regions.map((region) => region.parent);
    const children = regions.map((region, id) => (id === 0 ? [] : [...region.children]));
    const sites = functions.map((): number[] => []);
    regions.forEach(({ kind, blocks }, id) => {
      if (kind === 'block') for (const callee of directCallees(program, blocks)) sites[callee].push(id);
    });
    const calls = functions.map(({ blocks }) => directCallees(program, indicesOf(blocks)));
    for (const component of stronglyConnectedComponents(calls)) {
      for (const id of component) {
        const isRecursive = component.length > 1 || calls[id].includes(id);
        const chains = isRecursive ? [] : sites[id].map((site) => ancestorsOf({ parent }, site));
        const holder = chains[0]?.find((region) => chains.every((chain) => chain.includes(region))) ?? 0;
        parent[functions[id].region] = holder;
        children[holder].push(functions[id].region);
      }
    }
    return { parent, children };
  });
}

/** Whether accelerating `outer` also takes in `inner`, directly or through a call. */
export function includes(program: Program, outer: number, inner: number): boolean {
  return (
    ancestorsOf(nestingOf(program), inner).includes(outer) ||
    allCallees(program, program.regions[outer].blocks).includes(program.regions[inner].function)
  );
}

/** The knapsack over these regions' versions, without the subtrees that have none. */
export function selectionTree<V extends Version>(
  program: Program,
  versions: ReadonlyMap<number, V[]>,
  forced: readonly number[],
): KnapsackNode<V> {
  const nesting = nestingOf(program);
  const nodes = new Map<number, KnapsackNode<V>>();
  const build = (region: number): KnapsackNode<V>[] => {
    const node = {
      id: region,
      versions: versions.get(region) ?? [],
      children: nesting.children[region].flatMap(build),
      required: forced.includes(region),
    };
    if (region !== 0 && node.versions.length + node.children.length === 0) return [];
    nodes.set(region, node);
    return [node];
  };
  const [root] = build(0);
  // A function with several callers hangs above them, so each of those excludes it by name.
  for (const [region, node] of nodes) {
    if (node.versions.length === 0) continue;
    const shared = allCallees(program, program.regions[region].blocks)
      .map((callee) => program.functions[callee].region)
      .filter((callee) => !ancestorsOf(nesting, callee).includes(region));
    node.excludes = shared.flatMap((callee) => nodes.get(callee) ?? []);
  }
  return root;
}
