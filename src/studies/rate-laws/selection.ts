import { sum } from '../../search/collections';
import type { OperationGraph, Subgraph } from './common-subgraphs';

/** The tree is given up after it has checked about this many nodes for circular dependence. */
const MOST_WORK = 200_000;

/** Subgraphs chosen so far, under the two constraints of section 4.4. */
export class Selection {
  /** For each node of the second graph, its partner in the first or -1. */
  readonly partners: Int32Array;
  work = 0;
  private readonly guests: Int32Array;

  constructor(
    private readonly first: OperationGraph,
    private readonly second: OperationGraph,
  ) {
    this.partners = new Int32Array(second.kinds.length).fill(-1);
    this.guests = new Int32Array(first.kinds.length).fill(-1);
  }

  overlaps(subgraph: Subgraph): boolean {
    return subgraph.some(([i, j]) => this.guests[i] >= 0 || this.partners[j] >= 0);
  }

  /** Takes it, unless it overlaps another or closes a cycle. */
  add(subgraph: Subgraph): boolean {
    if (this.overlaps(subgraph)) return false;
    for (const [i, j] of subgraph) [this.guests[i], this.partners[j]] = [j, i];
    if (!this.isCircular(subgraph)) return true;
    this.remove(subgraph);
    return false;
  }

  remove(subgraph: Subgraph): void {
    for (const [i, j] of subgraph) this.guests[i] = this.partners[j] = -1;
  }

  /** A new cycle must pass through a new pair, so a depth-first walk of the combined graph starts from those. */
  private isCircular(added: Subgraph): boolean {
    const { first, second, guests, partners } = this;
    const offset = guests.length;
    const [OPEN, DONE] = [1, 2];
    const state = new Uint8Array(offset + partners.length);
    const stack = added.map(([i]) => i);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node < 0) state[~node] = DONE;
      if (node < 0 || state[node] === DONE) continue;
      if (state[node] === OPEN) return true;
      state[node] = OPEN;
      this.work++;
      stack.push(~node);
      if (node < offset) stack.push(...first.children[node]);
      const guest = node < offset ? guests[node] : node - offset;
      if (guest >= 0)
        for (const child of second.children[guest])
          stack.push(partners[child] >= 0 ? partners[child] : offset + child);
    }
    return false;
  }
}

/** Figure 11: each level decides on one subgraph, the heaviest first, down to `depth`. It gives the best leaf. */
export function searchSelectionTree(
  first: OperationGraph,
  second: OperationGraph,
  candidates: Subgraph[],
  depth: number,
): Subgraph[] {
  const levels = candidates.slice(0, depth);
  const selection = new Selection(first, second);
  const most = Math.min(first.kinds.length, second.kinds.length);
  let best = { chosen: [] as Subgraph[], score: 0 };
  const descend = (open: Subgraph[], chosen: Subgraph[], score: number): void => {
    if (score > best.score) best = { chosen, score };
    let left = sum(open, ({ length }) => length);
    for (const [level, subgraph] of open.entries()) {
      if (Math.min(most, score + left) <= best.score || selection.work > MOST_WORK) return;
      left -= subgraph.length;
      if (!selection.add(subgraph)) continue;
      descend(
        open.slice(level + 1).filter((other) => !selection.overlaps(other)),
        [...chosen, subgraph],
        score + subgraph.length,
      );
      selection.remove(subgraph);
    }
  };
  descend(levels, [], 0);
  return best.chosen;
}
