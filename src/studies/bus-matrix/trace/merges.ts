import { formatCount, formatQuantity } from '../../../model/quantity';
import { clocksOf, mbpsOf } from '../platform';
import type { MergeWatcher } from '../search/paper-clustering';
import { contentsOf } from '../search/trials';
import type { MatrixRecording } from './recording';

function whyBounded(recording: MatrixRecording, a: number[], b: number[]): [figures: string, cause: string] {
  if (recording.busesOf([[...a, ...b]]) === recording.busesOf([a, b]))
    return ['✕ saves no bus', 'they have no master in common, so the merge would save no bus'];
  const { trials, units } = recording.synthesis;
  const { platform } = trials;
  const { slaves } = contentsOf(units, [...a, ...b]);
  const [load, capacity] = [
    mbpsOf(platform, slaves),
    platform.widthBits * (clocksOf(platform, slaves).at(-1) ?? 0),
  ];
  return capacity > 0 && load > capacity
    ? [
        '✕ overloaded',
        `they need ${formatQuantity(load, 'Mbps')} and a bus carries ${formatQuantity(capacity, 'Mbps')}. Further merges could only add to that, so none is tried`,
      ]
    : ['✕ not allowed', 'their constraint sets or your choices keep them apart'];
}

/** Tells the paper's search, which merges two clusters at a time. */
export function watchMerges(recording: MatrixRecording): MergeWatcher {
  const stepOf = new Map<number, number>();
  let fewest = 0;
  return {
    start({ clusters, buses, hash }) {
      fewest = buses;
      recording.counts.visited++;
      const figures = formatCount(buses, 'bus', 'buses');
      const story = `Each shared slave starts as a cluster of its own, with a bus from each of its masters: ${figures}. The search tries every pair of clusters, level by level.`;
      const members = clusters.map((cluster) => cluster.members);
      stepOf.set(
        hash,
        recording.note({
          parent: null,
          label: 'start',
          figures,
          outcome: 'branch',
          clusters: members,
          changed: null,
          story,
        }),
      );
    },
    pair(from, [first, second], child) {
      if (!child) recording.counts.bounded++;
      else if (!child.isKnown) recording.counts.visited++;
      if (recording.isFull) return;
      const before = from.clusters.map(({ members }) => members);
      const [a, b] = [before[first], before[second]];
      const clusters = before.with(first, [...a, ...b]).toSpliced(second, 1);
      const [nameA, nameB] = [recording.nameOf(a), recording.nameOf(b)];
      const step = {
        parent: stepOf.get(from.hash) ?? 0,
        label: `${nameA} + ${nameB}`,
        clusters,
        changed: first,
      };
      const opening = `Merge ${nameA} with ${nameB}.`;
      if (!child) {
        const [figures, cause] = whyBounded(recording, a, b);
        recording.note({ ...step, outcome: 'bound', figures, story: `${opening} Bounded: ${cause}.` });
      } else if (child.isKnown) {
        const story = `${opening} The lookup table has this clustering already, from step ${(stepOf.get(child.hash) ?? 0) + 1}, so it is not explored twice.`;
        recording.note({ ...step, outcome: 'known', figures: 'seen before', story });
      } else {
        const buses = recording.busesOf(clusters);
        const [figures, isBest] = [formatCount(buses, 'bus', 'buses'), buses < fewest];
        fewest = Math.min(fewest, buses);
        const story = `${opening} Their traffic fits, and each master that they share saves a bus. That leaves ${figures}${isBest ? ', the fewest so far' : ''}.`;
        stepOf.set(child.hash, recording.note({ ...step, outcome: 'branch', figures, story }, isBest));
      }
    },
    end(isComplete) {
      recording.ending = isComplete
        ? `The search ends, with ${formatCount(fewest, 'bus', 'buses')} at best.`
        : 'The search ends, having kept only the best clusterings of each level.';
    },
  };
}
