import { isOperation } from '../../model/dataflow';
import { cached, groupBy, largest } from '../../search/collections';
import { reversePostorder } from '../../search/graph';
import { commonSubgraphs, type OperationGraph, type Subgraph } from './common-subgraphs';
import type { Law } from './laws';
import { moduleFor } from './modules';
import { searchSelectionTree, Selection } from './selection';

/** A combined graph, and for each of its laws the place of each node in it; -1 for what is no operation. */
export interface Combined extends OperationGraph {
  laws: Law[];
  places: number[][];
}

export interface Combining {
  isConnected: boolean;
  threshold: number;
  depth: number;
  /** Ours: what the tree leaves is then shared one operation at a time. */
  sharesTheRest: boolean;
}

const MOST_TRIES = 6;
const graphs = new WeakMap<Law, Combined>();

export function graphOf(law: Law): Combined {
  return cached(graphs, law, () => {
    const operations = [...law.graph.nodes.keys()].filter((node) => isOperation(law.graph.nodes[node]));
    const places = law.kinds.map(() => -1);
    operations.forEach((node, place) => (places[node] = place));
    return {
      laws: [law],
      places: [places],
      kinds: operations.map((node) => law.kinds[node] ?? ''),
      children: operations.map((node) =>
        [...new Set(law.operands[node].map((source) => places[source]))].filter((place) => place >= 0),
      ),
    };
  });
}

/** For each node, the operations on the longest path down from it. */
export function heightsOf({ children }: OperationGraph): number[] {
  const heights = children.map(() => 0);
  for (const node of reversePostorder(children, [...children.keys()]).reverse())
    heights[node] = 1 + largest(children[node], (child) => heights[child]);
  return heights;
}

export function selectSubgraphs(
  first: OperationGraph,
  second: OperationGraph,
  { isConnected, threshold, depth }: Combining,
): Subgraph[] {
  return searchSelectionTree(first, second, commonSubgraphs(first, second, isConnected, threshold), depth);
}

/** The dearest first, each with the free node of its kind that is nearest in height. */
function shareSingleNodes(first: OperationGraph, second: OperationGraph, selection: Selection): void {
  const [own, other] = [heightsOf(first), heightsOf(second)];
  const hosts = groupBy(first.kinds.keys(), (i) => first.kinds[i]);
  const slicesAt = (j: number): number => moduleFor(second.kinds[j]).slices;
  for (const j of [...second.kinds.keys()].sort((a, b) => slicesAt(b) - slicesAt(a)))
    hosts
      .get(second.kinds[j])
      ?.filter((i) => !selection.overlaps([[i, j]]))
      .sort((a, b) => Math.abs(own[a] - other[j]) - Math.abs(own[b] - other[j]))
      .slice(0, MOST_TRIES)
      .some((i) => selection.add([[i, j]]));
}

/** Figure 4: the selected subgraphs become one, and the rest of the second graph is added. */
export function combine(first: Combined, second: Combined, how: Combining): Combined {
  const selection = new Selection(first, second);
  for (const subgraph of selectSubgraphs(first, second, how)) selection.add(subgraph);
  if (how.sharesTheRest) shareSingleNodes(first, second, selection);
  const [kinds, children] = [[...first.kinds], [...first.children]];
  const moved = second.kinds.map((kind, j) =>
    selection.partners[j] >= 0 ? selection.partners[j] : kinds.push(kind) - 1,
  );
  moved.forEach(
    (node, j) =>
      (children[node] = [
        ...new Set([...(children[node] ?? []), ...second.children[j].map((child) => moved[child])]),
      ]),
  );
  const places = second.places.map((own) => own.map((place) => (place < 0 ? place : moved[place])));
  return { kinds, children, laws: [...first.laws, ...second.laws], places: [...first.places, ...places] };
}
