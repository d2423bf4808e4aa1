import { formatNumber } from '../../model/quantity';
import { finish, sum } from '../../search/collections';
import { branchAndBound, type Outcome, type SearchNode, takenAt } from './branch-and-bound';
import type { Catalogue } from './region';
import { type Item, roomIn, type Selection } from './selection';

/** One node of the search tree, in the order of the search and in the user's units. */
export interface Step {
  parent: number | null;
  /** What its branch took or left out. */
  decision: { region: number; name: string; isTaken: boolean } | null;
  cost: number;
  merit: number;
  outcome: Outcome;
  /** The most merit that anything below it could have. */
  bound: number;
  /** The step that holds the best set so far. */
  best: number;
  /** Whole sentences: what happened here, and why. */
  story: string;
}

const MOST_LISTED = 5;

/** The first `mostSteps` nodes that `branchAndBound` visits. */
export function traceSearch(
  catalogue: Catalogue,
  selection: Selection,
  budget: number,
  mostSteps: number,
): { steps: Step[]; isComplete: boolean } {
  const { fixed, scale } = selection;
  const room = roomIn(selection, budget);
  if (room < 0) return { steps: [], isComplete: true };
  const nameOf = ({ region, version }: Item): string =>
    catalogue.regions[region].identity.name +
    (catalogue.versions[region].length > 1 ? ` v${version + 1}` : '');
  const list = (items: Item[]): string =>
    items.slice(0, MOST_LISTED).map(nameOf).join(', ') +
    (items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : '');
  const meritOf = (units: number): number => (units + sum(fixed, ({ merit }) => merit)) / scale.merit;

  const opening = ({ parent, item, isTaken, open }: SearchNode): string[] => {
    if (item && !isTaken) return [`Leave out ${nameOf(item)}.`];
    const kept = new Set(open);
    const lost = (parent?.open.slice(parent.first + 1) ?? selection.items).filter(
      (other) => !kept.has(other),
    );
    const rivals = new Set(item ? [item.region, ...selection.rivalsOf(item.region)] : []);
    const overlapping = lost.filter(({ region }) => rivals.has(region));
    const dear = lost.filter(({ region }) => !rivals.has(region));
    return [
      item ? `Take ${nameOf(item)}.` : `Start with ${list(fixed) || 'nothing'}.`,
      ...(overlapping.length > 0 ? [`Overlap rules out ${list(overlapping)}.`] : []),
      ...(dear.length > 0 ? [`The budget rules out ${list(dear)}.`] : []),
    ];
  };
  const ending = (node: SearchNode, outcome: Outcome, best: SearchNode): string => {
    const [open, record] = [list(node.open.slice(node.first)), formatNumber(meritOf(best.merit))];
    if (outcome === 'branch') return `Still open: ${open}.`;
    if (outcome === 'bound')
      return `Pruned: even with ${open} it would reach only ${formatNumber(meritOf(node.merit + node.openMerit))}, and the best has ${record}.`;
    return `Nothing is left to add. The best ${node === best ? 'is now' : 'stays'} ${list(takenAt(best)) || 'the start'}, with ${record}.`;
  };

  const steps: Step[] = [];
  const numbers = new Map<SearchNode | null, number>();
  const watch = (node: SearchNode, outcome: Outcome, best: SearchNode): boolean => {
    const { item, isTaken } = node;
    numbers.set(node, steps.length);
    steps.push({
      parent: numbers.get(node.parent) ?? null,
      decision: item && { region: item.region, name: nameOf(item), isTaken },
      cost: (node.cost + sum(fixed, ({ cost }) => cost)) / scale.cost,
      merit: meritOf(node.merit),
      outcome,
      bound: meritOf(node.merit + node.openMerit),
      best: numbers.get(best) ?? 0,
      story: [...opening(node), ending(node, outcome, best)].join(' '),
    });
    return steps.length < mostSteps;
  };
  const { isComplete } = finish(branchAndBound(selection, room, { mostWork: Infinity, watch }));
  return { steps, isComplete };
}
