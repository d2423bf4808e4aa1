import { anneal, type Annealable, withoutReports } from '../../search/anneal';
import { largest } from '../../search/collections';
import type { Random } from '../../search/random';
import { areaOf, type Instance, loadOf, type Option, type Plan } from './instance';

interface Place {
  processor: number;
  option: Option;
}

const SCHEDULE = { startTemperature: 0.02, endTemperature: 0.0003, stages: 20, workPerPause: 20_000 };
/** What overspending the whole budget costs, where a makespan twice the bound costs 1. */
const OVERSPEND = 1.5;

/** Costs how far the loads stand above the LP's bound, and the area above the budget. */
class PlanState implements Annealable<Place[]> {
  cost: number;
  work = 0;
  private readonly places: Place[] = [];
  private readonly loads: number[];
  private area: number;
  private replaced: Place[] = [];

  constructor(
    private readonly instance: Instance,
    plan: Plan,
    private readonly budget: number,
    private readonly bound: number,
  ) {
    plan.forEach((options, processor) =>
      options.forEach((option) => (this.places[option.job] = { processor, option })),
    );
    this.loads = plan.map(loadOf);
    this.area = areaOf(plan);
    this.cost = this.price();
  }

  private price(): number {
    let squares = 0;
    for (const load of this.loads) if (load > this.bound) squares += (load - this.bound) ** 2;
    return (
      Math.sqrt(squares) / this.bound +
      (OVERSPEND * Math.max(0, this.area - this.budget)) / (this.budget || 1e-9)
    );
  }

  private put(place: Place): Place {
    const old = this.places[place.option.job];
    this.loads[old.processor] -= old.option.time;
    this.loads[place.processor] += place.option.time;
    this.area += place.option.area - old.option.area;
    this.places[place.option.job] = place;
    return old;
  }

  /** Keeps the area where it can, or with `varies` takes any option. */
  private move({ option }: Place, processor: number, varies: boolean, random: Random): void {
    const options = this.instance[processor][option.job];
    const next = varies ? random.pick(options) : options.findLast(({ area }) => area <= option.area);
    if (next) this.replaced.push(this.put({ processor, option: next }));
  }

  propose(random: Random): number {
    this.work++;
    const one = random.pick(this.places);
    const other = random.pick(this.places);
    const kind = random.below(3);
    if (kind === 0) this.move(one, random.below(this.loads.length), random.below(2) === 0, random);
    else {
      const swaps = kind === 1;
      this.move(one, (swaps ? other : one).processor, !swaps || random.below(3) === 0, random);
      this.move(other, (swaps ? one : other).processor, !swaps, random);
    }
    return this.price();
  }

  accept(): void {
    this.replaced = [];
    this.cost = this.price();
  }

  reject(): void {
    for (let place = this.replaced.pop(); place; place = this.replaced.pop()) this.put(place);
  }

  snapshot(): Place[] {
    return [...this.places];
  }
}

/** Moves and swaps jobs, and changes their coprocessors, all in one search. The result may overspend a little. */
export function* annealPlan(
  instance: Instance,
  start: Plan,
  { budget, bound, work }: { budget: number; bound: number; work: number },
  random: Random,
): Generator<null, Plan> {
  const state = new PlanState(instance, start, budget, bound || largest(start, loadOf) || 1);
  const plan: Plan = instance.map(() => []);
  for (const { processor, option } of yield* withoutReports(anneal(state, { ...SCHEDULE, work }, random)))
    plan[processor].push(option);
  return plan;
}
