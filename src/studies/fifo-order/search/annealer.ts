import { anneal, type Annealable, withoutReports } from '../../../search/anneal';
import { sum } from '../../../search/collections';
import type { Random } from '../../../search/random';
import type { Plan } from '../design';
import type { Network } from '../network';
import { consumerFor, producerFor } from './orders';

/** Each process follows the order of the transfers. */
export const planFollowing = (network: Network, order: number[]): Plan => ({
  order,
  producer: { steps: producerFor(network, order), interleaves: true },
  consumer: { steps: consumerFor(network, order), interleaves: true },
});

/** Moves a run of transfers to another place in the order. */
class OrderState implements Annealable<number[]> {
  cost: number;
  work = 0;
  private trial: { order: number[]; cost: number };

  constructor(
    private order: number[],
    private readonly price: (order: number[]) => number,
  ) {
    this.cost = price(order);
    this.trial = { order, cost: this.cost };
  }

  propose(random: Random): number {
    this.work++;
    const order = [...this.order];
    const run = order.splice(random.below(order.length), 1 + random.below(1 << random.below(4)));
    order.splice(random.below(order.length + 1), 0, ...run);
    this.trial = { order, cost: this.price(order) };
    return this.trial.cost;
  }

  accept(): void {
    ({ order: this.order, cost: this.cost } = this.trial);
  }

  reject(): void {
    this.trial = { order: this.order, cost: this.cost };
  }

  snapshot(): number[] {
    return this.order;
  }
}

/** Seeks the least latency, whatever the tables. */
export function* annealOrder(
  network: Network,
  start: number[],
  latencyOf: (plan: Plan) => number,
  moves: number,
  random: Random,
): Generator<null, Plan> {
  const { steps } = network.consumer;
  const unit = sum(steps, ({ cycles }) => cycles) / steps.length;
  const state = new OrderState(start, (order) => latencyOf(planFollowing(network, order)));
  const schedule = {
    startTemperature: unit / 2,
    endTemperature: unit / 20,
    stages: 10,
    work: moves,
    workPerPause: 50,
  };
  return planFollowing(network, yield* withoutReports(anneal(state, schedule, random)));
}
