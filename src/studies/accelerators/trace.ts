import { qualifiedRegionName } from '../../model/program-queries';
import { formatCount } from '../../model/quantity';
import { nonDominated } from '../../search/pareto';
import type { Staircase } from '../../search/staircase';
import type { KnapsackNode, KnapsackWatcher, Version } from '../../search/tree-knapsack';
import { cutShort, solveUntil, type Trace } from '../trace';
import { sampled } from '../../search/collections';
import type { FrontWatcher } from './algorithm-one';
import type { AcceleratorProblem } from './design';
import { solve } from './solve';

type Node = KnapsackNode<Version>;

export interface TreeScene {
  /** In the order in which the algorithm enters them. */
  rows: { region: number; name: string; depth: number }[];
  /** What the second set of points is. */
  others: string;
}

export interface TreeState {
  region: number;
  size: number;
  front: Version[];
  others: Version[];
}

export type TreeTrace = Trace<TreeScene, TreeState>;

const MOST_STEPS = 400;
const MOST_POINTS = 200;

const drawn = (points: readonly Version[]): Version[] =>
  sampled(points, MOST_POINTS).map(({ cost, merit }) => ({ cost, merit }));

const pareto = (points: readonly Version[]): Version[] =>
  nonDominated([...points], ({ cost, merit }) => [cost, -merit]);

const pointsOf = (fronts: Iterable<Staircase<Version>>): Version[] =>
  pareto(
    [...fronts].flatMap(({ points, size }) =>
      Array.from({ length: size }, (_, at) => ({ cost: points[2 * at], merit: points[2 * at + 1] })),
    ),
  );

class TreeRecording {
  steps: TreeTrace['steps'] = [];
  root: Node | null = null;
  /** Of the exact walk, which takes cheap subtrees first. */
  readonly order = new Map<Node, number>();
  size = 0;
  private arrived: Version[] = [];

  constructor(readonly nameOf: (node: Node) => string) {}

  private note(node: Node, front: readonly Version[], others: readonly Version[], story: string): void {
    this.steps.push({
      region: node.id ?? 0,
      size: front.length,
      front: drawn(front),
      others: drawn(others),
      story,
    });
  }

  readonly paper: FrontWatcher = (node, child, offered, kept) => {
    [this.root, this.size] = [node, kept.length];
    if (this.steps.length >= MOST_STEPS || (!child && node.versions.length === 0)) return;
    const [name, unbeaten, keptSet] = [this.nameOf(node), pareto(offered).length, new Set(kept)];
    const versions = formatCount(node.versions.length, 'version');
    const opening = child
      ? `${name} takes in the front of its part, ${this.nameOf(child)}, by pairing each selection so far with each of the part's.`
      : node.children.length > 0
        ? `${name} could instead be one accelerator, in ${versions}. They compete with the selections of its parts.`
        : `${name} has no parts that gain. It starts from ${versions} and the empty selection.`;
    const filtered = unbeaten > kept.length ? `, of which the α filter keeps ${kept.length}` : '';
    const dropped = offered.filter((solution) => !keptSet.has(solution));
    this.note(
      node,
      kept,
      dropped,
      `${opening} That leaves ${formatCount(unbeaten, 'unbeaten selection')}${filtered}.`,
    );
  };

  readonly exact: KnapsackWatcher = (event, node, fronts) => {
    // A coarse walk may come first. The last one is the answer.
    if (event === 'reach' && node === (this.root ??= node)) this.steps = [];
    if (event === 'reach') this.order.set(node, this.order.get(node) ?? this.order.size);
    if (event !== 'end' && (this.steps.length >= MOST_STEPS || node.versions.length === 0)) return;
    const [front, name] = [pointsOf(fronts), this.nameOf(node)];
    const points = formatCount(front.length, 'point');
    if (event === 'end') {
      this.size = front.length;
      if (this.steps.length < MOST_STEPS)
        this.note(node, front, [], `Every region is decided, and the front has ${points}.`);
    } else if (event === 'reach') {
      this.arrived = front;
      this.note(
        node,
        front,
        [],
        `The walk reaches ${name} with a front of ${points}, over the regions before it. That front also passes on as it is, for the case that this region is not taken whole.`,
      );
    } else {
      this.note(
        node,
        front,
        this.arrived,
        `Each of its ${formatCount(node.versions.length, 'version')} is added to every point that reached it. The sums skip its parts, and merge into the front that waits beyond them, which now has ${points}.`,
      );
    }
  };

  rowsBelow(node: Node, depth: number): TreeScene['rows'] {
    const children = node.children.toSorted((a, b) => (this.order.get(a) ?? 0) - (this.order.get(b) ?? 0));
    return [
      { region: node.id ?? 0, name: this.nameOf(node), depth },
      ...children.flatMap((child) => this.rowsBelow(child, depth + 1)),
    ];
  }
}

/** The dynamic program over the region tree: Algorithm 1 under `paper`, and otherwise the exact walk. */
export function* record(problem: AcceleratorProblem): Generator<null, TreeTrace> {
  const { input, knobs } = problem;
  const recording = new TreeRecording(({ id }) =>
    id ? qualifiedRegionName(input.program, id) : 'The program',
  );
  const isPaper = knobs.method === 'paper' && knobs.baseline === 'none';
  const watchers = isPaper ? { paper: recording.paper } : { exact: recording.exact };
  const reason = yield* solveUntil(
    solve({ ...problem, knobs: { ...knobs, merge: false } }, watchers),
    () => false,
  );
  const { root, steps, size } = recording;
  const next =
    knobs.merge && knobs.baseline === 'none'
      ? 'Merging starts from this front.'
      : 'This is the front on the plot.';
  return {
    scene: { rows: root ? recording.rowsBelow(root, 0) : [], others: isPaper ? 'dropped' : 'reached it' },
    steps,
    ending:
      reason ??
      (steps.length === 0
        ? 'No region gains as hardware.'
        : steps.length < MOST_STEPS
          ? next
          : cutShort(MOST_STEPS)),
    quantities: [{ key: 'points', label: 'Points before merging', unit: '', value: size }],
  };
}
