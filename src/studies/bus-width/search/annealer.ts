import type { Session } from '../../../model/session';
import { annealValue } from '../../../search/anneal-value';
import { sum } from '../../../search/collections';
import type { Random } from '../../../search/random';
import { intervalsInOrder, totalTime } from '../intervals';
import { type Schedule, tailsOf } from './exact';

interface Choice {
  order: number[];
  busOf: number[];
}

/** Moves a module to another bus, or a transfer to another place between those that it waits for and those that wait for it. */
function changed({ transfers }: Session, buses: number, { order, busOf }: Choice, random: Random): Choice {
  if (buses > 1 && random.below(4) === 0)
    return { order, busOf: busOf.with(random.below(busOf.length), random.below(buses)) };
  const at = random.below(order.length);
  const [moved, rest] = [order[at], order.toSpliced(at, 1)];
  const waitsFor = (later: number, earlier: number): boolean =>
    transfers[later].after.some(({ transfer }) => transfer === earlier);
  const low = rest.findLastIndex((other) => waitsFor(moved, other)) + 1;
  const high = rest.findIndex((other) => waitsFor(other, moved));
  return {
    order: rest.toSpliced(low + random.below((high < 0 ? rest.length : high) - low + 1), 0, moved),
    busOf,
  };
}

/** Null if some transfer still ends too late. */
export function* annealSchedule(
  session: Session,
  width: number,
  buses: number,
  known: Schedule | null,
  moves: number,
  random: Random,
): Generator<null, Schedule | null> {
  const { transfers, modules } = session;
  const keys = known?.starts ?? tailsOf(session, width).map((tail) => -tail);
  const start = {
    order: [...transfers.keys()].sort((a, b) => keys[a] - keys[b]),
    busOf: known?.busOf ?? modules.map((_, module) => module % buses),
  };
  const play = ({ order, busOf }: Choice): Schedule & { lateness: number } => {
    const intervals = intervalsInOrder(session, width, order, busOf);
    const lateness = sum(transfers.keys(), (index) =>
      Math.max(0, intervals[index].end - (transfers[index].latest ?? Infinity)),
    );
    return {
      time: totalTime(intervals),
      starts: intervals.map((interval) => interval.start),
      busOf,
      lateness,
    };
  };
  const price = (choice: Choice): number => {
    const { time, lateness } = play(choice);
    return time + 10 * lateness;
  };
  const unit = sum(transfers, ({ bits }) => bits) / width / transfers.length;
  const schedule = {
    startTemperature: unit / 3,
    endTemperature: unit / 50,
    stages: 10,
    work: moves,
    workPerPause: 300,
  };
  const found = play(
    yield* annealValue(
      { start, neighbourOf: (choice) => changed(session, buses, choice, random), price },
      schedule,
      random,
    ),
  );
  return found.lateness > 0 ? null : found;
}
