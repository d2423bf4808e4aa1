import { formatCount } from '../../../model/quantity';
import type { PlacementWatcher, SearchEvent } from '../search/exact-clustering';
import type { MatrixRecording } from './recording';

const buses = (count: number): string => formatCount(count, 'bus', 'buses');

function watchPart(recording: MatrixRecording, order: readonly number[]): (event: SearchEvent) => void {
  /** The steps from the part's start down to the node in hand. */
  const path: number[] = [];
  return ({ kind, item, members, bound, cost }) => {
    recording.counts[kind === 'cut' ? 'bounded' : 'visited']++;
    if (recording.isFull) return;
    const clusters = members.map((cluster) => cluster.map((member) => order[member]));
    const name = recording.nameOf([order[item]]);
    if (kind === 'start') {
      const isFirst = recording.steps.length === 0;
      const outlook =
        cost > bound
          ? 'The search places one slave at a time, to find a better one.'
          : 'They meet, so there is nothing to search.';
      const story = `${isFirst ? 'A' : 'These slaves share no master with the others. For them a'} greedy clustering has ${buses(cost)}, and the lower bound is ${bound}. ${outlook}`;
      path[0] = recording.note(
        {
          parent: isFirst ? null : 0,
          label: 'start',
          figures: buses(cost),
          outcome: 'branch',
          clusters,
          changed: null,
          story,
        },
        true,
      );
    } else if (kind === 'cut') {
      const story = `Bounded: any further place for ${name} is overloaded, or cannot end with fewer than the ${buses(cost)} in hand. The search backs up.`;
      recording.note({
        parent: path[item],
        label: `${name} elsewhere`,
        figures: `✕ not under ${cost}`,
        outcome: 'bound',
        clusters,
        changed: null,
        story,
      });
    } else {
      const changed = members.findIndex((cluster) => cluster.includes(item));
      const isJoining = clusters[changed].length > 1;
      const isLeaf = item === order.length - 1;
      const label = `${name} in row ${changed + 1}`;
      const figures = isLeaf ? buses(recording.busesOf(clusters)) : `at least ${bound}`;
      const story = `Place ${name} ${isJoining ? `in the cluster of row ${changed + 1}` : 'in a cluster of its own'}. ${isLeaf ? `All are placed, on ${figures}: the fewest so far.` : `Whatever follows needs ${figures} buses, which could still beat ${cost}.`}`;
      path[item + 1] = recording.note(
        { parent: path[item], label, figures, outcome: 'branch', clusters, changed, story },
        isLeaf,
      );
    }
  };
}

/** Tells the depth-first search of `best`. */
export const watchPlacements = (recording: MatrixRecording): PlacementWatcher => ({
  part: (order) => watchPart(recording, order),
  end({ groups, lowerBound }) {
    const found = recording.busesOf(groups);
    recording.ending =
      found <= lowerBound
        ? `The search ends: no clustering has fewer than ${buses(found)}. The method Paper shows its own search.`
        : `The search runs out of work, with ${buses(found)} against a bound of ${lowerBound}.`;
  },
});
