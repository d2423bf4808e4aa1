import { diagnosticsOf, InputError } from '../../../model/input-error';
import { formatQuantity } from '../../../model/quantity';
import { distinctBy, leastBy, sum } from '../../../search/collections';
import { nonDominated } from '../../../search/pareto';
import { seededRandom } from '../../../search/random';
import type { Proposal } from '../../contract';
import { type Design, type FifoProblem, networkFor, originalPlan, type Plan } from '../design';
import type { Knobs } from '../knobs';
import { type Network, SIDES } from '../network';
import { entriesOf, segmentsOf, withTables } from '../segments';
import { simulate } from '../simulate';
import { annealOrder } from './annealer';
import { consumerFor, inOrderMade, inOrderNeeded, loopOrders, producerFor, thriftiestOrder } from './orders';
import { detectOrder } from './scoop';

/** Moves, times the steps and needs that each must play. Fewer moves than the least would achieve nothing. */
const ANNEALING = { work: 6e5, mostMoves: 2500, leastMoves: 300 };

/** Plans tried, times the same size. It cuts the search short only on the largest inputs. */
const SEARCH_WORK = 4e7;

const sizeOf = ({ producer, consumer }: Network): number =>
  producer.steps.length + sum(consumer.needs, ({ length }) => 1 + length);

/** The front of the plans that it is shown, each at every depth worth having. */
class Archive {
  front: { plan: Plan; depth: number; table: number; latency: number }[] = [];
  readonly seen = new Set<string>();

  constructor(
    private readonly network: Network,
    private readonly knobs: Knobs,
  ) {}

  latenciesOf(plan: Plan): (depth: number) => number {
    const [producer, consumer] = SIDES.map((side) => segmentsOf(this.network, plan, side));
    return (depth) => simulate(this.network, { producer, consumer }, depth, this.knobs.transfer).latency;
  }

  add(plan: Plan): void {
    const key = JSON.stringify([plan.order, plan.producer, plan.consumer]);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const latencyAt = this.latenciesOf(plan);
    let deepest = Math.min(this.knobs.depth, plan.order.length);
    const least = latencyAt(deepest);
    for (let low = 1; low < deepest;) {
      const middle = (low + deepest) >> 1;
      if (latencyAt(middle) === least) deepest = middle;
      else low = middle + 1;
    }
    const points = [{ depth: deepest, latency: least }];
    for (let depth = 1; depth < deepest; depth *= 2) points.push({ depth, latency: latencyAt(depth) });
    // Tables take the longest to work out, and are not needed for what a design without any beats.
    const open = points.filter(
      ({ depth, latency }) =>
        !this.front.some((other) => other.table === 0 && other.depth <= depth && other.latency <= latency),
    );
    if (open.length === 0) return;
    const table = sum(SIDES, (side) => entriesOf(withTables(this.network, plan, side)));
    this.front = nonDominated(
      [...this.front, ...open.map((point) => ({ ...point, plan, table }))],
      (point) => [point.table, point.latency, point.depth],
    );
  }

  /** With the transfers inside each process's loops, and outside them. */
  *addWithBulk(order: number[], producer: number[], consumer: number[]): Generator<null, void> {
    for (const [sends, receives] of [
      [true, true],
      [true, false],
      [false, true],
      [false, false],
    ]) {
      this.add({
        order,
        producer: { steps: producer, interleaves: sends },
        consumer: { steps: consumer, interleaves: receives },
      });
      yield null;
    }
  }

  proposal(rest: Partial<Proposal<Design>> = {}): Proposal<Design> {
    const designs = this.front.map(({ plan: { order, producer, consumer }, depth }) => ({
      depth,
      order: order.map((transfer) => this.network.transfers[transfer].name),
      producer,
      consumer,
    }));
    return { designs, status: 'heuristic', ...rest };
  }
}

/** Each process must do its work and move every value, and the channel must carry them all. */
function lowerBound({ producer, consumer, transfers }: Network, { transfer }: Knobs): number {
  const [making, using] = [producer, consumer].map(
    ({ steps }) => sum(steps, ({ cycles }) => cycles) + transfers.length,
  );
  return Math.max(making, using, transfers.length * transfer + 1);
}

function* searchOrders(network: Network, archive: Archive): Generator<null, void> {
  const [producers, consumers] = SIDES.map((side) => loopOrders(network[side]));
  const orders = distinctBy(
    [
      ...[...consumers, thriftiestOrder(network)].map((steps) => inOrderNeeded(network, steps)),
      ...producers.map((steps) => inOrderMade(network, steps)),
      [...network.transfers.keys()],
    ],
    String,
  );
  const followers = orders.map((order) => ({
    order,
    producer: producerFor(network, order),
    consumer: consumerFor(network, order),
  }));
  // A process that keeps to a loop order is slower than one that follows the transfers, but needs less of a table.
  const regular = followers.flatMap((plan) => [
    ...producers.map((producer) => ({ ...plan, producer })),
    ...consumers.flatMap((consumer) => [
      { ...plan, consumer },
      { ...plan, consumer, producer: producers[0] },
    ]),
  ]);
  for (const { order, producer, consumer } of [...followers, ...regular]) {
    if (archive.seen.size * sizeOf(network) > SEARCH_WORK) return;
    yield* archive.addWithBulk(order, producer, consumer);
  }
}

export function* solve(problem: FifoProblem): Generator<Proposal<Design> | null, void> {
  const { knobs } = problem;
  let network: Network;
  try {
    network = networkFor(problem);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return yield {
      designs: [],
      status: 'infeasible',
      reason: `${diagnosticsOf(error)[0].message}. Choose another producer or consumer.`,
    };
  }
  const archive = new Archive(network, knobs);
  const original = originalPlan(network);
  if (knobs.baseline === 'original' || knobs.method === 'best') {
    yield* archive.addWithBulk(original.order, original.producer.steps, original.consumer.steps);
    yield archive.proposal();
    if (knobs.baseline === 'original') return;
  }
  archive.add(detectOrder(network, knobs.transfer));
  yield archive.proposal();
  if (knobs.method === 'paper') return;

  yield* searchOrders(network, archive);
  const fastest = (): Archive['front'][number] => leastBy(archive.front, ({ latency }) => latency);
  const moves = Math.min(ANNEALING.mostMoves, ANNEALING.work / sizeOf(network));
  if (moves >= ANNEALING.leastMoves) {
    yield archive.proposal();
    const latencyOf = (plan: Plan): number => archive.latenciesOf(plan)(knobs.depth);
    archive.add(
      yield* annealOrder(
        network,
        fastest().plan.order,
        latencyOf,
        Math.min(moves, 8 * network.transfers.length ** 2),
        seededRandom(knobs.seed),
      ),
    );
  }
  const floor = lowerBound(network, knobs);
  yield archive.proposal({
    gap: 1 - floor / fastest().latency,
    notes: [`No order takes less than ${formatQuantity(floor, 'cycles')}.`],
  });
}
