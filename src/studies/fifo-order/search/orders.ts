import { cached, distinctBy, largest, range } from '../../../search/collections';
import { compareCosts } from '../../../search/pareto';
import type { Network, Process } from '../network';

/** The steps in this order of preference, each with whatever it still waits for put before it. */
export function legalised({ after }: Process, wanted: Iterable<number>): number[] {
  const sequence: number[] = [];
  const state = new Uint8Array(after.length);
  for (const step of [...wanted, ...after.keys()]) {
    const missing: number[] = [];
    for (let stack = [step], next = stack.pop(); next !== undefined; next = stack.pop()) {
      if (state[next]) continue;
      state[next] = 1;
      missing.push(next);
      for (const other of after[next]) stack.push(other);
    }
    // The source's own order meets every dependence.
    for (const next of missing.sort((a, b) => a - b)) sequence.push(next);
  }
  return sequence;
}

const sortedBy = (items: Iterable<number>, keyOf: (item: number) => number[]): number[] =>
  [...items]
    .map((item) => [...keyOf(item), item])
    .sort(compareCosts)
    .map((key) => key[key.length - 1]);

const permutationsOf = (items: number[]): number[][] =>
  items.length <= 1
    ? [items]
    : items.flatMap((first) =>
        permutationsOf(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
      );

/** Interchanges of the outer three loops, with the nests one after another or fused; and the loops backwards. */
export function loopOrders(process: Process): number[][] {
  const { steps, nests } = process;
  const depth = Math.min(
    3,
    largest(nests, ({ loops }) => loops.length),
  );
  const indexAt = (step: number, axis: number): number => steps[step].indices[axis] ?? 0;
  const keys = permutationsOf(range(depth)).flatMap((axes) => [
    (step: number) => [steps[step].nest, ...axes.map((axis) => indexAt(step, axis))],
    (step: number) => axes.map((axis) => indexAt(step, axis)),
  ]);
  keys.push((step) => [steps[step].nest, ...range(depth).map((axis) => -indexAt(step, axis))]);
  return distinctBy(
    [[...steps.keys()], ...keys.map((keyOf) => legalised(process, sortedBy(steps.keys(), keyOf)))],
    String,
  );
}

export function positionsIn(sequence: readonly number[]): number[] {
  const positions: number[] = [];
  sequence.forEach((item, position) => (positions[item] = position));
  return positions;
}

/** The transfers as the producer makes them. */
export function inOrderMade({ transfers }: Network, producer: number[]): number[] {
  const positions = positionsIn(producer);
  return sortedBy(transfers.keys(), (transfer) => [positions[transfers[transfer].madeBy] ?? -1]);
}

/** The transfers as the consumer needs them; those of one step, as the source makes them. */
export function inOrderNeeded({ transfers, consumer: { needs } }: Network, consumer: number[]): number[] {
  const sorted = cached(sortedNeeds, needs, () =>
    needs.map((own) => sortedBy(own, (transfer) => [transfers[transfer].madeBy])),
  );
  return [...new Set(consumer.flatMap((step) => sorted[step]))];
}
const sortedNeeds = new WeakMap<number[][], number[][]>();

/** The producer makes nothing before it is wanted. */
export const producerFor = ({ producer, transfers }: Network, order: number[]): number[] =>
  legalised(
    producer,
    order.map((transfer) => transfers[transfer].madeBy).filter((step) => step >= 0),
  );

/** The consumer runs each step as soon as its values have come. */
export function consumerFor({ consumer: { needs, after } }: Network, order: number[]): number[] {
  const positions = positionsIn(order);
  const ready: number[] = [];
  needs.forEach(
    (own, step) =>
      (ready[step] = largest(
        own,
        (transfer) => positions[transfer],
        largest(after[step], (other) => ready[other], -1),
      )),
  );
  return sortedBy(needs.keys(), (step) => [ready[step]]);
}

/** Takes next the consumer's step that needs the fewest values not yet sent. On a matrix product this grows a square. */
export function thriftiestOrder({ consumer, transfers }: Network): number[] {
  const { needs, after } = consumer;
  const users = transfers.map((): number[] => []);
  needs.forEach((own, step) => own.forEach((transfer) => users[transfer].push(step)));
  const missing = needs.map(({ length }) => length);
  const [done, sent] = [new Set<number>(), new Set<number>()];
  while (done.size < needs.length) {
    let best = -1;
    for (let step = 0; step < needs.length && missing[best] !== 0; step++)
      if (missing[step] < (missing[best] ?? Infinity) && after[step].every((other) => done.has(other)))
        best = step;
    done.add(best);
    for (const transfer of needs[best].filter((each) => !sent.has(each))) {
      sent.add(transfer);
      for (const step of users[transfer]) missing[step]--;
    }
    missing[best] = Infinity;
  }
  return [...done];
}
