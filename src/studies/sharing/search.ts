import { anneal, type Annealable, withoutReports } from '../../search/anneal';
import { largest, leastBy } from '../../search/collections';
import { type Random, seededRandom } from '../../search/random';
import type { Found, Grouping, Price, Pricer } from './pricer';

/** Is told of every grouping that is priced. It must copy one that it keeps. */
export type Report = (found: Found) => void;

const MOST_ENUMERATED = 3000;
const WORK = 6_000_000;
/** Multiples of the area that the whole front trades for one percent of delay. */
const PRICES_OF_DELAY = [0, 1 / 32, 1 / 8, 1 / 2, 2, 8, 32, 1024];
const COOLING = { startTemperature: 150, endTemperature: 10, stages: 10, workPerPause: 50_000 };

/** Every way to share, or null if there are too many. Each module joins an earlier group or starts its own. */
export function everyGrouping(pricer: Pricer): Grouping[] | null {
  const { modules } = pricer.model;
  let groupings = [pricer.unshared()];
  for (const kind of pricer.kinds)
    for (const [at, module] of kind.entries()) {
      const earlier = kind.slice(0, at);
      const isOpen = (grouping: Grouping, group: number): boolean =>
        grouping[group] === group &&
        !earlier.some((other) => grouping[other] === group && modules[other].block === modules[module].block);
      const joined = groupings.flatMap((grouping) =>
        earlier.filter((group) => isOpen(grouping, group)).map((group) => ({ grouping, group })),
      );
      if (groupings.length + joined.length > MOST_ENUMERATED) return null;
      groupings = [...groupings, ...joined.map(({ grouping, group }) => grouping.with(module, group))];
    }
  return groupings;
}

/** Moves one module to another group, trading places with any module of its own block there. */
class Regrouping implements Annealable<null> {
  cost: number;
  work = 0;
  private readonly before: Grouping;
  private readonly movable: { module: number; kind: number[] }[];
  private proposed = 0;

  constructor(
    private readonly pricer: Pricer,
    private readonly grouping: Grouping,
    private readonly costOf: (price: Price) => number,
    private readonly report: Report,
  ) {
    this.cost = costOf(pricer.price(grouping));
    this.before = grouping.slice();
    this.movable = pricer.kinds.flatMap((kind) => kind.map((module) => ({ module, kind })));
  }

  propose(random: Random): number | null {
    const { grouping, pricer } = this;
    const { modules } = pricer.model;
    const { module, kind } = random.pick(this.movable);
    const other = random.pick(kind);
    // A module's own number is often free, which lets a group be opened.
    const [from, to] = [grouping[module], random.below(3) === 0 ? other : grouping[other]];
    this.work++;
    if (from === to) return null;
    this.before.set(grouping);
    for (const rival of kind)
      if (grouping[rival] === to && modules[rival].block === modules[module].block) grouping[rival] = from;
    grouping[module] = to;
    this.work += pricer.work;
    const price = pricer.price(grouping);
    this.report({ grouping, price });
    return (this.proposed = this.costOf(price));
  }

  accept(): void {
    this.cost = this.proposed;
  }

  reject(): void {
    this.grouping.set(this.before);
  }

  /** What is worth keeping has been reported. */
  snapshot(): null {
    return null;
  }
}

/** Anneals area plus delay at each of several prices, from the best grouping known at that price. */
export function* annealGroupings(
  pricer: Pricer,
  known: () => Found[],
  report: Report,
  seed: number,
): Generator<null> {
  const random = seededRandom(seed);
  const span = (axis: number): number =>
    largest(known(), ({ price }) => price[axis]) + largest(known(), ({ price }) => -price[axis], -Infinity);
  const rate = Math.max(1, span(0)) / Math.max(0.1, span(1));
  for (const factor of PRICES_OF_DELAY) {
    const costOf = ([area, delay]: Price): number => area + factor * rate * delay;
    const start = leastBy(known(), (each) => costOf(each.price));
    const subject = new Regrouping(pricer, start.grouping.slice(), costOf, report);
    yield* withoutReports(anneal(subject, { ...COOLING, work: WORK / PRICES_OF_DELAY.length }, random));
  }
}
