import { annealValue } from '../../../search/anneal-value';
import { sum } from '../../../search/collections';
import type { Random } from '../../../search/random';
import type { Plan } from '../design';
import type { Network } from '../network';
import { consumerFor, producerFor } from './orders';

/** Each process follows the order of the transfers. */
const planFollowing = (network: Network, order: number[]): Plan => ({
  order,
  producer: { steps: producerFor(network, order), interleaves: true },
  consumer: { steps: consumerFor(network, order), interleaves: true },
});

/** Moves a run of transfers to another place in the order. */
function neighbourOf(current: number[], random: Random): number[] {
  const order = [...current];
  const run = order.splice(random.below(order.length), 1 + random.below(1 << random.below(4)));
  return order.toSpliced(random.below(order.length + 1), 0, ...run);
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
  const price = (order: number[]): number => latencyOf(planFollowing(network, order));
  const schedule = {
    startTemperature: unit / 2,
    endTemperature: unit / 20,
    stages: 10,
    work: moves,
    workPerPause: 50,
  };
  return planFollowing(network, yield* annealValue({ start, neighbourOf, price }, schedule, random));
}
