import { cached, sum } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import { ascending } from '../platform';
import { mastersIn } from './clustering';
import { contentsOf, type Trials, type Unit } from './trials';

interface SlaveCluster {
  members: number[];
  masters: number[];
  /** Random, so that the sum over its clusters tells one clustering from another. */
  hash: number;
  merges: Map<SlaveCluster, SlaveCluster | null>;
}

export interface MatrixSolution {
  clusters: readonly { members: number[] }[];
  buses: number;
}

interface Node extends MatrixSolution {
  clusters: SlaveCluster[];
  hash: number;
}

/** A clustering is known by its hash. */
export interface MergeWatcher {
  start(root: MatrixSolution & { hash: number }): void;
  /** For each pair of a parent's clusters. The child is null where the branch is bounded. */
  pair(
    parent: MatrixSolution & { hash: number },
    pair: [number, number],
    child: { hash: number; isKnown: boolean } | null,
  ): void;
  end(isComplete: boolean): void;
}

const PAIRS_PER_PAUSE = 30_000;
/** A pair that is met for the first time costs as much as this many that are looked up. */
const PAIRS_PER_MERGE = 30;
/** Only hundreds of slaves reach this, for which even one path down the tree is long. */
const MOST_WORK = 6_000_000;

/** Steps 2 and 3 of Figure 6: the merged cluster, or null where the branch is bounded. */
function boundFunction(
  trials: Trials,
  units: readonly Unit[],
  share: number,
): {
  clusterOf(members: number[]): SlaveCluster;
  merge(a: SlaveCluster, b: SlaveCluster): SlaveCluster | null;
  work: { merges: number };
} {
  const random = seededRandom(1);
  const clusters = new Map<string, SlaveCluster>();
  const work = { merges: 0 };
  const clusterOf = (members: number[]): SlaveCluster =>
    cached(clusters, members.join(), () => ({
      members,
      masters: mastersIn(units, members),
      hash: random.next() + random.next() / 2 ** 12,
      merges: new Map(),
    }));
  const merge = (a: SlaveCluster, b: SlaveCluster): SlaveCluster | null => {
    const known = a.merges.get(b);
    if (known !== undefined) return known;
    let merged: SlaveCluster | null = null;
    if (a.masters.some((master) => b.masters.includes(master))) {
      const members = ascending([...a.members, ...b.members]);
      // The paper bounds each merged bus; the access point carries them all, so their sum is what is checked.
      if (trials.canShare(contentsOf(units, members).slaves, share)) merged = clusterOf(members);
      work.merges++;
    }
    a.merges.set(b, merged);
    return merged;
  };
  return { clusterOf, merge, work };
}

/**
 * Phase 3 (section V-D): merges two clusters at a time, and returns the ranked matrix solution database.
 * The tree is walked level by level. A level with more clusterings than `mostPairs` allows keeps those of the
 * greatest cumulative weight, and the search is then not complete. Clusters may fill `share` of width × clock.
 */
export function* clusterHierarchically(
  trials: Trials,
  units: readonly Unit[],
  mostPairs: number,
  share = 1,
  watch?: MergeWatcher,
): Generator<null, { ranked: MatrixSolution[]; isComplete: boolean }> {
  const { clusterOf, merge, work } = boundFunction(trials, units, share);
  const singles = units.map((_, unit) => clusterOf([unit]));
  let level: Node[] = [
    {
      clusters: singles,
      buses: sum(singles, ({ masters }) => masters.length),
      hash: sum(singles, ({ hash }) => hash),
    },
  ];
  watch?.start(level[0]);
  const levels: Node[][] = [];
  const ranking = (): Node[] => levels.flat().sort((a, b) => a.buses - b.buses);
  let [isComplete, pairs, pausedAt] = [true, 0, 0];
  for (let size = units.length; level.length > 0; size--) {
    levels.push(level);
    // Step 1.
    const lookupTable = new Set<number>();
    const branches: {
      parent: Node;
      a: SlaveCluster;
      b: SlaveCluster;
      merged: SlaveCluster;
      buses: number;
      hash: number;
    }[] = [];
    for (const parent of level) {
      const { clusters } = parent;
      for (let first = 0; first < size; first++) {
        for (let second = first + 1; second < size; second++) {
          const a = clusters[first];
          const b = clusters[second];
          const merged = merge(a, b);
          if (!merged) {
            watch?.pair(parent, [first, second], null);
            continue;
          }
          const hash = parent.hash - a.hash - b.hash + merged.hash;
          watch?.pair(parent, [first, second], { hash, isKnown: lookupTable.has(hash) });
          if (lookupTable.has(hash)) continue;
          lookupTable.add(hash);
          branches.push({
            parent,
            a,
            b,
            merged,
            hash,
            buses: parent.buses - a.masters.length - b.masters.length + merged.masters.length,
          });
        }
        pairs += size - first - 1;
        const spent = pairs + PAIRS_PER_MERGE * work.merges;
        if (spent > MOST_WORK) return { ranked: ranking(), isComplete: false };
        if (spent - pausedAt < PAIRS_PER_PAUSE) continue;
        pausedAt = spent;
        yield null;
      }
    }
    // One clustering of n clusters costs about n³/6 pairs on its way down.
    const width = Math.max(1, Math.floor((mostPairs - pairs) / (size ** 3 / 6)));
    if (branches.length > width) isComplete = false;
    level = branches
      .sort((x, y) => x.buses - y.buses)
      .slice(0, width)
      .map(({ parent, a, b, merged, buses, hash }) => ({
        clusters: parent.clusters
          .filter((cluster) => cluster !== b)
          .map((cluster) => (cluster === a ? merged : cluster)),
        buses,
        hash,
      }));
  }
  return { ranked: ranking(), isComplete };
}
