import { placeOnce } from '../../../hardware/list-scheduler';
import { Placer, type Timing } from '../../../hardware/placement';
import type { DataflowEdge } from '../../../model/dataflow';
import { range } from '../../../search/collections';
import type { Plan } from '../design';
import type { Network } from '../network';
import { inOrderNeeded, positionsIn, producerFor } from './orders';

/**
 * Section 3.1: the two processes and the channel are one resource each, a transfer is an operation, and the orders
 * are read off a list schedule. Its priority is the latest start, and ties go to what the
 * consumer's source needs first.
 */
export function detectOrder(network: Network, transferCycles: number): Plan {
  const { producer, consumer, transfers } = network;
  const needed = inOrderNeeded(network, [...consumer.steps.keys()]);
  const wanted = producerFor(network, needed);
  const [positions, nodeOf] = [needed, wanted].map(positionsIn);
  const [firstTransfer, firstUse] = [producer.steps.length, producer.steps.length + transfers.length];
  const timing = (resource: string, cycles: number): Timing => ({
    resource,
    cycles,
    occupancy: cycles,
    delayPs: 0,
  });
  const timings = [
    ...wanted.map((step) => timing('producer', producer.steps[step].cycles)),
    ...needed.map(() => timing('channel', transferCycles)),
    ...consumer.steps.map(({ cycles }) => timing('consumer', cycles)),
  ];
  const before = [
    ...wanted.map((step) => producer.after[step].map((other) => nodeOf[other])),
    ...needed.map((transfer) => [transfers[transfer].madeBy].flatMap((step) => nodeOf[step] ?? [])),
    ...consumer.after.map((steps, step) => [
      ...steps.map((other) => firstUse + other),
      ...consumer.needs[step].map((transfer) => firstTransfer + positions[transfer]),
    ]),
  ];
  const edges = before.flatMap((nodes, to) =>
    nodes.map((from): DataflowEdge => ({ from, to, port: null, distance: 0 })),
  );
  const limits = new Map(['producer', 'channel', 'consumer'].map((resource) => [resource, 1]));
  const graph = { nodes: timings.map(() => ({ opcode: 'call' as const, type: 'void' })), edges };
  const { startPs } = placeOnce(new Placer({ graph, timings, periodPs: 1, limits }), limits);
  const byStart = (first: number, count: number): number[] =>
    range(count).sort((a, b) => startPs[first + a] - startPs[first + b]);
  return {
    producer: { steps: byStart(0, wanted.length).map((node) => wanted[node]), interleaves: true },
    order: byStart(firstTransfer, transfers.length).map((position) => needed[position]),
    consumer: { steps: byStart(firstUse, consumer.steps.length), interleaves: true },
  };
}
