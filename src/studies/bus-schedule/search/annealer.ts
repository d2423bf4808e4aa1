import { annealValue } from '../../../search/anneal-value';
import { leastBy } from '../../../search/collections';
import type { Random } from '../../../search/random';
import type { Archive, Placement, Timing, Timings } from './timings';

/** A sequence holds timings in the order in which they get their slices. One is changed, or moved, or both. */
function changed({ all }: Timings, current: Timing[], random: Random): Timing[] {
  const at = random.below(current.length);
  const own = all[current[at].transfer];
  // Stored timings far outnumber immediate ones, so the way is drawn first.
  const immediate = own.filter(({ ram }) => !ram);
  const pool = immediate.length > 0 && random.below(2) === 0 ? immediate : own;
  const kind = random.below(4);
  return current
    .toSpliced(at, 1)
    .toSpliced(kind < 2 ? at : random.below(current.length), 0, kind < 3 ? random.pick(pool) : current[at]);
}

/** Shows the archive every schedule on the way. */
export function* annealSchedule(
  timings: Timings,
  archive: Archive,
  priceOf: (costs: number[]) => number,
  moves: number,
  random: Random,
): Generator<null, void> {
  const price = (sequence: Timing[]): number => {
    const placed: Placement[] = [];
    for (const timing of sequence) placed.push({ timing, line: timings.findSlice(placed, timing) });
    const costs = timings.costsOf(placed);
    archive.offer(placed, costs);
    // The width moves in few steps, so the mean height shows the way between them.
    return priceOf(costs) + placed.reduce((total, each) => total + timings.topOf(each), 0) / placed.length;
  };
  const known = leastBy(archive.items, (each) => priceOf(timings.costsOf(each)));
  const start = known.toSorted((a, b) => a.line - b.line).map(({ timing }) => timing);
  const unit = timings.costsOf(known)[0] / start.length;
  const schedule = {
    startTemperature: unit / 2,
    endTemperature: unit / 30,
    stages: 10,
    work: moves,
    workPerPause: 100,
  };
  yield* annealValue(
    { start, neighbourOf: (sequence) => changed(timings, sequence, random), price },
    schedule,
    random,
  );
}
