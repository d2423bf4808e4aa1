import { cached, largest, range, sum } from '../../search/collections';
import { compress, type IndexTable } from './compression';
import type { Plan } from './design';
import { type Network, type Side, subscriptsOf } from './network';

/** A stretch of a process that becomes one loop in the code, or one statement. */
export interface Segment {
  steps: number[];
  /** By step, the transfers that the producer has sent once it is over, or that the consumer has received when it starts. */
  moved: number[];
  /** The transfers that were moved before the segment. */
  from: number;
  /** Absent for a statement outside any loop. `steps` is absent where the source's own loops run them. */
  tables?: { steps?: IndexTable; counts: IndexTable; transfers: IndexTable };
}

/** Cuts a process wherever every nest that has begun is complete. */
function cut({ steps }: Network[Side], sequence: number[]): number[][] {
  const last = new Map(sequence.map((step, position) => [steps[step].nest, position]));
  const stretches: number[][] = [];
  let end = -1;
  sequence.forEach((step, position) => {
    if (position > end) stretches.push([]);
    stretches[stretches.length - 1].push(step);
    end = Math.max(end, last.get(steps[step].nest) ?? 0);
  });
  return stretches;
}

/** Section 3.2: a value waits for all that go before it. */
function movedByStep(network: Network, plan: Plan, side: Side): number[] {
  const { order } = plan;
  let moved = 0;
  if (side === 'consumer') {
    const counts: number[] = [];
    order.forEach((transfer, position) => (counts[transfer] = position + 1));
    return plan.consumer.steps.map(
      (step) => (moved = largest(network.consumer.needs[step], (transfer) => counts[transfer], moved)),
    );
  }
  const done = new Set([-1]);
  return plan.producer.steps.map((step) => {
    done.add(step);
    while (moved < order.length && done.has(network.transfers[order[moved]].madeBy)) moved++;
    return moved;
  });
}

/** The segments of a process, without their tables. */
export function segmentsOf(network: Network, plan: Plan, side: Side): Segment[] {
  const all = movedByStep(network, plan, side);
  let position = 0;
  return cut(network[side], plan[side].steps).map((steps) => {
    const from = all[position - 1] ?? 0;
    const own = all.slice(position, (position += steps.length));
    const total = own[own.length - 1];
    const inBulk = own.map((_, step) => (side === 'consumer' || step === steps.length - 1 ? total : from));
    return { steps, from, moved: plan[side].interleaves ? own : inBulk };
  });
}

const known = new WeakMap<Network, Map<string, IndexTable>>();
const MOST_REMEMBERED = 2000;

export function withTables(network: Network, plan: Plan, side: Side): Segment[] {
  const tables = cached(known, network, () => new Map());
  if (tables.size > MOST_REMEMBERED) tables.clear();
  const tableOf = (rows: number[][]): IndexTable => {
    const width = largest(rows, ({ length }) => length);
    return cached(tables, rows.join(';'), () =>
      compress(rows.map((row) => range(width).map((column) => row[column] ?? 0))),
    );
  };
  const { steps: all, nests } = network[side];
  return segmentsOf(network, plan, side).map((segment) => {
    const { steps, moved, from } = segment;
    if (steps.length === 1 && nests[all[steps[0]].nest].loops.length === 0) return segment;
    const isAsWritten = steps.every(
      (step, position) => step === steps[0] + position && all[step].nest === all[steps[0]].nest,
    );
    const transfers = plan.order.slice(from, moved[moved.length - 1]).map((transfer) => {
      const { channel, element } = network.transfers[transfer];
      return [channel, ...subscriptsOf(network.channels[channel][side], element)];
    });
    return {
      ...segment,
      tables: {
        steps: isAsWritten ? undefined : tableOf(steps.map((step) => [all[step].nest, ...all[step].indices])),
        counts: tableOf(plan[side].interleaves ? moved.map((count) => [count - from]) : []),
        transfers: tableOf(transfers),
      },
    };
  });
}

export const tablesIn = (segments: Segment[]): IndexTable[] =>
  segments.flatMap(({ tables }) => Object.values(tables ?? {}).flatMap((table) => table ?? []));

export const entriesOf = (segments: Segment[]): number => sum(tablesIn(segments), ({ entries }) => entries);
