import type { Schedule } from '../../../search/anneal';
import type { Chip } from '../chip';

const WORK_PER_PAUSE = 300_000;
/** Cores and links together. Work grows with the size up to the largest, so that no input takes long. */
const USUAL_SIZE = 80;
const LARGEST_SIZE = 300;
const COLDEST = 0.005;

/** Temperatures are in units of the cost of one link. `work` is what an input of the usual size gets. */
export function scheduleFor(chip: Chip, heat: number, work: number, stages = 12): Schedule {
  const size = chip.names.length + chip.links.length;
  const relative = Math.min(size, LARGEST_SIZE) / USUAL_SIZE;
  // With few moves for each link there is no time to undo what heat does.
  const warmth = Math.min(1, (2 * USUAL_SIZE) / size) ** 2;
  return {
    startTemperature: Math.max(COLDEST, heat * warmth) / chip.scales.buses,
    endTemperature: COLDEST / chip.scales.buses,
    stages,
    work: work * (relative < 1 ? relative * Math.sqrt(relative) : Math.sqrt(relative)),
    workPerPause: WORK_PER_PAUSE,
  };
}

const MOST_COUNTS_A_SIDE = 9;

/** The numbers of buses to try on the way from one to another. */
function busCountsBetween(from: number, to: number): number[] {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  let counts = Array.from({ length: high - low + 1 }, (_, step) => low + step).filter(
    (count) => count !== from,
  );
  // Round numbers stay longest, so that both methods tend to stop at the same ones.
  for (let digits = 4; counts.length > MOST_COUNTS_A_SIDE && digits > 0; digits--)
    counts = counts.filter((count) => count === to || count.toString(2).replace(/0+$/, '').length <= digits);
  return from < to ? counts : counts.reverse();
}

/** From the cheapest design down to one bus, and for the whole front up to a bus a link, each step from the last. */
export function* sweepBusCounts<State extends { buses: readonly unknown[] }, Step>(
  chip: Chip,
  cheapest: State,
  annealTo: (start: State, count: number) => Generator<Step, State>,
): Generator<Step, void> {
  for (const end of chip.knobs.wholeFront ? [1, chip.links.length] : [1]) {
    let state = cheapest;
    for (const count of busCountsBetween(cheapest.buses.length, end)) state = yield* annealTo(state, count);
  }
}
