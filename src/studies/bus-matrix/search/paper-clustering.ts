import { cached, sum } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import { ascending } from '../platform';
import { mastersIn } from './clustering';
import { contentsOf, type Trials, type Unit } from './trials';

interface SlaveCluster {
  members: number[];
  buses: number;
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

const PAIRS_PER_PAUSE = 20_000;

/** Steps 2 and 3 of Figure 6: the merged cluster, or null where the branch is bounded. */
function boundFunction(
  trials: Trials,
  units: readonly Unit[],
  share: number,
): {
  clusterOf(members: number[]): SlaveCluster;
  merge(a: SlaveCluster, b: SlaveCluster): SlaveCluster | null;
} {
  const random = seededRandom(1);
  const clusters = new Map<string, SlaveCluster>();
  const fits = new Map<SlaveCluster, boolean>();
  const clusterOf = (members: number[]): SlaveCluster =>
    cached(clusters, members.join(), () => ({
      members,
      buses: mastersIn(units, members).length,
      hash: random.next() + random.next() / 2 ** 12,
      merges: new Map(),
    }));
  const merge = (a: SlaveCluster, b: SlaveCluster): SlaveCluster | null => {
    const known = a.merges.get(b);
    if (known !== undefined) return known;
    const merged = clusterOf(ascending([...a.members, ...b.members]));
    const savesBuses = merged.buses < a.buses + b.buses;
    // The paper bounds each merged bus; the access point carries them all, so their sum is what is checked.
    const isValid =
      savesBuses &&
      cached(fits, merged, () => trials.canShare(contentsOf(units, merged.members).slaves, share));
    a.merges.set(b, isValid ? merged : null);
    return isValid ? merged : null;
  };
  return { clusterOf, merge };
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
): Generator<null, { ranked: MatrixSolution[]; isComplete: boolean }> {
  const { clusterOf, merge } = boundFunction(trials, units, share);
  const singles = units.map((_, unit) => clusterOf([unit]));
  let level: Node[] = [
    { clusters: singles, buses: sum(singles, ({ buses }) => buses), hash: sum(singles, ({ hash }) => hash) },
  ];
  const levels: Node[][] = [];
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
          if (!merged) continue;
          const hash = parent.hash - a.hash - b.hash + merged.hash;
          if (lookupTable.has(hash)) continue;
          lookupTable.add(hash);
          branches.push({
            parent,
            a,
            b,
            merged,
            hash,
            buses: parent.buses - a.buses - b.buses + merged.buses,
          });
        }
      }
      pairs += (size * (size - 1)) / 2;
      if (pairs - pausedAt < PAIRS_PER_PAUSE) continue;
      pausedAt = pairs;
      yield null;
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
  return { ranked: levels.flat().sort((a, b) => a.buses - b.buses), isComplete };
}
