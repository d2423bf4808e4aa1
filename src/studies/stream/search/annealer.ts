import { anneal, type Annealable, withoutReports } from '../../../search/anneal';
import type { Random } from '../../../search/random';
import { buffersFor, type Instance, type Plan } from './instance';

/** As shares of what one loop costs on average. */
const TEMPERATURES = { start: 0.15, end: 0.004 };

const copyOf = ({ picks, groups }: Plan): Plan => ({ picks: picks.slice(), groups: groups.slice() });

/** Every state meets the period: a move that overloads an accelerator speeds up its loops, or is dropped. */
class PlanState implements Annealable<Plan> {
  cost: number;
  work = 0;
  /** It trades places with the plan. A new one for each move can land in V8's old space, and triple the time. */
  private trial: Plan;
  private trialCost = 0;
  private readonly dearest: Float64Array;
  /** The picks that were last priced, and each array's buffers under them; 0 where they must be counted again. */
  private readonly pricedPicks: Int32Array;
  private readonly buffers: Float64Array;

  constructor(
    private readonly instance: Instance,
    private plan: Plan,
    private readonly period: number,
  ) {
    this.trial = copyOf(plan);
    this.dearest = new Float64Array(plan.picks.length);
    this.pricedPicks = Int32Array.from(plan.picks);
    this.buffers = new Float64Array(instance.arrays.length);
    this.cost = this.price(plan);
  }

  private price({ picks, groups }: Plan): number {
    const { instance, dearest, period, pricedPicks, buffers } = this;
    const { options, arrays, arraysOver, sharedCost } = instance;
    let total = 0;
    dearest.fill(0);
    for (let loop = 0; loop < picks.length; loop++) {
      const { cost } = options[loop][picks[loop]];
      total += sharedCost * cost + (1 - sharedCost) * Math.max(0, cost - dearest[groups[loop]]);
      dearest[groups[loop]] = Math.max(dearest[groups[loop]], cost);
      if (pricedPicks[loop] === picks[loop]) continue;
      pricedPicks[loop] = picks[loop];
      for (const array of arraysOver[loop]) buffers[array] = 0;
    }
    for (let array = 0; array < arrays.length; array++)
      total += arrays[array].cost * (buffers[array] ||= buffersFor(instance, array, picks, period));
    return total;
  }

  /** Speeds up the group's loops until they fit, the cheapest cycles first. With `fills`, then slows them while they do. */
  private refit({ picks, groups }: Plan, group: number, fills: boolean): boolean {
    const { options } = this.instance;
    let room = this.period;
    for (let loop = 0; loop < picks.length; loop++)
      if (groups[loop] === group) room -= options[loop][picks[loop]].cycles;
    while (room < 0 || fills) {
      const step = room < 0 ? -1 : 1;
      let chosen = -1;
      let least = Infinity;
      for (let loop = 0; loop < picks.length; loop++) {
        const next =
          groups[loop] === group && picks[loop] + step >= 0 && options[loop].at(picks[loop] + step);
        if (!next) continue;
        const now = options[loop][picks[loop]];
        const price = (next.cost - now.cost) / Math.abs(next.cycles - now.cycles);
        if (price >= least || (step > 0 && next.cycles - now.cycles > room)) continue;
        least = price;
        chosen = loop;
      }
      if (chosen < 0) break;
      room += options[chosen][picks[chosen]].cycles - options[chosen][(picks[chosen] += step)].cycles;
    }
    return room >= 0;
  }

  propose(random: Random): number | null {
    this.work++;
    const { picks, groups } = this.trial;
    for (let loop = 0; loop < picks.length; loop++) {
      picks[loop] = this.plan.picks[loop];
      groups[loop] = this.plan.groups[loop];
    }
    const [one, other] = [random.below(picks.length), random.below(picks.length)];
    const home = groups[one];
    const kind = this.instance.sharing ? random.below(6) : 0;
    if (kind < 2 || random.below(3) === 0) picks[one] = random.below(this.instance.options[one].length);
    if (kind === 2) [groups[one], groups[other]] = [groups[other], home];
    else if (kind > 2) groups[one] = kind === 3 ? other : groups[other];
    const fills = kind > 0 && random.below(2) === 0;
    if (!this.refit(this.trial, groups[one], fills) || !this.refit(this.trial, home, fills)) return null;
    return (this.trialCost = this.price(this.trial));
  }

  accept(): void {
    [this.plan, this.trial, this.cost] = [this.trial, this.plan, this.trialCost];
  }

  reject(): void {
    // The next move starts from the plan again.
  }

  snapshot(): Plan {
    return copyOf(this.plan);
  }
}

/** The start must meet the period, and label its groups by numbers below the count of loops. */
export function* annealPlan(
  instance: Instance,
  start: Plan,
  period: number,
  moves: number,
  random: Random,
): Generator<null, Plan> {
  const state = new PlanState(instance, copyOf(start), period);
  const unit = state.cost / start.picks.length || 1;
  const schedule = { startTemperature: TEMPERATURES.start * unit, endTemperature: TEMPERATURES.end * unit };
  return yield* withoutReports(
    anneal(state, { ...schedule, stages: 20, work: moves, workPerPause: 2000 }, random),
  );
}
